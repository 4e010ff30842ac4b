package sniff

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Names of the two ends that hardly any graph has as the ids of an edge, the better ones first.
var sureEnds = [][2]string{
	{"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"source", "dst"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"follower", "followee"}, {"follower", "followed"}, {"citing", "cited"},
	{"quelle", "ziel"}, {"source", "cible"}, {"origen", "destino"},
}

// Names of the two ends that could also be ids or, as in Gephi's files, times.
var likelyEnds = [][2]string{
	{"start", "end"}, {"left", "right"}, {"head", "tail"}, {"parent", "child"}, {"subject", "object"}, {"source", "sink"},
	{"caller", "callee"}, {"ego", "alter"}, {"row", "col"}, {"row", "column"}, {"von", "nach"}, {"out", "in"}, {"u", "v"},
	{"orig", "dest"}, {"o", "d"}, {"pickup", "dropoff"}, {"pu", "do"}, {"departure", "arrival"}, {"dep", "arr"}, {"payer", "payee"},
	{"buyer", "seller"}, {"first", "second"}, {"init", "term"}, {"i", "j"}, {"winner", "loser"},
	{"id", "parent"}, {"id", "parentid"}, {"id", "managerid"}, {"id", "friendid"},
}

var (
	// Words that name a column of ids, alone or with a number or letter after them: of
	// any vertex, of those who act, and of what they act on.
	vertexWords = strings.Fields("id node vertex v vid nid")
	actorWords  = strings.Fields(`user uid person friend account customer actor author hero character member student
		reviewer buyer client player employee patient visitor shopper`)
	thingWords = strings.Fields(`item iid pid mid product movie film paper page comic word term document doc tag city place group book song
		track artist album business article post video game app course venue location poi repo project forum comment asin isbn sku company`)
	otherIDWords = strings.Fields("name protein gene")

	weightNames = strings.Fields("weight weights edgeweight edgeweights wt w gewicht poids peso")
	indexNames  = strings.Fields("id index idx unnamed0 rowid edgeid edge key no nr level0 indexlevel0")

	// Words in the names of columns that describe an edge or a vertex, and hold no ids.
	timeWords    = strings.Fields("time timestamp ts date datetime day year month week hour minute minutes seconds epoch duration created updated since datum zeit")
	measureWords = strings.Fields("lat latitude lon lng long longitude x y z count amount score rating distance length cost price value port bytes age")
	kindWords    = strings.Fields("type label relation rel relationship predicate interaction kind category class")
	traitWords   = strings.Fields("name title description color colour size degree gender sex country community cluster modularity")
)

var (
	// Neo4j's :START_ID(Person) and weight:float, and Cypher's r.weight.
	decoration = regexp.MustCompile(`\(.*\)|:(int|long|float|double|string)$|^[a-z]\.`)
	endAffix   = regexp.MustCompile(`^(node|vertex|id)|(node|vertex|user|account)?(id|name|label)?$`)
	pairSuffix = regexp.MustCompile(`(id)?[0-9ab]?(id)?$`)
	// The words of "PULocationID" and "from_dock2".
	nameWord = regexp.MustCompile(`\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+|\d+`)
	acronym  = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll})`)
)

// plainName reduces a column's name to its letters and digits, in lower case.
func plainName(name string) string {
	name = decoration.ReplaceAllString(strings.ToLower(strings.TrimSpace(name)), "")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}

// Words cuts a name into its words and numbers, in lower case.
func Words(name string) []string {
	words := nameWord.FindAllString(acronym.ReplaceAllString(name, "$1 $2"), -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// endsIn reports whether the last word of a name is in one of the lists.
func endsIn(name string, lists ...[]string) bool {
	words := Words(name)
	return len(words) > 0 && slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, words[len(words)-1]) })
}

func isTimeName(name string) bool {
	words := Words(name)
	return endsIn(name, timeWords) || len(words) > 1 && endsIn(name, []string{"at", "on"}) || strings.HasSuffix(plainName(name), "time")
}

// describesEdge recognises the name of a time, a measure or a kind.
func describesEdge(name string) bool {
	return isTimeName(name) || isWeightName(name) || endsIn(name, kindWords) || len(name) > 1 && endsIn(name, measureWords)
}

// findEnds finds a pair of columns by name. "FromNodeId" and "source_id" count
// as "from" and "source", if no column has just that name.
func findEnds(names []string, pairs [][2]string) (from, to int, found bool) {
	if countNumbers(names) == len(names) || len(names) > maxNamed {
		return 0, 0, false
	}
	exact, stems := make([]string, len(names)), make([]string, len(names))
	for i, name := range names {
		exact[i] = plainName(name)
		stems[i] = endAffix.ReplaceAllString(exact[i], "")
	}
	for _, plain := range [][]string{exact, stems} {
		for _, pair := range pairs {
			if from, to = slices.Index(plain, pair[0]), slices.Index(plain, pair[1]); from >= 0 && to >= 0 {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}

// Ends are sought by name among at most this many columns.
const maxNamed = 2048

// findQualifiedEnds finds two names that differ in just a pair of words, such as
// "from_dock_id" and "to_dock_id". Ids go before names, and times and places never count.
func findQualifiedEnds(names []string, pairs [][2]string) (from, to int, found bool) {
	places := map[string]int{}
	for i, name := range slices.Backward(names) {
		places[strings.Join(Words(name), " ")] = i
	}
	best := 0
	for i, name := range names[:min(len(names), maxNamed)] {
		words, rank := Words(name), 1
		if slices.ContainsFunc(words, func(word string) bool { return slices.Contains([]string{"id", "code", "key"}, word) }) {
			rank = 2
		}
		for _, pair := range pairs {
			at := slices.Index(words, pair[0])
			if at < 0 || len(words) < 2 || rank <= best {
				continue
			}
			rest := strings.Join(slices.Delete(slices.Clone(words), at, at+1), " ")
			other, has := places[strings.Join(slices.Replace(slices.Clone(words), at, at+1, pair[1]), " ")]
			if has && !describesEdge(rest) && !slices.Contains([]string{"at", "on", "x", "y", "valid", "effective", "active", "name"}, rest) {
				from, to, best = i, other, rank
			}
		}
	}
	return from, to, best > 0
}

// findNumberedPair finds two columns such as "node1" and "node_2", "Protein A"
// and "Protein B", or "Person.id" twice.
func findNumberedPair(names []string) (from, to int, found bool) {
	names = names[:min(len(names), maxNamed)]
	plain := make([]string, len(names))
	for i, name := range names {
		plain[i] = strings.TrimSuffix(plainName(name), "id")
	}
	for from, name := range plain {
		for _, pair := range [][2]string{{"0", "1"}, {"1", "2"}, {"a", "b"}, {"i", "j"}, {"x", "y"}, {"", ""}, {"", "id1"}} {
			stem, cut := strings.CutSuffix(name, pair[0])
			isColumnNumber := slices.Contains(plain, stem+"2") && (slices.Contains(plain, stem+"0") || slices.Contains(plain, stem+"3"))
			if !cut || stem == "" || isColumnNumber || describesEdge(stem) || (pair[0] <= "0" || pair[0] >= "i") && !isIDName(names[from]) && !isIDName(stem) {
				continue
			}
			if to = slices.Index(plain[from+1:], stem+pair[1]); to >= 0 {
				return from, from + 1 + to, true
			} else if to = slices.Index(plain[:from], stem+pair[1]); to >= 0 && pair[0] != "" {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}

// endFinders are the ways to find the ends by name, the surest first.
var endFinders = []func(names []string) (from, to int, found bool){
	func(names []string) (int, int, bool) { return findEnds(names, sureEnds) },
	func(names []string) (int, int, bool) { return findQualifiedEnds(names, sureEnds) },
	func(names []string) (int, int, bool) {
		from, to, found := findNumberedPair(names)
		return from, to, found && isIDName(names[from])
	},
	func(names []string) (int, int, bool) { return findQualifiedEnds(names, likelyEnds) },
	func(names []string) (int, int, bool) { return findEnds(names, likelyEnds) },
	findNumberedPair,
}

// NamedEnds finds the two ends by the names of the columns alone.
func NamedEnds(names []string) (from, to int, found bool) {
	for _, find := range endFinders {
		if from, to, found = find(names); found {
			return from, to, true
		}
	}
	return 0, 0, false
}

// AreEndNames reports whether two words are surely names of the ends, and no ids.
func AreEndNames(from, to string) bool {
	_, _, found := findEnds([]string{from, to}, sureEnds)
	return found
}

// isEndWord reports whether a name is one half of a usual pair.
func isEndWord(name string) bool {
	stem := endAffix.ReplaceAllString(plainName(name), "")
	return slices.ContainsFunc(sureEnds, func(pair [2]string) bool { return stem == pair[0] || stem == pair[1] })
}

// idStem is "user" for "user_id", "User2" and "userId".
func idStem(name string) string {
	plain := plainName(name)
	for _, stem := range []string{plain, strings.TrimSuffix(plain, "id"), pairSuffix.ReplaceAllString(plain, ""), strings.TrimSuffix(plain, "idx")} {
		if slices.ContainsFunc([][]string{vertexWords, actorWords, thingWords, otherIDWords}, func(list []string) bool { return slices.Contains(list, stem) }) {
			return stem
		}
	}
	if words := Words(name); len(words) > 1 && words[len(words)-1] == "id" {
		return words[len(words)-2]
	}
	return ""
}

// isIDName reports whether a column's name is a usual one for ids, such as "user_id".
func isIDName(name string) bool { return idStem(name) != "" }

// isVertexName recognises "id", "node_id", and Neo4j's "movie:ID".
func isVertexName(name string) bool {
	return slices.Contains(vertexWords, strings.TrimSuffix(plainName(name), "id")) || plainName(name) == "id" ||
		slices.Contains([]string{"vid", "nid"}, plainName(name)) || strings.Contains(name, ":ID")
}

func isWeightName(name string) bool { return slices.Contains(weightNames, plainName(name)) }

// isIndexName recognises a column that only numbers the rows. pandas leaves it unnamed.
func isIndexName(name string) bool {
	return plainName(name) == "" || slices.Contains(indexNames, plainName(name))
}
