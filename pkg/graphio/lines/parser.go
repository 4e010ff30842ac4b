package lines

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// ByteOrderMark is how UTF-8 files from Windows start.
const ByteOrderMark = "\ufeff"

var errMarked = errors.New("the line could be a comment or an edge; pass --format edgelist if # and % start comments, or --format csv if they start ids")

// A Parser turns lines into records, and allocates only while its buffers grow.
type Parser struct {
	// Recoded reports that some text was Windows-1252 and not UTF-8.
	Recoded bool
	// Padded reports that some id starts or ends with a space, outside quotes.
	Padded bool
	// Headers counts the lines that were passed over as part of the Preamble.
	Headers int64

	dialect  Dialect
	needed   int // the fields that a line must have
	splitter Splitter
	records  []Record
	decoded  []byte
}

// NewParser makes a parser for one goroutine.
func NewParser(dialect Dialect) *Parser {
	if len(dialect.Columns) < 2 {
		dialect.Columns = []int{0, 1}
	}
	return &Parser{dialect: dialect, needed: slices.Max(dialect.Columns) + 1, splitter: Splitter{Syntax: dialect.Syntax}}
}

// RecodedNote tells the user that UTF8 had to recode some text.
const RecodedNote = "some text is not UTF-8, and was read as Windows-1252; if it is in another code page, convert it first with iconv"

// Notes are what the user should hear about the lines parsed so far.
func (p *Parser) Notes() (notes []string) {
	if p.Recoded {
		notes = append(notes, RecodedNote)
	}
	if p.Padded {
		notes = append(notes, "some ids start or end with a space, which is part of the id")
	}
	if p.Headers > 0 {
		notes = append(notes, "passed over lines that repeat the header")
	}
	return notes
}

// Parse reads one line without its line end. A blank line, a comment, a title
// or a header gives no records. The records are valid until the next call. Half
// of a row with a quoted line break is an error, so it is never misread.
func (p *Parser) Parse(line []byte) ([]Record, error) {
	line = bytes.TrimPrefix(line, []byte(ByteOrderMark))
	for _, known := range p.dialect.Preamble {
		if bytes.Equal(line, known) {
			p.Headers++
			return nil, nil
		}
	}
	text := bytes.TrimLeft(line, " \t")
	if len(text) == 0 || IsRemark(text) || string(text) == "\x1a" { // DOS ends a file with Ctrl-Z
		return nil, nil
	}
	if decoded, recoded := UTF8(p.decoded[:0], line); recoded {
		line, p.decoded, p.Recoded = decoded, decoded, true
	}
	var attributes []byte
	if p.dialect.Attributes {
		line, attributes = p.dialect.CutAttributes(line)
	}
	fields, err := p.splitter.Split(line)
	if err != nil || len(fields) == 0 {
		return nil, err
	}
	fields = p.dialect.DropRemark(fields)
	if HasMark(text) {
		switch {
		case p.dialect.Marked == MarkedComment || !p.dialect.Adjacency && !p.fits(len(fields)):
			return nil, nil
		case p.dialect.Marked == MarkedRefused:
			return nil, errMarked
		}
	}
	if p.dialect.Adjacency {
		return p.adjacency(fields, text[0] == '"')
	}
	records, err := p.edge(fields, attributes)
	if err == nil && (isPadded(records[0].From) || isPadded(records[0].To)) && bytes.IndexByte(line, '"') < 0 {
		p.Padded = true
	}
	return records, err
}

func isPadded(id []byte) bool { return id[0] == ' ' || id[len(id)-1] == ' ' }

// DropRemark cuts off a comment at the end of a line, as in "1 2 # why".
func (s Syntax) DropRemark(fields [][]byte) [][]byte {
	for i := 2; i < len(fields) && (s.Separator == Spaces || s.Separator == '\t'); i++ {
		if IsRemark(fields[i]) && (s.Separator == Spaces || len(fields[i]) > 1 && i == len(fields)-1) {
			return fields[:i]
		}
	}
	return fields
}

func (p *Parser) fits(fields int) bool {
	return fields >= max(p.needed, p.dialect.Fewest) && (p.dialect.Most == 0 || fields <= p.dialect.Most)
}

func (p *Parser) edge(fields [][]byte, attributes []byte) ([]Record, error) {
	d := &p.dialect
	if !p.fits(len(fields)) {
		return nil, p.misfit(fields)
	}
	record := Record{From: fields[d.Columns[0]], To: fields[d.Columns[1]], Weight: 1}
	err := CheckID(record.From)
	if err == nil {
		err = CheckID(record.To)
	}
	if err == nil && len(d.Columns) == 3 {
		record.Weight, err = Weight(fields[d.Columns[2]], d.Decimal)
	} else if err == nil && d.AttributeWeight {
		if text, found := AttributeWeight(attributes); found {
			record.Weight, err = Weight(text, '.')
		}
	}
	if err != nil {
		return nil, err
	}
	p.records = append(p.records[:0], record)
	return p.records, nil
}

// misfit explains a line with too few or too many fields.
func (p *Parser) misfit(fields [][]byte) error {
	d := &p.dialect
	switch count := len(fields); {
	case count == 1:
		return fmt.Errorf("found one field, %s, where an edge needs two; mend the line, or pass --skip-bad-lines, or --format adjacency or rows if the lines list neighbours", fault.Quote(fields[0]))
	case count <= max(d.Columns[0], d.Columns[1]):
		return fmt.Errorf("found %d fields, but the ends are in columns %d and %d; mend the line, or pass other --columns or --skip-bad-lines", count, d.Columns[0]+1, d.Columns[1]+1)
	case count < p.needed:
		return fmt.Errorf("found no weight in column %d; add one, or pass --unweighted or --skip-bad-lines", d.Columns[2]+1)
	case d.Fewest == 0:
		return fmt.Errorf("found %d fields under a header of %d; quote any id that holds the separator, or pass --skip-bad-lines", count, d.Most)
	default:
		return fmt.Errorf("found %d fields where other lines have %d; pass --columns 1,2 if each line is an edge, --format adjacency if it is a vertex and its neighbours, or --format rows or metis if line i lists the neighbours of vertex i", count, d.Most)
	}
}

func (p *Parser) adjacency(fields [][]byte, quoted bool) ([]Record, error) {
	from, neighbours := fields[0], fields[1:]
	if number, found := bytes.CutSuffix(from, []byte(":")); found && !quoted && IsInteger(number) { // "1: 2 3"
		from = number
	}
	if err := CheckID(from); err != nil {
		return nil, err
	}
	p.records = p.records[:0]
	for _, to := range neighbours {
		if err := CheckID(to); err != nil {
			return nil, err
		}
		p.records = append(p.records, Record{From: from, To: to, Weight: 1})
	}
	if len(neighbours) == 0 {
		p.records = append(p.records, Record{From: from, Weight: 1})
	}
	return p.records, nil
}
