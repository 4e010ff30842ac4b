package lines

import (
	"bytes"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Missing says how to take an end that is a word for a missing value, such as NA.
type Missing string

// The ways to take such a word. In quotes it is always an id.
const (
	MissingNoted   Missing = ""
	MissingKept    Missing = "keep"
	MissingSkipped Missing = "skip"
	MissingRefused Missing = "refused"
)

// IsMissingWord reports whether databases, spreadsheets, R or Python write text for a missing value.
func IsMissingWord[T string | []byte](text T) bool {
	if len(text) == 0 || len(text) > len("undefined") || isDigit(text[0]) {
		return false
	}
	switch string(text) {
	case `\N`, `\\N`, "NA", "N/A", "n/a", "#N/A", "#NA", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "Null", "(null)", "<null>", "[NULL]",
		"None", "none", "nil", "<nil>", "undefined", "missing", "#REF!", "#VALUE!", "#NULL!", "-", "?", ".":
		return true
	}
	return false
}

// checkID reports whether the row of an id counts. The line is nil in formats without quotes.
func (p *Parser) checkID(id, line []byte) (keep bool, err error) {
	missing := p.dialect.Missing
	if missing == MissingKept || !IsMissingWord(id) && (len(id) > 0 || missing != MissingSkipped) {
		err = CheckID(id)
		return err == nil, err
	}
	if len(id) > 0 && bytes.Contains(line, []byte(`"`+string(id)+`"`)) {
		return true, nil
	}
	if missing == MissingRefused {
		return false, fmt.Errorf("%s seems to stand for a missing value; pass --missing skip to drop such rows, or --missing keep if it is an id", fault.Quote(id))
	}
	if p.missingNote == "" && missing == MissingSkipped {
		p.missingNote = "dropped the rows with a missing end"
	} else if p.missingNote == "" {
		p.missingNote = fmt.Sprintf("took %s for an id; pass --missing skip if it stands for a missing value", fault.Quote(id))
	}
	return missing == MissingNoted, nil
}
