package folder

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

// A Role is what a file's name says that it holds, beside other files.
type Role int

// The roles.
const (
	// Unsaid is any part file.
	Unsaid Role = iota
	Edges
	Vertices
	// Annotations are labels, features and the like, which may look just like edges.
	Annotations
	// Paperwork is no data at all.
	Paperwork
)

var (
	paperworkSuffixes = strings.Fields(".md .rst .pdf .png .jpg .svg .html .py .ipynb .sh .r .yaml .yml .toml .properties .crc .md5 .sha1 .sha256 .avsc .bib")
	paperworkNames    = strings.Fields("readme license licence copying changelog checksums md5sums sha256sums")
	annotationWords   = strings.Fields(`label labels feat feats feature features featnames egofeat circles content attributes attrs
		community communities cmty classes indicator num mapping metadata meta schema manifest stats parts partitions weights coords coordinates`)
	edgeWords   = strings.Fields("edge edges edgelist link links arc arcs rel rels relationship relationships relations pairs cites")
	vertexWords = strings.Fields("node nodes nodelist vertex vertices vertexes verts")
)

// "node3" is the machine that wrote a file.
var machine = regexp.MustCompile(`(?i)node[-_]?\d`)

// A Family is files whose names differ only in their numbers, such as the parts of one job.
type Family struct {
	Files []files.File
	Role  Role
}

// Families groups files by their names. A word that all the names have says nothing.
func Families(list []files.File) []Family {
	var families []Family
	var words [][]string
	places := map[string]int{}
	for _, file := range list {
		own := nameWords(file.Path)
		key := strings.Join(own, " ")
		if _, known := places[key]; !known {
			places[key], families, words = len(families), append(families, Family{}), append(words, own)
		}
		families[places[key]].Files = append(families[places[key]].Files, file)
	}
	shared := slices.Clone(words[0])
	for _, own := range words {
		shared = slices.DeleteFunc(shared, func(word string) bool { return !slices.Contains(own, word) })
	}
	for i, own := range words {
		for _, word := range shared { // once each, so that "nodes/nodes.csv" keeps one
			if at := slices.Index(own, word); at >= 0 {
				own = slices.Delete(own, at, at+1)
			}
		}
		families[i].Role = roleOf(families[i].Files[0].Path, own)
	}
	return families
}

// nameWords lists the words of a path, without numbers, random names and Hive's folders.
func nameWords(name string) (words []string) {
	for step := range strings.SplitSeq(machine.ReplaceAllString(name, "machine"), "/") {
		for piece := range strings.FieldsFuncSeq(step, func(r rune) bool { return r == '-' || r == '_' || r == '.' }) {
			isRandom := len(piece) > 3 && strings.Trim(piece, "0123456789abcdef") == ""
			if !strings.Contains(step, "=") && !isRandom {
				words = append(words, slices.DeleteFunc(sniff.Words(piece), sniff.IsNumber)...)
			}
		}
	}
	return words
}

func roleOf(name string, words []string) Role {
	has := func(some []string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(some, word) })
	}
	base := strings.ToLower(path.Base(name))
	for _, packing := range []string{".gz", ".bz2", ".zst"} {
		base = strings.TrimSuffix(base, packing)
	}
	stem, _, _ := strings.Cut(base, ".")
	switch suffix := path.Ext(base); {
	case slices.Contains(paperworkSuffixes, suffix) || slices.Contains(paperworkNames, stem) || has(paperworkNames[:1]):
		return Paperwork
	case has(annotationWords):
		return Annotations
	case has(edgeWords) || suffix == ".e":
		return Edges
	case has(vertexWords) || suffix == ".v":
		return Vertices
	}
	return Unsaid
}
