package ranges

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

// An Arc is one end's view of an edge, on its way to that end's range. One from a vertex
// to itself only says that the vertex exists.
type Arc struct {
	From, To int64
	// Backward marks an edge that the input gave from To to From.
	Backward bool
	Weight   int64
}

// Write adds the arc as a row.
func (a Arc) Write(row *block.Writer) {
	weight := a.Weight << 1
	if a.Backward {
		weight++
	}
	row.Key(a.From).Signed(a.To - a.From).Int(weight)
}

// ReadArc takes such a row.
func ReadArc(row *block.Reader) Arc {
	from := row.Key()
	to, weight := from+row.Signed(), uint64(row.Int())
	return Arc{from, to, weight&1 == 1, int64(weight >> 1)}
}

// An ArcSender sends arcs to the ranges that store them.
type ArcSender struct {
	layout   *Layout
	table    *block.Table
	declared map[int64]bool // hubs
}

// NewArcSender sends rows of table.
func NewArcSender(layout *Layout, table *block.Table) *ArcSender {
	return &ArcSender{layout, table, map[int64]bool{}}
}

// Send sends one arc. In place of those that a hub does not store, it declares the hub.
func (s *ArcSender) Send(arc Arc) {
	if !s.layout.Stores(arc.From, arc.To) {
		if s.declared[arc.From] {
			return
		}
		s.declared[arc.From], arc.To = true, arc.From
	}
	arc.Write(s.table.Row(s.layout.Owner(arc.From)))
}

// Merging says how the arcs between two vertices become one.
type Merging struct {
	Weighted bool
	// Mirrored is that of graph.Repairs.Merge. Directed keeps an edge at its source alone.
	Mirrored, Directed bool
	// Join merges the weights of repeats. Nil adds them.
	Join func(a, b int64) int64
}

// A Builder makes a Range of arcs in any order and with any number of repeats.
type Builder struct {
	Merging
	Range
	// Arcs and Repairs count each edge twice over all ranges.
	Arcs    int64
	Repairs graph.Repairs
}

// Build reads the rows of arcs twice, and sorts them within memory.
func (b *Builder) Build(arcs func() *block.Reader, memory int64) error {
	var seen ident.Numbering
	for _, hub := range b.Layout.Hubs {
		seen.Of(hub)
	}
	var count int
	eachBatch(arcs(), func(batch *arcBatch) {
		seen.OfAll(batch.numbers, batch.ends)
		count += len(batch.weights)
	})
	ranks, locals, own := b.number(seen.Values)

	// A key is the source's local number, the rank of the target's id, and the direction.
	shift, width := bits.Len(uint(len(ranks)))+1, 1
	if b.Weighted {
		width++
	}
	sorted, row := spill.NewSorter(width, 1, memory, ""), make([]int64, width)
	sorted.Expect(count)
	var ranked []int32
	eachBatch(arcs(), func(batch *arcBatch) {
		seen.FindAll(batch.numbers, batch.ends)
		ranked = ident.Gather(ranked[:0], ranks, batch.numbers)
		for i, weight := range batch.weights {
			if from, to := ranked[2*i], ranked[2*i+1]; from != to {
				row[width-1] = weight >> 1
				row[0] = int64(locals.of(from))<<shift | int64(to)<<1 | weight&1
				sorted.Add(row...)
			}
		}
	})
	b.Graph = &graph.Graph{Offsets: make([]int64, own+1), Targets: make([]int32, 0, min(int64(count), memory/4))}
	b.markHubs()
	b.merge(sorted, func(pair int64) (from, to int32) {
		return int32(pair >> (shift - 1)), locals.of(int32(pair & (1<<(shift-1) - 1)))
	})
	for v := range own {
		b.Graph.Offsets[v+1] += b.Graph.Offsets[v]
	}
	return sorted.Close()
}

// An arcBatch is some arcs, whose ends are looked up together.
type arcBatch struct {
	ends    []int64
	numbers []int32
	weights []int64 // doubled, and plus 1 if the arc is backward
}

func eachBatch(rows *block.Reader, visit func(*arcBatch)) {
	const size = 1024
	batch := arcBatch{numbers: make([]int32, 2*size)}
	for rows.Next() {
		batch.ends, batch.weights = batch.ends[:0], batch.weights[:0]
		for len(batch.weights) < size && rows.Next() {
			from := rows.Key()
			batch.ends = append(batch.ends, from, from+rows.Signed())
			batch.weights = append(batch.weights, rows.Int())
		}
		batch.numbers = batch.numbers[:len(batch.ends)]
		visit(&batch)
	}
}

// localNumbers turns the rank of an id into its local number: the own vertices follow
// those ghosts that lie below them.
type localNumbers struct{ below, own int32 }

func (l localNumbers) of(rank int32) int32 {
	isBelow, isAbove := (rank-l.below)>>31, (l.below+l.own-1-rank)>>31 // all bits, or none
	return rank + l.own&isBelow - l.below&^(isBelow|isAbove)
}

// number fills in IDs, and returns the rank of each of ids.
func (b *Builder) number(ids []int64) (ranks []int32, locals localNumbers, own int) {
	byID := spill.NewSorter(2, 1, 32*int64(len(ids)), "") // it never spills
	byID.Expect(len(ids))
	for number, id := range ids {
		byID.Add(id, int64(number))
		if owner := b.Layout.Owner(id); owner == b.Index {
			locals.own++
		} else if owner < b.Index {
			locals.below++
		}
	}
	b.IDs, ranks = make([]int64, len(ids)), make([]int32, len(ids))
	var rank int32
	for row := range byID.Sorted() {
		b.IDs[locals.of(rank)], ranks[row[1]] = row[0], rank
		rank++
	}
	return ranks, locals, int(locals.own)
}

func (b *Builder) merge(sorted *spill.Sorter, ends func(pair int64) (from, to int32)) {
	pair, listings := int64(-1), [2]graph.Listing{}
	finish := func() {
		if pair >= 0 {
			from, to := ends(pair)
			b.add(from, to, listings)
		}
	}
	for row := range sorted.Sorted() {
		if row[0]>>1 != pair {
			finish()
			pair, listings = row[0]>>1, [2]graph.Listing{}
		}
		listing, weight := &listings[row[0]&1], row[len(row)-1]
		if listing.Count++; listing.Count > 1 && b.Join != nil {
			listing.Weight = b.Join(listing.Weight, weight)
		} else {
			listing.Weight += weight
		}
	}
	finish()
}

func (b *Builder) add(from, to int32, listings [2]graph.Listing) {
	weight := b.Repairs.Merge(listings[0], listings[1], b.Mirrored)
	if b.Arcs++; b.IsHub(to) && !b.IsHub(from) { // the hub's end is stored nowhere
		b.Repairs.Merge(listings[0], listings[1], b.Mirrored)
		b.Arcs++
	}
	if b.Directed {
		if weight = listings[0].Weight; listings[0].Count == 0 {
			return
		}
	}
	if b.Graph.Targets = append(b.Graph.Targets, to); b.Weighted {
		b.Graph.EdgeWeights = append(b.Graph.EdgeWeights, weight)
	}
	b.Graph.Offsets[from+1]++
}

// EdgeRank orders edges by falling weight, and ties by a hash that both ends share.
func EdgeRank(from, to, weight int64) [2]int64 {
	const ties = 1 << 22
	return [2]int64{-weight, int64(random.Hash(uint64(min(from, to)), max(from, to)) % ties)}
}

// Heaviest is the range with no more than that many of its Edges, and no other arcs.
func (r *Range) Heaviest(count int) *Range {
	rank := func(v int32, arc int64) [2]int64 {
		return EdgeRank(r.IDs[v], r.IDs[r.Graph.Targets[arc]], graph.Weights(r.Graph.EdgeWeights).At(int(arc)))
	}
	ranked := spill.NewSorter(3, 2, 48*int64(len(r.Graph.Targets)), "") // it never spills
	for v, arc := range r.Edges() {
		order := rank(v, arc)
		ranked.Add(order[0], order[1], arc)
	}
	kept, locals := make([]bool, len(r.Graph.Targets)), make([]int32, len(r.IDs))
	for row := range ranked.Sorted() {
		if count--; count < 0 {
			break
		}
		kept[row[2]], locals[r.Graph.Targets[row[2]]] = true, 1
	}
	thin := &Range{Layout: r.Layout, Index: r.Index, IDs: slices.Clone(r.IDs[:r.Own()])}
	for u, used := range locals {
		if locals[u] = int32(u); u >= r.Own() && used == 1 {
			locals[u], thin.IDs = int32(len(thin.IDs)), append(thin.IDs, r.IDs[u])
		}
	}
	thin.Graph = Collect(r.Own(), true, func(add func(from, to int32, weight int64)) {
		for v, arc := range r.Edges() {
			if kept[arc] {
				add(v, locals[r.Graph.Targets[arc]], graph.Weights(r.Graph.EdgeWeights).At(int(arc)))
			}
		}
	})
	return thin
}
