package source

import (
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A metisBlock is what one thread made of a block. It does not know which
// vertices it holds, so its rows are judged in its turn.
type metisBlock struct {
	Lists
	header      *metisHeader
	keepWeights bool
	rows        []metisRow
	// tally counts the rows as those of the vertices from first on, which at first is a guess.
	tally metisTally
	first int64
}

type metisRow struct {
	line    int64
	problem error
	degree  int32
	blank   bool
}

func (b *metisBlock) parse(rows files.Rows) {
	h := b.header
	b.rows, b.Targets, b.Weights, b.VertexWeights, b.Columns = b.rows[:0], b.Targets[:0], b.Weights[:0], b.VertexWeights[:0], h.columns
	plain := !h.sizes && !h.weights && h.columns == 0
	for {
		if plain && rows.Passed() >= h.line {
			rows.Skip(b.addPlainLines(rows.Text, rows.Passed()))
		}
		text, ok := rows.Next()
		if !ok {
			return
		}
		if rows.Line <= h.line || isComment(text) {
			continue
		}
		arcs, weights := len(b.Targets), len(b.VertexWeights)
		problem := b.addVertex(cutComment(text))
		if problem != nil {
			b.Targets, b.Weights, b.VertexWeights = b.Targets[:arcs], b.Weights[:min(arcs, len(b.Weights))], b.VertexWeights[:weights]
		}
		b.rows = append(b.rows, metisRow{rows.Line, problem, int32(len(b.Targets) - arcs), isBlank(text)})
	}
}

// count makes the tally, as if the first row were that vertex's.
func (b *metisBlock) count(first int64) {
	b.tally, b.first = metisTally{}, first
	targets := b.Targets
	for i, row := range b.rows[:min(int64(len(b.rows)), max(b.header.vertices-first, 0))] {
		b.tally.add(int32(first)+int32(i), targets[:row.degree])
		targets = targets[row.degree:]
	}
}

// addPlainLines is the fast path. It takes lines from the start of text while
// they hold nothing but neighbours in range, and returns their length and number.
func (b *metisBlock) addPlainLines(text []byte, passed int64) (length, count int) {
	// The last line may be long, and scanDigits may look past it where the buffer goes on.
	size, whole := len(text), len(b.Targets) // the targets of the lines that have ended
	text = text[:min(size+digitsReach, cap(text))]
	targets := b.Targets
	for at := 0; ; at++ {
		if targets, at = scanNeighbours(targets, text, at, uint32(b.header.vertices)); at >= size || len(text)-at < 2 {
			break
		}
		if c := text[at]; c == '\n' {
			count++
			b.rows = append(b.rows, metisRow{line: passed + int64(count), degree: int32(len(targets) - whole), blank: len(targets) == whole})
			length, whole = at+1, len(targets)
		} else if c != ' ' && c != '\t' && (c != '\r' || text[at+1] != '\n') {
			break
		}
	}
	b.Targets = targets[:whole]
	return length, count
}

// scanNeighbours appends the numbers from 1 to vertices, less 1, that stand at text[at] with a space
// between them. It returns where it stopped: after the last, or before anything else.
func scanNeighbours(targets []int32, text []byte, at int, vertices uint32) ([]int32, int) {
	for len(text)-at > digitsReach {
		word := (*[digitsReach]byte)(text[at:])
		number, digits := digitsOf(word)
		if number-1 >= vertices {
			break
		}
		targets, at = append(targets, int32(number-1)), at+digits
		if word[min(uint(digits), digitsReach-1)] != ' ' {
			break
		}
		at++
	}
	return targets, at
}

// addVertex reads any line: a size, the vertex's weights, and then neighbours
// each with its edge's weight, as far as the header says so.
func (b *metisBlock) addVertex(text []byte) error {
	h := b.header
	if h.sizes {
		_, text = nextWord(text)
	}
	for range h.columns {
		var word []byte
		word, text = nextWord(text)
		weight, ok := natural(word)
		if !ok || weight > lines.MaxWeight {
			return fmt.Errorf("found %s where the header promises a vertex weight; give a whole number from 0 to 2^53, or mend the header's code", fault.Quote(word))
		}
		b.VertexWeights = append(b.VertexWeights, weight)
	}
	for !isBlank(text) {
		neighbour, rest, err := nextIndex(text, h.vertices)
		if err != nil {
			return err
		}
		text = rest
		b.Targets = append(b.Targets, int32(neighbour-1))
		if !h.weights {
			continue
		}
		var word []byte
		if word, text = nextWord(text); len(word) == 0 {
			return fmt.Errorf("the neighbour %d lacks the weight that the header promises; add it, or mend the header's code", neighbour)
		}
		if b.keepWeights {
			weight, err := lines.Weight(word, '.')
			if err != nil {
				return err
			}
			b.Weights = append(b.Weights, weight)
		}
	}
	return nil
}

// addToLists adds the next row's vertex to the Lists. That of a bad line has no
// neighbours, and weights of 1.
func (b *metisBlock) addToLists(row metisRow) {
	if row.problem != nil && b.Columns > 0 {
		b.VertexWeights = slices.Insert(b.VertexWeights, len(b.Degrees)*b.Columns, slices.Repeat([]int64{1}, b.Columns)...)
	}
	b.Degrees = append(b.Degrees, row.degree)
}
