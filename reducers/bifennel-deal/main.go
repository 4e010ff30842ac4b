// Bifennel-deal applies the last pass's moves, and deals a batch of the favourite vertices to
// groups. A vertex of the other side is a net: it counts its neighbours in each part, and sends
// those copies to every group that has one of them. Each range's share of a hub is a net of its own.
//
//	reads:   graph, and the level's parts
//	writes:  parts, dealt
//	reports: loads
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Placing) error {
	parts := assignment.Read(t, r)
	assignment.Save(t, r, parts)
	all, copies, dealt := r.AllArcs(), links.New(t.K+1), t.Out.Table(protocol.Dealt)
	var pins []int64 // a group in the high half, and a local number
	for net, id := range r.IDs {
		if t.IsFavourite(id) {
			continue
		}
		neighbours := all.Neighbours(int32(net))
		copies.Gather(neighbours, nil, parts)
		pins = pins[:0]
		for _, u := range neighbours {
			if s.Takes(t.RunSeed, r.IDs[u]) && !r.IsHub(u) {
				pins = append(pins, int64(random.Below(random.Hash(t.Seed, r.IDs[u]), s.Groups))<<32|int64(u))
			}
		}
		slices.Sort(pins)
		for rest := pins; len(rest) > 0; {
			group := rest[0] >> 32
			count, _ := slices.BinarySearch(rest, (group+1)<<32)
			row := dealt.Row(int(group)).Key(id).Int(int64(count))
			for _, pin := range rest[:count] {
				row.Int(r.IDs[int32(pin)]).Int(int64(parts[int32(pin)]))
			}
			row.Int(int64(len(copies.Parts())))
			for _, part := range copies.Parts() {
				row.Int(int64(part)).Int(copies.To(part))
			}
			rest = rest[count:]
		}
	}
	return nil
}
