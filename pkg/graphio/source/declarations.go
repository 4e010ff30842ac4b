package source

import (
	"cmp"
	"fmt"
	"hash/maphash"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// To stay in bounded memory, at most this many ids are checked.
const maxChecked = 1 << 19

// An element is a node or an edge of GML, GraphML, GEXF, JSON or TGF, as text.
type element struct {
	line                   int64
	id, label              string
	source, target, weight string
	hasWeight              bool
	place                  [2]string // the coordinates of a node
}

// declarations emits the nodes and edges of a format that declares its vertices by
// name, and holds the edges to the declarations, in whichever order they come.
type declarations struct {
	*Source
	stream *files.Stream
	emit   func(Record) error

	// nodesOptional means that a file may declare no node at all.
	nodesOptional bool

	seed      maphash.Seed
	declared  map[uint64]struct{} // hashes of ids; nil once there are too many
	undefined map[string]int64    // ids that an edge named first, and its line

	// Under --ids label: the label of each id, those in use, and the edges that wait for one.
	labels   map[string]string
	labelled map[string]bool
	waiting  []element
}

func newDeclarations(s *Source, stream *files.Stream, emit func(Record) error) *declarations {
	r := &declarations{Source: s, stream: stream, emit: emit, seed: maphash.MakeSeed(), declared: map[uint64]struct{}{}, undefined: map[string]int64{}}
	if s.options.IDs == "label" {
		r.labels, r.labelled = map[string]string{}, map[string]bool{}
	}
	return r
}

func errLabelTwice[T string | []byte](label T) error {
	return fmt.Errorf("the label %s is on two vertices; make them differ, or pass --ids number", fault.Quote(label))
}

func (r *declarations) isDeclared(id string) bool {
	_, found := r.declared[maphash.String(r.seed, id)]
	return found
}

func (r *declarations) node(e element) error {
	name := e.id
	if r.labels != nil {
		name = cmp.Or(e.label, e.id)
	}
	switch {
	case e.id == "":
		return r.reject(r.stream, e.line, fmt.Errorf("the node %s has no id; give it one", fault.Quote(e.label)))
	case len(name) > lines.MaxID:
		return r.reject(r.stream, e.line, lines.CheckID([]byte(name)))
	case r.isDeclared(e.id):
		return r.reject(r.stream, e.line, fmt.Errorf("a second node has the id %s; make them differ", fault.Quote(e.id)))
	case r.labelled[name]:
		return r.stream.Locate(errLabelTwice(name), e.line)
	case r.labels != nil:
		r.labels[e.id], r.labelled[name] = name, true
	}
	if r.declared != nil {
		r.declared[maphash.String(r.seed, e.id)] = struct{}{}
		delete(r.undefined, e.id)
		r.bound()
	}
	if r.tellPlace(name, e.place); r.twoSided { // only the edges tell the sides
		return nil
	}
	return r.emit(Record{From: []byte(name), Weight: 1})
}

// bound gives up checking when that would take too much memory.
func (r *declarations) bound() {
	if len(r.declared)+4*len(r.undefined) > maxChecked {
		r.declared, r.undefined = nil, nil
	}
}

func (r *declarations) edge(e element) error {
	if e.source == "" || e.target == "" {
		return r.reject(r.stream, e.line, fmt.Errorf("an edge has the source %s and the target %s; give it both", fault.Quote(e.source), fault.Quote(e.target)))
	}
	if r.labels != nil && (r.labels[e.source] == "" || r.labels[e.target] == "") {
		r.waiting = append(r.waiting, e)
		return nil
	}
	record := Record{From: []byte(cmp.Or(r.labels[e.source], e.source)), To: []byte(cmp.Or(r.labels[e.target], e.target)), Weight: 1}
	problem := cmp.Or(lines.CheckID(record.From), lines.CheckID(record.To))
	if problem == nil && e.hasWeight && !r.options.Unweighted {
		record.Weight, problem = lines.Weight([]byte(e.weight), '.')
		r.weighted = true
	}
	if problem != nil {
		return r.reject(r.stream, e.line, problem)
	}
	for _, id := range []string{e.source, e.target} {
		if r.declared != nil && r.undefined[id] == 0 && !r.isDeclared(id) {
			r.undefined[id] = e.line
			r.bound()
		}
	}
	return r.emit(record)
}

// close emits the edges that waited, and reports the first whose end was never declared.
func (r *declarations) close() error {
	const undeclared = "an edge names the node %s, which is not declared"
	for _, e := range r.waiting {
		var err error
		if missing := e.source; r.labels[e.source] == "" || r.labels[e.target] == "" {
			if r.labels[e.source] != "" {
				missing = e.target
			}
			err = r.reject(r.stream, e.line, fmt.Errorf(undeclared+"; declare it, or pass --skip-bad-lines", fault.Quote(missing)))
		} else {
			err = r.edge(e)
		}
		if err != nil {
			return err
		}
	}
	first, line := "", int64(0)
	for id, at := range r.undefined {
		if line == 0 || at < line || at == line && id < first {
			first, line = id, at
		}
	}
	switch {
	case line == 0 || r.nodesOptional && len(r.declared) == 0:
		return nil
	case r.options.SkipBadLines:
		r.note("%v", fault.At(r.stream.Name(), line, undeclared+"; such ends were taken for vertices", fault.Quote(first)))
		return nil
	}
	return fault.At(r.stream.Name(), line, undeclared+"; declare it, or pass --skip-bad-lines to take it for a vertex", fault.Quote(first))
}
