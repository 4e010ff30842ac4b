package edgesteps

import (
	"fmt"
	"iter"
	"math"

	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/nets"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

var placeEdges = plan.Job{
	Name:     "place-edges",
	Stages:   job.Stages{Mapper: "hdrf-place", WholeFiles: true},
	Settings: []string{"seed", "k", "from", "to", "slack"},
	Files:    []string{"copies", "weights"},
}

const heldCopies = "copies"

func batchKey(batch int) string { return fmt.Sprint("batch-", batch) }

// StreamEdges is HDRF. Each job places one batch of the edges, and knows the copies
// that the batches before it have made.
func StreamEdges() []plan.Step {
	return []plan.Step{steps.While("stream-edges", EdgePasses, nextBatch, placeEdges), steps.Step("write-streamed", writeStreamed)}
}

func nextBatch(r *steps.Run) (bool, error) {
	if r.Round > 0 {
		r.Held[batchKey(r.Round-1)] = r.Outputs[placeEdges.Name]
	}
	if r.Round == EdgePasses {
		delete(r.Held, heldCopies)
		return false, nil
	}
	r.Held[heldCopies] = addCopies(r)
	r.Order(r.Level().Graph, "streaming, pass %d of %d", r.Round+1, EdgePasses)
	r.Ship("copies", r.Held[heldCopies])
	r.Ship("weights", r.Level().Weights)
	edgePasses[r.Round].order(r)
	r.Set("slack", int64(1000*min(r.Options.Imbalance, float64(r.Options.K))))
	return true, nil
}

// placedIn yields the edges of one batch, in no fixed order.
func placedIn(r *steps.Run, batch int) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for in := range r.Lines(r.Held[batchKey(batch)]) {
			for u := in.Natural(); in.More(); {
				v := in.Natural()
				if in.Skip(':'); !yield(edge{u, v, int32(in.Below(int64(r.Options.K)))}) {
					return
				}
			}
		}
	}
}

// addCopies returns the bitmaps of each vertex's parts, with the last batch added.
func addCopies(r *steps.Run) string {
	added := r.Sorter(2, 1)
	defer r.Close(added)
	words, largest := nets.BitmapShape(r.Options.K)
	row := make([]int64, words)
	load := func(int64) { clear(row) }
	if r.Round > 0 {
		old := r.Scan(r.Held[heldCopies])
		load = func(v int64) { old.Row(v, row) }
		for e := range placedIn(r, r.Round-1) {
			added.Add(e.u, int64(e.part))
			added.Add(e.v, int64(e.part))
		}
	}
	return r.WriteArray("copies", words, largest, func(out *array.Writer) {
		writeUpTo := func(vertex int64) {
			for out.Rows() < min(vertex, r.Level().Vertices) {
				if out.Add(row...); out.Rows() < r.Level().Vertices {
					load(out.Rows())
				}
			}
		}
		load(0)
		for added := range added.Sorted() {
			writeUpTo(added[0])
			row[added[1]/nets.BitsPerWord] |= 1 << (added[1] % nets.BitsPerWord)
		}
		writeUpTo(math.MaxInt64)
	})
}

// writeStreamed sends the edges through a gate, in an order that does not depend on
// the engine.
func writeStreamed(r *steps.Run) error {
	sorted := r.Sorter(3, 2)
	defer r.Close(sorted)
	for batch := range EdgePasses {
		for e := range placedIn(r, batch) {
			sorted.Add(e.u, e.v, int64(e.part))
		}
	}
	edges := r.Level().Edges
	gate := vertexcut.NewAdmission(r.Options.K, taskOf(r).Limit(edges), edges)
	return deliver(r, func(yield func(edge) bool) {
		for row := range sorted.Sorted() {
			if !yield(edge{row[0], row[1], gate.Admit(int32(row[2]), 1)}) {
				return
			}
		}
		r.Close(sorted) // so that its error comes before the result is final
	})
}
