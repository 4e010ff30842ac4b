package sniff

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// The checks here hold the chosen ends against the sample, in every format. Each
// refuses, or notes, a sign that the table is not what it was taken for.

// A check gives a note or a refusal, or neither.
type check func(choice, Overrides) (note string, err error)

// So many columns beside the ends are looked at.
const maxCompared = 16

func (c choice) check(overrides Overrides) (notes []string, err error) {
	checks := []check{checkIDSpaces, checkSpelling}
	if c.byPosition && c.used[0] < c.Width {
		checks = append([]check{checkVertexTable, checkConstants, checkKinds, checkRowNumbers, checkOtherEnds, checkLaterPairs}, checks...)
	}
	if _, _, sure := findEnds(c.allNames(), sureEnds); !sure && overrides.Columns == nil {
		checks = append([]check{checkShape}, checks...)
	}
	if overrides.Columns == nil && overrides.Format != "edgelist" {
		checks = append([]check{checkLists, checkPunctuation}, checks...)
	}
	for _, check := range checks {
		note, err := check(c, overrides)
		if err != nil {
			return nil, err
		}
		if note != "" {
			notes = append(notes, note)
		}
	}
	return notes, nil
}

func (c choice) ends() (from, to values) { return c.values(c.used[0]), c.values(c.used[1]) }

func (c choice) others() []int { return c.unused()[:min(len(c.unused()), maxCompared)] }

// checkShape refuses a matrix, and a list of edges that lies on its side.
func checkShape(c choice, overrides Overrides) (string, error) {
	if overrides.Format == "edgelist" {
		return "", nil
	}
	const orEdges = ", or --columns 1,2 if each row is an edge"
	first, width := 0, c.Width
	if !c.values(0).all(IsNumber) || c.Names != nil && c.name(0) == "" {
		first = 1 // the rows' labels
	} else if c.Names != nil && isPandasIndex(c.name(width-1)) {
		width--
	}
	rows := len(c.Rows)
	labelsRows := c.Width > 3 && len(values(c.Names).shared(c.values(0))) > max(1, min(c.Width, rows)/3)
	switch {
	case labelsRows || isMatrix(c.Rows, first, width):
		return "", errors.New("this looks like a matrix; pass --format matrix if so" + orEdges)
	case c.Names != nil || rows > 3:
	case c.Width > 4*maxCompared || !overrides.Several && c.isTransposed():
		return "", fmt.Errorf("%d rows of %d fields look like a transposed list of edges; pass --format transposed if so, --format adjacency if they list neighbours%s", rows, c.Width, orEdges)
	}
	if c.Names == nil && slices.Contains(c.Unreadable, true) {
		return "", errors.New("the rows hold lists, which could be neighbours; write a row for each edge, or pass --columns 1,2 if each is one")
	}
	return "", nil
}

// isTransposed recognises two or three long rows. The first two have fields of
// one kind, after any label, and end in no time.
func (t Table) isTransposed() bool {
	if rows := len(t.Rows); rows < 2 || t.Width < 2*rows || !all(t.Rows, func(row Row) bool { return len(row.Fields) == t.Width }) {
		return false
	}
	fields := values(slices.Concat(t.Rows[0].Fields[1:], t.Rows[1].Fields[1:]))
	endsInTime := isTimeNumber(fields[len(fields)-1]) && !fields.all(isTimeNumber)
	return fields.count(IsNumber)+t.values(0).count(IsNumber) == 0 || fields.all(IsNumber) && fields.count(isFraction) == 0 && !endsInTime
}

// checkVertexTable refuses a header such as "id,label".
func checkVertexTable(c choice, overrides Overrides) (string, error) {
	if overrides.TwoSided || !ListsVertices(c.Names) || slices.ContainsFunc(c.Names[1:], func(name string) bool { return !describesVertex(name) }) {
		return "", nil
	}
	return "", fmt.Errorf("the columns %s look like a table of vertices; give the edges, and this file as --vertices, or pass %s if they are the ends", c.list(c.used[:2]...), c.flag(c.used[0], c.used[1]))
}

func describesVertex(name string) bool {
	return describesEdge(name) || endsIn(name, traitWords, measureWords)
}

// checkConstants refuses to pass over a folder whose name could be an end.
func checkConstants(c choice, _ Overrides) (string, error) {
	from, to := c.ends()
	for i, constant := range c.Constants {
		sure := isEndWord(constant.Name) && plainName(constant.Name) != "source" // that may say where the data is from
		if possible := isEndWord(constant.Name) || endsIn(constant.Name, vertexWords, actorWords); !constant.Incidental && (sure || possible && len(from.shared(to)) == 0) {
			return "", fmt.Errorf("the folder's column %s could be an end; pass %s if so, or else %s", fault.Quote(constant.Name), c.flag(c.Width+i, c.used[0]), c.flag(c.used[0], c.used[1]))
		}
	}
	if at := slices.IndexFunc(c.Constants, couldHoldIDs); at >= 0 && !c.Constants[at].Incidental {
		return fmt.Sprintf("ignored the folder's column %s; pass %s if it is an end", c.list(c.Width+at), c.flag(c.Width+at, c.used[0])), nil
	}
	return "", nil
}

// checkKinds refuses times or fractions for an end when other columns could be.
func checkKinds(c choice, _ Overrides) (string, error) {
	from, to := c.ends()
	meet := len(from.shared(to)) > 0
	kindOf := func(column int) string {
		switch v := c.values(column); {
		case v.most(isDate):
			return "dates or times"
		case v.all(isTimeNumber) && !meet && !isIDName(c.name(column)):
			return "times"
		case v.all(IsNumber) && v.most(isFraction) && !meet:
			return "fractions"
		}
		return ""
	}
	candidates := slices.DeleteFunc(slices.Sorted(slices.Values(slices.Concat(c.used[:2], c.others()))), func(column int) bool { return kindOf(column) != "" })
	for _, end := range c.used[:2] {
		kind := kindOf(end)
		switch {
		case kind == "":
		case len(candidates) >= 2:
			return "", fmt.Errorf("column %s seems to hold %s; pass %s if those are the ends, or else %s", c.list(end), kind, c.flag(candidates[0], candidates[1]), c.flag(c.used[0], c.used[1]))
		case kind != "times": // large ids look the same
			return fmt.Sprintf("column %s seems to hold %s, and was taken for ids", c.list(end), kind), nil
		}
	}
	return "", nil
}

// checkRowNumbers refuses a first end that counts the rows, before two columns that are alike.
func checkRowNumbers(c choice, overrides Overrides) (string, error) {
	index, second := c.used[0], c.used[1]
	at := slices.IndexFunc(c.others(), func(column int) bool { return column > second && !describesEdge(c.name(column)) })
	if at < 0 || len(c.Rows) < 3 || !countsUp(c.values(index)) {
		return "", nil
	}
	third := c.others()[at]
	a, b := c.values(second), c.values(third)
	texts := a.count(IsNumber)+b.count(IsNumber) == 0
	alike := len(c.Rows) > 4 && a.all(isInteger) && b.all(isInteger) && !countsUp(a[:len(a)-1]) && a.largest() < 2*b.largest() && b.largest() < 2*a.largest()
	isTree := all(c.Rows, func(row Row) bool { return number(row.Field(second)) < number(row.Field(index)) })
	if texts || alike && !isTree && (!overrides.Weighted || c.Width > 3) {
		return "", fmt.Errorf("column %s seems to number the rows; pass %s if so, or else %s", c.list(index), c.flag(second, third), c.flag(index, second))
	}
	return "", nil
}

func countsUp(v values) bool {
	for i := range v {
		if !isInteger(v[i]) || number(v[i]) != number(v[0])+float64(i) {
			return false
		}
	}
	return len(v) > 1
}

// checkOtherEnds refuses ends that share no id when another pair of columns is
// likelier, as in "a -> b" or "17 a cites b".
func checkOtherEnds(c choice, _ Overrides) (string, error) {
	if from, to := c.ends(); len(from.shared(to)) > 0 {
		return "", nil
	}
	others := c.others()
	for _, pair := range [][2]int{{c.used[0], c.used[1]}, {c.used[1], c.used[0]}} {
		end, other := c.values(pair[0]), c.values(pair[1])
		for _, column := range others {
			// Numbers meet by chance, in weights and counts, unless the other end is a sign or one of a few words.
			third := c.values(column)
			ids := end.shared(third)
			isTag := other.count(IsNumber) == 0 && 2*len(other.distinct()) <= min(len(end.distinct()), len(third.distinct())) && end.all(isInteger) && third.all(isInteger)
			if len(ids) > ids.count(IsNumber) || isTag && (len(ids) > 0 || len(other.distinct()) == 1 && pair[1] < column) || other.all(isSign) && column == pair[1]+1 {
				return "", c.errOtherEnds(pair[0], column)
			}
		}
	}
	return "", nil
}

// checkLaterPairs refuses ends that share no id when two later columns hold much the same ones.
func checkLaterPairs(c choice, overrides Overrides) (string, error) {
	from, to := c.ends()
	if len(from.shared(to)) > 0 || overrides.TwoSided || overrides.Weighted && c.Width == 3 || isIDName(c.name(c.used[0])) && isIDName(c.name(c.used[1])) {
		return "", nil
	}
	if c.Names == nil && len(from.distinct()) == 1 { // a sorted list may start with a hub
		return "", nil
	}
	later := slices.DeleteFunc(append(c.used[1:2:2], c.others()...), func(column int) bool { return describesEdge(c.name(column)) })
	for i := 1; i < len(later); i++ {
		a, b := c.values(later[i-1]), c.values(later[i])
		if ids := a.shared(b); len(ids) > 3 && 2*len(ids) > max(len(a.distinct()), len(b.distinct()), len(to.distinct())) && !slices.Equal(a, b) && !ids.most(isDate) {
			return "", c.errOtherEnds(later[i-1], later[i])
		}
	}
	return "", nil
}

func (c choice) errOtherEnds(a, b int) error {
	return fmt.Errorf("the ends could be columns %s and %s, or %s and %s; name them with --columns, as in %s", c.list(c.used[0]), c.list(c.used[1]), c.list(a), c.list(b), c.flag(a, b))
}

// A field such as "2:1,3:5" gives each neighbour its weight.
var weightedList = regexp.MustCompile(`^\d+:[\d.]+([,; ]\d+:[\d.]+)*$`)

func hasWeightedLists(vertices, lists values) bool {
	return vertices.all(isInteger) && lists.all(weightedList.MatchString)
}

var errWeightedLists = errors.New("the rows seem to list neighbours with their weights, as in 2:1; write a row for each edge, or pass --columns 1,2 if each is one")

// checkLists refuses a second end that packs several ids, as in "1<TAB>2,3".
func checkLists(c choice, _ Overrides) (string, error) {
	from, to := c.ends()
	if hasWeightedLists(from, to) {
		return "", errWeightedLists
	}
	if listSeparator(from, to) != 0 {
		return "", fmt.Errorf("column %s seems to hold lists of neighbours; pass --format adjacency if so, or %s if each is one id", c.list(c.used[1]), c.flag(c.used[0], c.used[1]))
	}
	return "", nil
}

// listSeparator finds what parts the ids in lists of neighbours, or gives 0. The
// lists must be common, and hold integers or the vertices' own ids.
func listSeparator(vertices, lists values) byte {
	vertices = vertices.distinct()
	integers := vertices.all(isInteger)
	isID := func(item string) bool {
		_, found := slices.BinarySearch(vertices, item)
		return found || integers && isInteger(item)
	}
	for _, separator := range []byte(",;| ") {
		packed := lists.count(func(list string) bool {
			var items values
			for item := range lines.Items([]byte(list), separator) {
				items = append(items, string(item))
			}
			return !isID(list) && items.most(isID) && (len(items) > 1 || list[0] == '[' && separator == ',')
		})
		if packed > 0 && 4*packed >= len(lists) {
			return separator
		}
	}
	return 0
}

// checkPunctuation refuses ends such as "1:" and "2;", whose marks keep one vertex from meeting itself.
func checkPunctuation(c choice, _ Overrides) (string, error) {
	from, to := c.ends()
	trimmed := func(v values) (bare values) {
		for _, id := range v {
			bare = append(bare, strings.Trim(id, ":;,()[]{}"))
		}
		return bare
	}
	marked := func(id string) bool { return strings.Trim(id, ":;,()[]{}") != id }
	opens := func(id string) bool { return strings.ContainsAny(id, "([{<") && !strings.ContainsAny(id, ")]}>") }
	closes := func(id string) bool { return strings.ContainsAny(id, ")]}>") && !strings.ContainsAny(id, "([{<") }
	ids := slices.Concat(from, to)
	at := slices.IndexFunc(ids, marked)
	if from.all(opens) && (to.all(closes) || c.Width > 2) {
		at = 0
	} else if !from.most(marked) && !to.most(marked) || len(from.shared(to)) >= len(trimmed(from).shared(trimmed(to))) {
		return "", nil
	}
	return "", fmt.Errorf("ids such as %s seem to have punctuation around them; remove it, or pass --format adjacency for lines like \"1: 2 3\", or %s if it is part of the ids",
		fault.Quote(ids[at]), c.flag(c.used[0], c.used[1]))
}

// Neo4j names the set that an id is from: ":START_ID(Person)".
var idSpace = regexp.MustCompile(`_ID\((.*)\)`)

// nameTwoKinds reports whether two columns are named for different kinds of vertex, and whether surely so.
func nameTwoKinds(a, b string) (differ, sure bool) {
	if idSpace.FindString(a) != idSpace.FindString(b) {
		return true, true
	}
	stems := values{idStem(a), idStem(b)}
	in := func(words []string) func(string) bool {
		return func(stem string) bool { return slices.Contains(words, stem) }
	}
	isKind := func(stem string) bool { return stem != "" && !in(vertexWords)(stem) && !isEndWord(stem) }
	_, _, named := NamedEnds([]string{a, b})
	differ = !named && stems[0] != stems[1] && stems.all(isKind) && !stems.all(in(actorWords))
	return differ, differ && stems.count(in(thingWords)) > 0
}

// checkIDSpaces looks for two kinds of vertex, such as users and items, that are numbered each on its own.
func checkIDSpaces(c choice, overrides Overrides) (string, error) {
	from, to := c.ends()
	meet := len(from.shared(to)) > 0
	if overrides.TwoSided || !meet && (!from.most(isInteger) || !to.most(isInteger)) {
		return "", nil
	}
	differ, sure := nameTwoKinds(c.name(c.used[0]), c.name(c.used[1]))
	rated := c.Names == nil && c.Width == 4 && c.values(2).largest() <= 10 && c.values(2).all(IsNumber) && c.values(3).all(isTimeNumber)
	switch {
	case sure && meet && from.most(isInteger) && overrides.Columns == nil:
		return "", fmt.Errorf("%s and %s seem to be two kinds of vertex that share numbers; use partition-edges, or pass %s if the same number is the same vertex", c.list(c.used[0]), c.list(c.used[1]), c.flag(c.used[0], c.used[1]))
	case differ || rated:
		return fmt.Sprintf("an id in both columns %s and %s is one vertex; if they hold two kinds, such as users and items, use partition-edges", c.list(c.used[0]), c.list(c.used[1])), nil
	}
	return "", nil
}

func checkSpelling(c choice, _ Overrides) (string, error) {
	from, to := c.ends()
	isFloat := func(id string) bool { return strings.HasSuffix(id, ".0") && isInteger(id[:len(id)-2]) }
	if from.most(isFloat) && to.most(isInteger) || from.most(isInteger) && to.most(isFloat) {
		return "one end is written as 7 and the other as 7.0, and those are different ids", nil
	}
	if from.all(isFloat) && to.all(isFloat) {
		return "the ids are written as 7.0, and stay so; elsewhere 7 would be another id", nil
	}
	return "", nil
}
