package nets

import (
	"bytes"

	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

// EachShard reads a reducer's Lines. It lets place move the nodes of each shard, and
// writes "vertex<TAB>part" for those that end in a new part.
//
// The placement counts the pins of other shards too, which stand still. Its loads and
// its limit are the whole graph's over the number of shards, so that all shards
// together keep the limit.
func EachShard(t *stream.Task, place func(*hyper.Placement)) error {
	s := shard{
		task: t, k: int(max(t.Int("k", 2), 1)), pins: hyper.Lists{Offsets: []int64{0}},
		parts: side.Open(t, "parts"), weights: side.Open(t, "weights"), room: side.Scan(t, "room"),
	}
	var line Line
	var route []byte
	for t.In.Next() {
		if line.read(t.In, s.k); !bytes.Equal(line.Route, route) {
			s.finish(place)
			route = append(route[:0], line.Route...)
		}
		s.add(&line)
	}
	if t.In.Err() == nil {
		s.finish(place)
	}
	return nil
}

type shard struct {
	task                 *stream.Task
	k                    int
	parts, weights, room *array.File

	nodes  ident.Numbering
	pins   hyper.Lists // by net
	copies []netCopy
}

type netCopy struct {
	net int32
	hyper.Copy
}

// add takes in a net. Once the budget is full it leaves nets out, which can only
// make the choices poorer.
func (s *shard) add(line *Line) {
	vertices, arcs := len(s.nodes.Values)+s.pins.Len(), len(s.pins.Items)+len(s.copies)/2
	if arcs > 0 && side.Budget(s.task).Share(int64(vertices/2), int64(arcs), false) > 1 {
		return
	}
	for _, c := range line.Copies {
		s.copies = append(s.copies, netCopy{int32(s.pins.Len()), c})
	}
	for _, pin := range line.Pins {
		s.pins.Items = append(s.pins.Items, s.nodes.Of(pin))
	}
	s.pins.Offsets = append(s.pins.Offsets, int64(len(s.pins.Items)))
}

func (s *shard) finish(place func(*hyper.Placement)) {
	if s.pins.Len() == 0 {
		return
	}
	vertices := s.nodes.Values
	before := side.Parts(s.task, s.parts, nil, vertices, s.k)
	p := s.placement(before)
	place(p)
	for v, part := range p.Parts {
		if part != hyper.Unplaced && int64(part) != before[v] {
			s.task.Out.Int(vertices[v]).Tab().Int(int64(part)).End()
		}
	}
	s.nodes.Reset()
	s.pins.Offsets, s.pins.Items, s.copies = s.pins.Offsets[:1], s.pins.Items[:0], s.copies[:0]
}

func (s *shard) placement(parts []int64) *hyper.Placement {
	h := hyper.New(s.pins.Transposed(len(parts)), s.pins.Len())
	h.Weights = s.weights.Gather(h.Weights, s.nodes.Values, 0)
	for _, c := range s.copies {
		h.Sizes[c.net]++ // a bound on the net's copies is all that Sizes must be
	}
	limit, shards := s.task.Int("limit", 0), max(s.task.Int("shards", 1), 1)
	p := hyper.NewPlacement(h, s.k, limit/shards, nil)
	// The lines' copies and the side file's room count the shard's own nodes already.
	for v, part := range parts {
		p.Parts[v] = int32(part)
	}
	for _, c := range s.copies {
		p.AddPins(c.net, c.Part, c.Pins)
	}
	for part := range int32(s.k) {
		p.SetLoad(part, p.Limit-s.room.At(int64(part), 0)/shards)
	}
	return p
}
