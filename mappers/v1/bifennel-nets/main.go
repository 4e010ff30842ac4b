// Bifennel-nets deals favourite vertices to shards, for bifennel-stream and
// bifennel-refine. For each vertex of the other side it counts the neighbours in
// each part, and sends those copies to every shard that has one of them. The key
// fields are a route, the vertex and a fragment number; then come the number of
// copies, the copies, and the shard's own neighbours. With 1 and 2 in part 0:
//
//	in:  7	1 2
//	out: 000000	000000000007	000000000000	1 0:2	1 2
//
// Settings: seed, k, pass, shards, first and end (the range of the favourites),
// from and to (the draws, of 100, of those that take part). Side file: parts.
package main

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/nets"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	k, first, end := int(max(t.Int("k", 2), 1)), t.Int("first", 0), t.Int("end", 0)
	d := dealer{
		out: t.Out, router: t.Router(), batch: nets.BatchOf(t),
		seed: random.Hash(t.Seed(), t.Int("pass", 0)), shards: int(max(t.Int("shards", 1), 1)),
	}
	parts, linked := side.Open(t, "parts"), links.New(k)
	var theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		if d.line.Fragment++; !p.Continued {
			d.line.Fragment = 0
		}
		if first <= p.Vertices[0] && p.Vertices[len(p.Vertices)-1] < end {
			return nil
		}
		theirs = side.Parts(t, parts, theirs, p.Targets, k)
		for i, vertex := range p.Vertices {
			if first <= vertex && vertex < end {
				continue
			}
			p.Link(linked, i, theirs)
			d.line.Net, d.line.Copies = vertex, d.line.Copies[:0]
			for _, part := range linked.Parts() {
				d.line.Copies = append(d.line.Copies, hyper.Copy{Part: part, Pins: int32(linked.To(part))})
			}
			pins, _ := p.Arcs(i)
			d.deal(pins)
		}
		return nil
	})
}

type dealer struct {
	out    *stream.Writer
	router *stream.Router
	batch  nets.Batch
	seed   uint64
	shards int

	line  nets.Line
	cards []card
}

type card struct {
	shard int
	pin   int64
}

// deal writes the line once for each shard that has one of pins.
func (d *dealer) deal(pins []int64) {
	d.cards = d.cards[:0]
	for _, pin := range pins {
		if d.batch.Has(pin) {
			d.cards = append(d.cards, card{random.Below(random.Hash(d.seed, pin), d.shards), pin})
		}
	}
	slices.SortFunc(d.cards, func(a, b card) int { return cmp.Or(a.shard-b.shard, cmp.Compare(a.pin, b.pin)) })
	for i, c := range d.cards {
		if d.line.Pins = append(d.line.Pins, c.pin); i == len(d.cards)-1 || d.cards[i+1].shard != c.shard {
			d.line.Route = d.router.Key(c.shard)
			d.line.Write(d.out)
			d.line.Pins = d.line.Pins[:0]
		}
	}
}
