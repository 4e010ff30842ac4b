package edgesteps

import (
	"encoding/binary"
	"iter"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/edgetable"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// deliver measures and writes a partition that names each edge once, in any order.
// The rows come out as from the memory engine. It takes two sorts: one brings each
// vertex's arcs together, and one takes the higher end's id to the lower end.
func deliver(r *steps.Run, edges iter.Seq[edge]) error {
	progress.Phase(r.Ctx, "writing")
	t := taskOf(r)
	d := delivery{Run: r, arcs: r.Sorter(3, 2), named: r.Sorter(4, 1)}
	defer r.Close(d.arcs)
	defer r.Close(d.named)
	r.PartitionedAt = time.Now()
	for e := range edges {
		d.arcs.Add(e.u, e.v, int64(e.part))
		d.arcs.Add(e.v, e.u, int64(e.part))
	}
	if err := r.Err(); err != nil {
		return err
	}
	tally := replication.NewTally(t.K)
	d.eachVertex(t.K, func(id []byte, e edge) {
		if tally.Arcs[e.part]++; e.v < e.u {
			d.sendID(id, e)
		}
	}, func(v int64, _ []byte, copies *replication.Copies) bool {
		tally.AddVertex(v < r.Left, len(copies.Parts))
		return true
	})
	if t.Masters == nil {
		r.Close(d.arcs)
	}
	outcome := Outcome{t.Favourite, tally.Figures()}
	r.Recall(OutcomeKey, &outcome)
	output := edgetable.Output{Edges: r.Output, Masters: t.Masters, OneSided: t.OneSided}
	return output.Write(r.Ctx, d.edgeRows, d.masterRows(t.K), r.Err)
}

type delivery struct {
	*steps.Run
	arcs  *spill.Sorter // source, target, part
	named *spill.Sorter // lower end, part, bytes left of the higher end's id, the next 8 of them
}

// ids returns a function that gives the id of each vertex asked for, in rising order.
func (d *delivery) ids() (idOf func(vertex int64) []byte, stop func()) {
	next, stop := iter.Pull2(d.IDs())
	at, id, more := int64(-1), []byte(nil), true
	return func(vertex int64) []byte {
		for more && at < vertex {
			at, id, more = next()
		}
		return id
	}, stop
}

// eachVertex calls arc for each arc of a vertex, and then done with the parts of them all.
func (d *delivery) eachVertex(k int, arc func(id []byte, e edge), done func(v int64, id []byte, copies *replication.Copies) bool) {
	idOf, stop := d.ids()
	defer stop()
	copies, vertex := replication.NewCopies(k), int64(-1)
	for row := range d.arcs.Sorted() {
		if row[0] != vertex {
			if vertex >= 0 && !done(vertex, idOf(vertex), copies) {
				return
			}
			vertex = row[0]
			copies.Set(nil)
		}
		copies.Add(int32(row[2]))
		arc(idOf(vertex), edge{vertex, row[1], int32(row[2])})
	}
	if vertex >= 0 {
		done(vertex, idOf(vertex), copies)
	}
}

const wordSize = 8

// sendID files the id of e.u under e.v, in as many rows as it needs. The sort is
// stable, so those stay together, and the edges of e.v stay in order.
func (d *delivery) sendID(id []byte, e edge) {
	for first := true; first || len(id) > 0; first = false {
		var word [wordSize]byte
		taken := copy(word[:], id)
		d.named.Add(e.v, int64(e.part), int64(len(id)), int64(binary.LittleEndian.Uint64(word[:])))
		id = id[taken:]
	}
}

func (d *delivery) edgeRows(yield func(edgetable.Edge) bool) {
	idOf, stop := d.ids()
	defer stop()
	defer d.Close(d.named) // so that its error comes before the result is final
	var right []byte
	for row := range d.named.Sorted() {
		right = binary.LittleEndian.AppendUint64(right, uint64(row[3]))
		if left := int(row[2]); left <= wordSize {
			if !yield(edgetable.Edge{Left: idOf(row[0]), Right: right[:len(right)-wordSize+left], Part: int32(row[1])}) {
				return
			}
			right = right[:0]
		}
	}
}

func (d *delivery) masterRows(k int) iter.Seq[edgetable.Vertex] {
	return func(yield func(edgetable.Vertex) bool) {
		defer d.Close(d.arcs)
		var mirrors []byte
		d.eachVertex(k, func([]byte, edge) {}, func(v int64, id []byte, copies *replication.Copies) bool {
			mirrors = copies.AppendMirrors(mirrors[:0])
			return yield(edgetable.Vertex{ID: id, IsLeft: v < d.Left, Master: copies.Parts[0], Mirrors: mirrors})
		})
	}
}
