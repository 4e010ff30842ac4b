package sniff

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Names of the two ends that hardly any graph has as the ids of an edge, the
// better ones first: in Gephi's files, "start" and "end" are times.
var sureEnds = [][2]string{
	{"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"follower", "followee"}, {"citing", "cited"},
	{"quelle", "ziel"}, {"source", "cible"}, {"origen", "destino"},
}

// Names of the two ends that could also be ids.
var likelyEnds = [][2]string{
	{"start", "end"}, {"left", "right"}, {"head", "tail"}, {"parent", "child"}, {"subject", "object"},
	{"caller", "callee"}, {"ego", "alter"}, {"row", "col"}, {"row", "column"}, {"von", "nach"}, {"out", "in"}, {"u", "v"},
}

// Words that name a column of ids, alone or with a number or letter after them.
var idWords = strings.Fields(`id node vertex v user item person friend name account customer product movie film
	actor author paper page hero comic character protein gene word term document doc tag city place member group`)

var (
	weightNames = strings.Fields("weight weights edgeweight wt w gewicht poids peso")
	indexNames  = strings.Fields("id index idx unnamed0 rowid edgeid edge key no nr")
)

var (
	// Neo4j's :START_ID(Person) and weight:float, and Cypher's r.weight.
	decoration = regexp.MustCompile(`\(.*\)|:(int|long|float|double|string)$|^[a-z]\.`)
	endAffix   = regexp.MustCompile(`^(node|vertex|id)|(node|vertex|user|account)?(id|name|label)?$`)
	pairSuffix = regexp.MustCompile(`(id)?[0-9ab]?(id)?$`)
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

// findEnds finds a pair of columns by name. "FromNodeId" and "source_id" count
// as "from" and "source", if no column has just that name.
func findEnds(names []string, pairs [][2]string) (from, to int, found bool) {
	if countNumbers(names) == len(names) {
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

// findTwins finds two columns such as "node1" and "node_2", or "Protein A" and "Protein B".
func findTwins(names []string) (from, to int, found bool) {
	plain := make([]string, len(names))
	for i, name := range names {
		plain[i] = strings.TrimSuffix(plainName(name), "id")
	}
	for from, name := range plain {
		for _, pair := range [][2]string{{"1", "2"}, {"a", "b"}} {
			if stem, cut := strings.CutSuffix(name, pair[0]); cut && stem != "" {
				if to = slices.Index(plain, stem+pair[1]); to >= 0 {
					return from, to, true
				}
			}
		}
	}
	return 0, 0, false
}

// isIDName reports whether a column's name is a usual one for ids, such as "user_id".
func isIDName(name string) bool {
	plain := plainName(name)
	return slices.Contains(idWords, plain) || slices.Contains(idWords, pairSuffix.ReplaceAllString(plain, "")) ||
		strings.HasSuffix(strings.ToLower(name), "_id")
}

func isWeightName(name string) bool { return slices.Contains(weightNames, plainName(name)) }

// isIndexName recognises a column that only numbers the rows. pandas leaves it unnamed.
func isIndexName(name string) bool {
	return plainName(name) == "" || slices.Contains(indexNames, plainName(name))
}
