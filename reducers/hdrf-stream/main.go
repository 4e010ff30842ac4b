// Hdrf-stream runs HDRF on one batch of a range's edges. It starts from the copies that
// earlier batches have made. One that another range made of a ghost is known a job later.
//
//	reads:  graph, ghost-degrees, arc-parts, copies
//	writes: arc-parts, copies
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Placing) error {
	st := streaming{Range: r, degrees: t.Degrees(r), imbalance: min(s.Imbalance, float64(t.K)), loads: make([]int64, t.K)}
	if st.parts = stage.Stored[int32](t, protocol.ArcParts); st.parts == nil {
		st.parts = slices.Repeat([]int32{hyper.Unplaced}, len(r.Graph.Targets))
	}
	for _, part := range st.parts {
		if part != hyper.Unplaced {
			st.loads[part]++
		}
	}
	for rows := t.In.Table(protocol.Copies); rows.Next(); {
		v, _ := r.Find(rows.Key())
		for range rows.Int() {
			st.made = append(st.made, int64(v)<<32|rows.Int())
		}
	}
	st.mergeCopies()

	// Each end of an edge may be new, and have a copy in every part.
	const bytesPerEnd, bytesPerCopy = 64, 8
	most, held := max(t.Budget.Buffer(2), 8<<20), int64(0)
	for v, arc := range r.Edges() {
		if !s.Takes(t.RunSeed, r.IDs[v]) {
			continue
		}
		for _, end := range [2]int32{v, r.Graph.Targets[arc]} {
			known := len(st.vertices.Values)
			if st.ends = append(st.ends, st.vertices.Of(int64(end))); len(st.vertices.Values) > known {
				held += bytesPerEnd + bytesPerCopy*int64(min(int(st.degrees[end]), t.K))
			}
		}
		if st.arcs = append(st.arcs, arc); held >= most {
			st.place()
			held = 0
		}
	}
	st.place()
	st.save(t)
	return nil
}

type streaming struct {
	*ranges.Range
	degrees, parts []int32
	imbalance      float64
	loads          []int64
	// A copy is a local number in the high half, and a part. Those known are sorted.
	known, made []int64

	// The chunk at hand.
	vertices ident.Numbering
	ends     []int32
	arcs     []int64
}

func (s *streaming) mergeCopies() {
	s.known, s.made = append(s.known, s.made...), nil
	slices.Sort(s.known)
	s.known = slices.Compact(s.known)
}

func (s *streaming) copiesOf(v int32) []int64 {
	first, _ := slices.BinarySearch(s.known, int64(v)<<32)
	count := 0
	for first+count < len(s.known) && s.known[first+count]>>32 == int64(v) {
		count++
	}
	return s.known[first : first+count]
}

// place runs the chunk. Its limit keeps this range's own edges balanced, and so those of all ranges.
func (s *streaming) place() {
	h := &hyper.Hypergraph{}
	for _, v := range s.vertices.Values {
		h.Sizes = append(h.Sizes, s.degrees[v])
	}
	even := (tally.Total(s.loads)+int64(len(s.arcs))-1)/int64(len(s.loads)) + 1
	p := hyper.NewPlacement(h, len(s.loads), even+int64(float64(even)*s.imbalance), nil)
	for net, v := range s.vertices.Values {
		for _, known := range s.copiesOf(int32(v)) {
			p.AddPins(int32(net), int32(known), 1)
		}
	}
	for part, load := range s.loads {
		p.SetLoad(int32(part), load)
	}
	edges := vertexcut.NewEdgeStream(p)
	for i, arc := range s.arcs {
		s.parts[arc] = edges.Place(s.ends[2*i], s.ends[2*i+1])
	}
	for net, v := range s.vertices.Values {
		for _, c := range p.Copies(int32(net)) {
			s.made = append(s.made, v<<32|int64(c.Part))
		}
	}
	s.loads, s.ends, s.arcs = p.Loads, s.ends[:0], s.arcs[:0]
	s.vertices.Reset()
	s.mergeCopies()
}

// save keeps all copies, and tells each ghost's owner and each own vertex's neighbours.
func (s *streaming) save(t *stage.Task) {
	stage.Store(t, protocol.ArcParts, s.parts)
	table := t.Out.Table(protocol.Copies)
	write := func(v int32, row *block.Writer) {
		copies := s.copiesOf(v)
		row.Key(s.IDs[v]).Int(int64(len(copies)))
		for _, known := range copies {
			row.Int(int64(int32(known)))
		}
	}
	copied := func(v int32) bool { return len(s.copiesOf(v)) > 0 }
	for v, id := range s.IDs {
		if !copied(int32(v)) {
			continue
		}
		if write(int32(v), table.Row(s.Index)); v >= s.Own() {
			write(int32(v), table.Row(s.Layout.Owner(id)))
		}
	}
	s.PublishSome(table, copied, write)
}
