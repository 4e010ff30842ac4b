package graphio

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// A numbering turns the ids of one side into vertices. While the input is read,
// an id has a code: a small integer is its own, and any other id has the
// complement of its entry in texts, which is negative.
type numbering struct {
	texts    dictionary
	declared []int32 // the codes of vertices that may have no edge
}

// ends selects the codes of one side: every step-th in each list, from first.
type ends struct {
	lists       []packed.Edges
	first, step int
}

// number replaces each code by its vertex, and returns the ids of the vertices.
func (n *numbering) number(e ends, threads int) (*IDs, error) {
	small := findSmall(e, n.declared)
	ids := &IDs{numbers: small.numbers}
	vertexOf := n.placeTexts(ids)
	if ids.integers = len(ids.numbers); int64(ids.integers)+int64(ids.texts.len()) > graph.MaxVertices {
		return nil, errTooManyVertices
	}
	replace := func(codes []int32, first, step int) {
		for i := first; i < len(codes); i += step {
			if code := codes[i]; code < 0 {
				codes[i] = vertexOf[^code]
			} else {
				codes[i] = small.rank(code)
			}
		}
	}
	if !small.gapless || small.numbers[0] != 0 || len(vertexOf) > 0 { // else each code is its vertex
		buffers := make([][]int32, threads)
		parallel.Each(threads, len(e.lists), func(worker, list int) {
			e.lists[list].Change(&buffers[worker], func(codes []int32) { replace(codes, e.first, e.step) })
		})
		replace(n.declared, 0, 1)
	}
	if isRange(ids.numbers) {
		ids.first, ids.numbers = ids.numbers[0], nil
	}
	return ids, nil
}

func isRange(sorted []int64) bool {
	return len(sorted) > 0 && sorted[len(sorted)-1]-sorted[0] == int64(len(sorted)-1)
}

// placeTexts moves the large integers among the texts to the end of ids.numbers,
// gives ids the other texts, and returns the vertex of each entry.
func (n *numbering) placeTexts(ids *IDs) []int32 {
	small := len(ids.numbers)
	for entry := range n.texts.len() {
		if number, ok := lines.Integer(n.texts.text(entry)); ok {
			ids.numbers = append(ids.numbers, number)
		}
	}
	large := ids.numbers[small:]
	slices.Sort(large)
	if len(large) == 0 {
		ids.texts = n.texts
	}
	vertexOf := make([]int32, n.texts.len())
	for entry := range n.texts.len() {
		text := n.texts.text(entry)
		if len(large) == 0 {
			vertexOf[entry] = int32(small + entry)
		} else if number, ok := lines.Integer(text); ok {
			at, _ := slices.BinarySearch(large, number)
			vertexOf[entry] = int32(small + at)
		} else {
			vertexOf[entry] = int32(len(ids.numbers)) + ids.texts.intern(text, hashOf(text))
		}
	}
	return vertexOf
}

// smallSet is the small integers among the ids.
type smallSet struct {
	numbers []int64 // rising
	gapless bool
	// Unless the numbers are far apart, a bit marks each, and before counts the
	// bits in front of each word.
	present []uint64
	before  []int32
}

func findSmall(e ends, declared []int32) *smallSet {
	each := func(visit func(codes []int32, first, step int)) {
		visit(declared, 0, 1)
		var buffer []int32
		for _, list := range e.lists {
			visit(list.Ends(&buffer), e.first, e.step)
		}
	}
	largest, count := int32(-1), 0
	each(func(codes []int32, first, step int) {
		most := largest
		for i := first; i < len(codes); i += step {
			most = max(most, codes[i])
		}
		largest, count = most, count+len(codes)/step
	})
	s := &smallSet{}
	if words := int(largest)/64 + 1; words <= count {
		s.present = make([]uint64, words)
	}
	if largest >= 0 {
		each(s.add)
	}
	s.index()
	return s
}

func (s *smallSet) add(codes []int32, first, step int) {
	present := s.present
	for i := first; i < len(codes); i += step {
		switch code := codes[i]; {
		case code < 0:
		case present != nil:
			present[code>>6] |= 1 << (code & 63)
		default:
			s.numbers = append(s.numbers, int64(code))
		}
	}
}

func (s *smallSet) index() {
	slices.Sort(s.numbers)
	s.numbers = slices.Compact(s.numbers)
	s.before = make([]int32, len(s.present))
	for i, word := range s.present {
		s.before[i] = int32(bits.OnesCount64(word))
	}
	s.numbers = slices.Grow(s.numbers, int(uint32(parallel.PrefixSum(s.before))))
	for i, word := range s.present {
		for ; word != 0; word &= word - 1 {
			s.numbers = append(s.numbers, int64(i)<<6|int64(bits.TrailingZeros64(word)))
		}
	}
	s.gapless = isRange(s.numbers)
}

// rank is how many numbers of the set lie below one that is in it.
func (s *smallSet) rank(number int32) int32 {
	if s.gapless {
		return number - int32(s.numbers[0])
	}
	return s.search(number)
}

func (s *smallSet) search(number int32) int32 {
	if s.present != nil {
		return s.before[number>>6] + int32(bits.OnesCount64(s.present[number>>6]&(1<<(number&63)-1)))
	}
	at, _ := slices.BinarySearch(s.numbers, int64(number))
	return int32(at)
}
