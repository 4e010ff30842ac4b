// Shard-halo takes every part's halo one hop further. For each vertex that a part
// reached on the last hop, or owns if this is the first, it lists the neighbours
// outside that part, each once. With 7 and 8 in part 0, and 9 in part 1:
//
//	in:  7	8 9
//	out: 9	0
//
// Setting: hop (from 1). Side files: parts (by vertex), and halo (rows of a
// vertex, a part and the hop that reached it, sorted).
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	hop, parts, halo := t.Int("hop", 1), side.Open(t, "parts"), side.ScanLists(t, "halo")
	reached := spill.NewSorter(2, 2, side.Budget(t).Buffer(4), "")
	t.AtEnd(reached.Close)
	// Most pairs come many times over. Remembering recent ones spares the sorter those.
	recent := slices.Repeat([][2]int64{{-1, -1}}, 1<<18)
	var own, theirs []int64
	err := piece.Each(t, func(p *piece.Piece) error {
		own, theirs = parts.Gather(own, p.Vertices, 0), parts.Gather(theirs, p.Targets, 0)
		spread := func(i int, part int64) {
			for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
				pair := [2]int64{p.Targets[arc], part}
				if slot := &recent[random.Below(random.Hash(uint64(part), pair[0]), len(recent))]; theirs[arc] != part && *slot != pair {
					*slot = pair
					reached.Add(pair[:]...)
				}
			}
		}
		for i, v := range p.Vertices {
			if hop == 1 {
				spread(i, own[i])
			}
			for row := range halo.Of(v) {
				if halo.At(row, 2) == hop-1 {
					spread(i, halo.At(row, 1))
				}
			}
		}
		return nil
	})
	last := [2]int64{-1, -1}
	for row := range reached.Sorted() {
		if pair := [2]int64(row); pair != last {
			last = pair
			t.Out.Int(pair[0]).Tab().Int(pair[1]).End()
		}
	}
	return err
}
