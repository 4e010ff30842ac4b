package source

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/jsonscan"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

var (
	nodeLists = []string{"nodes", "vertices"}
	edgeLists = []string{"links", "edges", "relationships"}

	anyList = regexp.MustCompile(`"(nodes|vertices|links|edges|relationships|elements)"\s*:\s*[\[{]`)
)

// isNodeLink recognises one JSON object that is more than a single record.
func isNodeLink(stream *files.Stream) bool {
	if !columnar.IsJSON(stream) || bytes.TrimSpace(stream.Head)[0] != '{' || columnar.IsJSONLines(stream) {
		return false
	}
	record, err := columnar.OpenJSON(stream)
	if err != nil || anyList.Match(stream.Head) {
		return true
	}
	described := columnar.Describe(record, stream.File)
	from, to, named := sniff.NamedEnds(described.Names)
	isFlat := !slices.Contains(described.Nested, true) && !slices.Contains(described.Unreadable, true)
	return !isFlat && (!named || described.Unreadable[from] || described.Unreadable[to] || strings.HasSuffix(described.Names[from], ".0"))
}

// A nodeLinkReader reads an object with a list of nodes and a list of edges, as
// NetworkX, D3, Cytoscape and vis.js write it. For a line, it counts the entries of a list.
type nodeLinkReader struct {
	*declarations
	decoder *jsonscan.Decoder
	lists   int // of edges
	// D3's nodes may have no ids. The first edge shows whether their places or their names stand in.
	withoutID []element
	sawEdge   bool
	byPlace   bool

	names  []string // the members of the current entry
	values [][]byte
	ends   [2]string // the names of the ends, once found
}

func readNodeLink(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	r := &nodeLinkReader{declarations: newDeclarations(s, stream, emit), decoder: jsonscan.NewDecoder(stream)}
	r.nodesOptional = true
	if _, err := r.decoder.Open(); err != nil {
		return stream.Locate(err, 0)
	}
	if err := r.readObject(0); err != nil {
		return err
	}
	if r.lists == 0 {
		return stream.Locate(errors.New("the JSON object has no list \"edges\" or \"links\"; write the graph in node-link form, or a record for each edge, as pandas does with orient=\"records\""), 0)
	}
	if err := cmp.Or(stream.Locate(r.decoder.End(), 0), r.declareWithoutID()); err != nil {
		return err
	}
	return r.close()
}

// readObject reads the members of an open object. The lists may lie one or two levels down.
func (r *nodeLinkReader) readObject(depth int) error {
	return r.eachMember(func(int64) error {
		key, err := r.decoder.Key()
		if err != nil {
			return r.stream.Locate(err, 0)
		}
		bracket, err := r.decoder.Open()
		switch {
		case err != nil || bracket == 0:
			return r.stream.Locate(err, 0)
		case slices.Contains(nodeLists, key):
			return r.readList(bracket == '{', r.addNode)
		case slices.Contains(edgeLists, key) && bracket == '[', key == "elements" && bracket == '[':
			if r.lists++; r.lists > 1 {
				return r.stream.Locate(errors.New("there is a second list of edges; keep one in the file"), 0)
			}
			return r.readList(false, r.addEdge)
		case bracket == '{' && depth < 2 && slices.Contains([]string{"graph", "elements", "data", "network"}, key):
			return r.readObject(depth + 1)
		}
		return r.stream.Locate(r.decoder.Skip(), 0)
	})
}

func (r *nodeLinkReader) eachMember(read func(number int64) error) error {
	for number := int64(1); ; number++ {
		if more, err := r.decoder.More(); err != nil || !more {
			return r.stream.Locate(err, 0)
		}
		if err := read(number); err != nil {
			return err
		}
	}
}

// readList reads an array of entries, or an object of entries under their ids.
func (r *nodeLinkReader) readList(keyed bool, add func(element) error) error {
	return r.eachMember(func(number int64) (err error) {
		e := element{line: number}
		var entry []byte
		if keyed {
			e.id, err = r.decoder.Key()
		}
		if err == nil {
			entry, err = r.decoder.Value()
		}
		if err != nil {
			return r.stream.Locate(err, number)
		}
		r.names, r.values = r.names[:0], r.values[:0]
		for name, value := range jsonscan.Leaves(entry) {
			if jsonscan.IsScalar(value) && len(r.names) < 1024 {
				name = bytes.TrimPrefix(bytes.TrimPrefix(name, []byte("data.")), []byte("attributes."))
				r.names, r.values = append(r.names, string(name)), append(r.values, value)
			}
		}
		return add(e)
	})
}

// member is the first of the named members that the entry has, as text.
func (r *nodeLinkReader) member(names ...string) string {
	for _, name := range names {
		if at := slices.Index(r.names, name); at >= 0 {
			return r.text(at)
		}
	}
	return ""
}

func (r *nodeLinkReader) text(at int) string {
	return string(r.utf8(jsonscan.AppendText(nil, r.values[at])))
}

func (r *nodeLinkReader) addNode(e element) error {
	e.id, e.label = cmp.Or(e.id, r.member("id", "Id", "ID", "_id", "key", "")), r.member("label", "name")
	e.place = [2]string{r.member("x", "lon", "longitude"), r.member("y", "lat", "latitude")}
	if e.id != "" {
		return r.node(e)
	}
	if r.withoutID = append(r.withoutID, e); r.sawEdge {
		return r.declareWithoutID()
	}
	return nil
}

func (r *nodeLinkReader) declareWithoutID() error {
	for _, e := range r.withoutID {
		if e.id = e.label; r.byPlace {
			e.id = strconv.FormatInt(e.line-1, 10)
			r.note("the nodes have no ids, so each is known by its place in the list, from 0")
		}
		if err := r.node(e); err != nil {
			return err
		}
	}
	r.withoutID = r.withoutID[:0]
	return nil
}

func (r *nodeLinkReader) addEdge(e element) error {
	from, to := slices.Index(r.names, r.ends[0]), slices.Index(r.names, r.ends[1])
	isPair := len(r.names) > 1 && r.names[0] == ""
	if isPair {
		from, to = 0, 1
	} else if from < 0 || to < 0 || from == to {
		var found bool
		if from, to, found = sniff.NamedEnds(r.names); !found && r.member("group") != "edges" && slices.Contains(r.names, "group") {
			return r.addNode(e) // Cytoscape mixes the two in one list
		} else if !found {
			return r.reject(r.stream, e.line, errors.New("an edge does not name its ends; call them \"source\" and \"target\""))
		}
		r.ends = [2]string{r.names[from], r.names[to]}
	}
	if !r.sawEdge {
		r.sawEdge, r.byPlace = true, r.values[from][0] != '"'
		if err := r.declareWithoutID(); err != nil {
			return err
		}
	}
	e.source, e.target, e.weight = r.text(from), r.text(to), r.member("weight")
	if value := r.member("value"); e.weight == "" && isNumber([]byte(value)) {
		e.weight = value
	}
	if isPair && len(r.names) > 2 && r.options.Weighted {
		e.weight = r.text(2)
	} else if isPair && len(r.names) > 2 && !r.options.Unweighted {
		r.note("ignored what follows the ends of each edge; pass --weighted if it is the weight")
	}
	e.hasWeight = e.weight != ""
	return r.edge(e)
}
