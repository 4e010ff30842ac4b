package lines

import (
	"bytes"
	"iter"
)

// A line of neighbours above this length is not held as records, which take 80 bytes each.
const longLine = 64 << 10

// Each is Parse in bounded memory, however many neighbours a line lists. It
// visits nothing of a line with a problem, and stops when visit returns false.
func (p *Parser) Each(line []byte, visit func(Record) bool) (problem error) {
	if !p.dialect.Adjacency || len(line) < longLine {
		records, problem := p.Parse(line)
		for _, record := range records {
			if !visit(record) {
				break
			}
		}
		return problem
	}
	if line, _ = p.content(line); line == nil {
		return nil
	}
	if problem := p.eachNeighbour(line, func(Record) bool { return true }); problem != nil {
		return problem
	}
	return p.eachNeighbour(line, visit)
}

// eachNeighbour visits the edges of a line, or its vertex alone if it has none.
func (p *Parser) eachNeighbour(line []byte, visit func(Record) bool) error {
	record, alone := Record{Weight: 1}, true
	for id, err := range p.listed(line) {
		keep := false
		if err == nil {
			keep, err = p.checkID(id, line)
		}
		switch {
		case err != nil || !keep && record.From == nil:
			return err
		case record.From == nil:
			record.From = id
		case keep:
			if record.To, alone = id, false; !visit(record) {
				return nil
			}
		}
	}
	if alone && record.From != nil {
		visit(record)
	}
	return nil
}

// listed yields the ids of a line, without the empty fields or the comment at its end.
func (p *Parser) listed(line []byte) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		s, gap := &p.splitter, false
		s.start(line)
		for place := 0; len(s.rest) > 0; place++ {
			quoted := s.rest[0] == '"'
			field, err := s.next()
			switch {
			case err != nil:
				yield(nil, err)
				return
			case len(field) == 0:
				gap = true
				continue
			case gap && !yield(nil, nil), s.startsRemark(field, place, len(s.rest) == 0):
				return
			}
			gap = false
			if number, found := bytes.CutSuffix(field, []byte(":")); found && place == 0 && !quoted && IsInteger(number) { // "1: 2 3"
				field = number
			}
			if separator := p.dialect.ListSeparator; separator != 0 && place > 0 {
				if !yieldItems(field, separator, yield) {
					return
				}
			} else if !yield(field, nil) {
				return
			}
		}
	}
}

func yieldItems(list []byte, separator byte, yield func([]byte, error) bool) bool {
	for item := range Items(list, separator) {
		if !yield(item, nil) {
			return false
		}
	}
	return true
}

// Items yields the ids in a field such as "2,3" or "['a', 'b']".
func Items(list []byte, separator byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for item := range bytes.SplitSeq(list, []byte{separator}) {
			if item = bytes.Trim(item, ` '"[](){}`); len(item) > 0 && !yield(item) {
				return
			}
		}
	}
}
