// Bifennel-place places a group's favourite vertices: as BiFennel does, where most of their
// neighbours have a copy, or else by moving them to where they need fewer copies. It counts the
// pins of other groups too, which stand still, and keeps to its share of the parts' room.
//
//	reads:  dealt
//	writes: moves
package main

import (
	_ "embed"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
	"github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
)

//go:embed main.go
var source string

func main() { stage.Reducer(source, run) }

func run(t *stage.Task, s protocol.Placing) error {
	// A group that does not fit the task is placed in turns, each with its share of the room.
	var nets, entries int64
	for rows := t.In.Table(protocol.Dealt); rows.Next(); nets++ {
		readNet(rows, func(int64, int32) { entries++ }, func(hyper.Copy) { entries++ })
	}
	turns := int(math.Ceil(t.Budget.Share(nets/2, entries, false)))
	for turn := range turns {
		b := readBatch(t, func(pin int64) bool { return random.Below(random.Hash(^t.Seed, pin), turns) == turn })
		if b.pins.Len() == 0 || t.In.Err() != nil {
			continue
		}
		p := b.placement(t.K, s, int64(s.Groups*turns))
		if s.LeaveChance > 0 {
			hyper.NewRefiner(p, 1).Improve(t.Ctx, s.LeaveChance)
		} else {
			p.Restream()
			p.Stream(t.Ctx, nil)
		}
		b.sendMoves(t, p)
	}
	return nil
}

func readNet(row *block.Reader, pin func(id int64, part int32), copied func(hyper.Copy)) (id int64) {
	id = row.Key()
	for range row.Int() {
		pin(row.Int(), int32(row.Int()))
	}
	for range row.Int() {
		copied(hyper.Copy{Part: int32(row.Int()), Pins: int32(row.Int())})
	}
	return id
}

// A batch is some favourite vertices, which are the nodes, with all their nets.
type batch struct {
	nodes  ident.Numbering
	parts  []int32
	nets   []int64
	pins   hyper.Lists // by net
	copies []netCopy
}

type netCopy struct {
	net int32
	hyper.Copy
}

func readBatch(t *stage.Task, takes func(pin int64) bool) *batch {
	b := &batch{pins: hyper.Lists{Offsets: []int64{0}}}
	used := func() bool { return int64(len(b.pins.Items)) > b.pins.Offsets[b.pins.Len()] }
	for rows := t.In.Table(protocol.Dealt); rows.Next(); {
		net := readNet(rows, func(pin int64, part int32) {
			if !takes(pin) {
				return
			}
			if b.pins.Items = append(b.pins.Items, b.nodes.Of(pin)); len(b.parts) < len(b.nodes.Values) {
				b.parts = append(b.parts, part)
			}
		}, func(c hyper.Copy) {
			if used() && int(c.Part) < t.K {
				b.copies = append(b.copies, netCopy{int32(len(b.nets)), c})
			}
		})
		if used() {
			b.nets, b.pins.Offsets = append(b.nets, net), append(b.pins.Offsets, int64(len(b.pins.Items)))
		}
	}
	return b
}

// placement has the whole graph's loads and limit over the number of sharers, so that all
// of them together keep the limit.
func (b *batch) placement(k int, s protocol.Placing, sharers int64) *hyper.Placement {
	h := hyper.New(b.pins.Transposed(len(b.parts)), b.pins.Len())
	for _, c := range b.copies {
		h.Sizes[c.net]++ // a bound on the net's copies is all that Sizes must be
	}
	p := hyper.NewPlacement(h, k, s.Limit/sharers, nil)
	// The copies and the room count the batch's own nodes already.
	for v, part := range b.parts {
		if int(part) < k {
			p.Parts[v] = part
		}
	}
	for _, c := range b.copies {
		p.AddPins(c.net, c.Part, c.Pins)
	}
	for part, room := range s.Room {
		p.SetLoad(int32(part), p.Limit-room/sharers)
	}
	return p
}

// sendMoves tells each moved node's range, and those of its nets.
func (b *batch) sendMoves(t *stage.Task, p *hyper.Placement) {
	moves := t.Out.Table(protocol.Moves)
	for v, part := range p.Parts {
		if part == hyper.Unplaced || part == b.parts[v] {
			continue
		}
		subproblem.SendMove(moves, &t.Layout, b.nodes.Values[v], part, func(yield func(int64) bool) {
			for _, net := range p.Nets.Of(int32(v)) {
				yield(b.nets[net])
			}
		})
	}
}
