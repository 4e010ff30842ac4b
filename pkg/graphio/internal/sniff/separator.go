package sniff

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A separator is a character that may part fields, with its name for users.
type separator struct {
	name string
	char byte
}

// Those that ids hold least often come first.
var separators = []separator{{"ctrl-a", 1}, {"tab", '\t'}, {"semicolon", ';'}, {"comma", ','}, {"bar", '|'}, {"space", lines.Spaces}}

// SeparatorName is what users call a separator.
func SeparatorName(char byte) string {
	if char == lines.DoubleColon {
		return `"::"`
	}
	if at := slices.IndexFunc(separators, func(s separator) bool { return s.char == char }); at >= 0 {
		return separators[at].name
	}
	return fault.Quote([]byte{char})
}

// ParseSeparator reads a separator's name, or the character itself.
func ParseSeparator(text string) (byte, error) {
	if at := slices.IndexFunc(separators, func(s separator) bool { return s.name == strings.ToLower(text) }); at >= 0 {
		return separators[at].char, nil
	}
	switch {
	case text == `\t`:
		return '\t', nil
	case text == "::":
		return lines.DoubleColon, nil
	case text == " ":
		return lines.Spaces, nil
	case len(text) == 1 && text[0] < 0x80 && text[0] != lines.DoubleColon && !strings.ContainsAny(text, "\"\r\n0123456789"):
		return text[0], nil
	}
	return 0, fault.New("--separator is %s; give tab, comma, semicolon, bar, space, :: or one other character", spelling.Quote(text, "tab", "comma", "semicolon", "bar", "space"))
}

// Syntax finds how the rows of head fall into fields.
func Syntax(head []byte) lines.Syntax {
	if tuples, found := findTuples(head); found {
		return tuples
	}
	return refine(head, findSeparator(head))
}

// findTuples recognises lines such as "(1, 2)", which have one pair of brackets around all their fields.
func findTuples(head []byte) (lines.Syntax, bool) {
	var insides []byte
	for _, row := range Unmarked(Sample(head, lines.Syntax{})) {
		inside, found := lines.CutBrackets(row.Text)
		opening, closing := bytes.IndexAny(inside, "([{"), bytes.IndexAny(inside, ")]}")
		if !found || closing >= 0 && (opening < 0 || closing < opening) || opening == 0 {
			return lines.Syntax{}, false
		}
		insides = append(append(insides, inside...), '\n')
	}
	char := findSeparator(insides)
	if bytes.Contains(insides, []byte(", ")) {
		char = ','
	}
	syntax := lines.Syntax{Separator: char, Trim: char != lines.Spaces, Tuples: true}
	return syntax, all(Unmarked(Sample(head, syntax)), Row.isSplit)
}

// hasDoubleColons recognises "1::2::5". In "Gene::1<TAB>Gene::2" they are part of the ids.
func hasDoubleColons(head []byte) bool {
	if !bytes.Contains(head, []byte("::")) {
		return false
	}
	rows := Unmarked(Sample(head, lines.Syntax{Separator: lines.DoubleColon}))
	return most(rows, func(row Row) bool {
		return row.isSplit() && !strings.ContainsAny(row.Field(0)+row.Field(1), "\t,;|\x01") && (!strings.Contains(row.Field(0)+row.Field(1), " ") || isInteger(row.Field(0)) && len(row.Fields) > 2 && !strings.Contains(row.Field(1), ":"))
	})
}

// declaredSeparator reads the line "sep=;" that tells Excel the separator.
func declaredSeparator(text []byte) (byte, bool) {
	if rest, found := bytes.CutPrefix(text, []byte("sep=")); found && (len(rest) == 1 || len(rest) > 1 && rest[1] <= '\r') {
		char, err := ParseSeparator(string(rest[:1]))
		return char, err == nil
	}
	return 0, false
}

// A candidate is a separator, with the rows as it splits them.
type candidate struct {
	char   byte
	rows   []Row
	split  int  // the rows with several fields
	width  int  // the usual number of fields
	header int  // the row that names the columns, or maxTitles
	even   bool // every row has that number
}

func try(head []byte, char byte) candidate {
	sample := Sample(head, refine(head, char))
	c := candidate{char: char, rows: Unmarked(sample)}
	if len(c.rows) == 0 { // every id may be a #hashtag
		c.rows = slices.DeleteFunc(sample, Row.isRemark)
	}
	c.split = countRows(c.rows, Row.isSplit)
	c.header = findHeader(c.rows)
	width, count := UsualWidth(c.rows)
	c.width, c.even = width, width > 1 && count == len(c.rows)
	return c
}

// findSeparator takes the separator that shows a header first or, if none does,
// the one that splits the rows most evenly.
func findSeparator(head []byte) byte {
	if char, found := declaredSeparator(head); found {
		return char
	}
	if hasDoubleColons(head) {
		return lines.DoubleColon
	}
	var candidates []candidate
	for _, s := range separators {
		if s.char == lines.Spaces || bytes.IndexByte(head, s.char) >= 0 {
			candidates = append(candidates, try(head, s.char))
		}
	}
	if first := slices.MinFunc(candidates, func(a, b candidate) int { return a.header - b.header }); first.header < maxTitles {
		return first.char
	}
	for _, c := range candidates {
		// In "1<TAB>2,3" the comma parts neighbours, and the tab fields.
		if c.char <= '\t' && c.width == 2 && bytes.ContainsAny(head, ",;|") && most(c.rows, Row.isSplit) && listSeparator(columnOf(c.rows, 0), columnOf(c.rows, 1)) > ' ' {
			return c.char
		}
	}
	spaces := candidates[len(candidates)-1]
	best := spaces
	for _, c := range candidates[:len(candidates)-1] {
		if c.isPlausible(spaces, best) && (best.char == lines.Spaces || c.beats(best)) {
			best = c
		}
	}
	return best.char
}

// isPlausible rules out a character that is there for another reason.
func (c candidate) isPlausible(spaces, best candidate) bool {
	switch {
	case c.split == 0 || 2*c.split < len(c.rows), c.split < len(c.rows) && spaces.even: // only some ids hold it
		return false
	case c.char == ',':
		return !spaces.hasDecimalCommas() && !best.hasDecimalCommas()
	case c.char == '\t':
		return c.width >= spaces.width || !spaces.isNumeric() // "1<TAB>2 3" mixes the two
	}
	return true
}

// beats prefers even rows, then fewer fields: "Roe, A;Doe, B" has two. Nothing beats a tab.
func (c candidate) beats(other candidate) bool {
	return other.char > '\t' && c.even && (!other.even || c.width < other.width)
}

// findHeader finds a row of the usual names that has split rows below it, or gives maxTitles.
func findHeader(rows []Row) int {
	for i, row := range rows[:min(len(rows), maxTitles)] {
		_, _, named := findEnds(row.Fields, sureEnds)
		if below := rows[i+1:]; (named || row.isSplit() && namesValue(row.Fields)) && 2*countRows(below, Row.isSplit) >= len(below) {
			return i
		}
	}
	return maxTitles
}

// hasDecimalCommas reports whether commas occur only in numbers after the ends.
func (c candidate) hasDecimalCommas() bool {
	return all(c.rows, func(row Row) bool {
		for i, field := range row.Fields {
			if strings.Contains(field, ",") && (i < 2 || !IsNumber(field)) {
				return false
			}
		}
		return true
	})
}

func (c candidate) isNumeric() bool {
	return all(c.rows, func(row Row) bool { return countNumbers(row.Fields) == len(row.Fields) })
}

func countNumbers(fields []string) int {
	count := 0
	for _, field := range fields {
		if IsNumber(field) {
			count++
		}
	}
	return count
}

// refine finds how a file with a known separator pads fields and escapes quotes.
func refine(head []byte, char byte) lines.Syntax {
	syntax := lines.Syntax{Separator: char}
	if bytes.Contains(head, []byte(`\"`)) {
		broken := func(row Row) bool { return row.Fields == nil || strings.Contains(strings.Join(row.Fields, ""), `\"`) }
		escaped := lines.Syntax{Separator: char, Backslash: true}
		rows := Sample(head, syntax)
		syntax.Backslash = slices.ContainsFunc(rows, func(row Row) bool { return row.Fields == nil }) &&
			countRows(Sample(head, escaped), broken) < countRows(rows, broken)
	}
	if char != lines.Spaces {
		syntax.Trim = isPadded(Unmarked(Sample(head, syntax)), char)
	}
	return syntax
}

// isPadded tells spaces that lay a file out from spaces that belong to ids: they
// are on most rows, or they stand around numbers.
func isPadded(rows []Row, char byte) bool {
	return most(rows, func(row Row) bool { return lines.IsInteger(row.Field(0)) && lines.IsInteger(row.Field(1)) }) ||
		most(rows, func(row Row) bool {
			for field := range bytes.SplitSeq(row.Text, []byte{char}) {
				if len(bytes.Trim(field, " ")) < len(field) && (row.Fields == nil || slices.Contains(row.Fields, string(field))) {
					return true
				}
			}
			return bytes.Contains(row.Text, []byte{'"', ' ', char})
		})
}
