package plans

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"time"

	"github.com/sunder-graph/sunder/pkg/graphio/edgetable"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgeparts"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func edgePlans() (entries []Entry) {
	add := func(algorithm string, effort Effort, own ...plan.Step) {
		ghosts := []string{protocol.GhostNames}
		if algorithm == vertexcut.HDRF {
			ghosts = append(ghosts, protocol.GhostDegrees)
		}
		entries = append(entries, Entry{Command: "partition-edges", Algorithm: algorithm, Effort: effort, Plan: plan.Plan{Name: "edges-" + algorithm, Steps: slices.Concat(
			steps.Read(ghosts...),
			[]plan.Step{steps.While("edges-beyond-driver", 1, placeEdgesIfSmall, append(own, settleEdges())...)},
			writeEdges(),
		)}})
	}
	for _, algorithm := range []string{vertexcut.BiCut, vertexcut.Grid, vertexcut.Hash} {
		add(algorithm, Effort{Jobs: 1, Passes: 1})
	}
	add(vertexcut.HDRF, Effort{Jobs: len(edgeBatches) + 2, Passes: 6}, streamEdges())
	add(vertexcut.Aweto, Effort{Jobs: 3, Passes: 2}, awetoJob.After(func(r *steps.Run) error {
		r.Order(awetoJob, nil, "placing the favourites")
		return nil
	})...)
	add(vertexcut.BiFennel, Effort{Jobs: 2*len(streamPasses) + 1, Passes: 6}, placeFavourites("stream", "streaming", streamPasses))

	// A cut with few edges between the parts needs few copies too, so the shared
	// coarsening gives refined its start.
	add(vertexcut.Refined, Effort{Jobs: 2*len(refinePasses) + 1, JobsPerLevel: 5, Passes: 12}, cutCoarsened(labelPropagation, func(r *steps.Run) error {
		return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
			return multilevel.Attempt(ctx, p, multilevel.Default)
		})
	}, placeFavourites("lower-copies", "refining", refinePasses))...)
	return entries
}

// An edgeRequest is what the user asked beyond a steps.Request. It travels as its Extra.
type edgeRequest struct {
	vertexcut.Options
	Masters *table.Destination
}

// AskEdges completes a request for a plan of partition-edges. masters may be nil.
func AskEdges(request *steps.Request, options vertexcut.Options, masters *table.Destination) (err error) {
	if !options.OneSided {
		request.Reading = steps.TwoSided
	}
	request.Options.K, request.Options.Imbalance = options.K, options.Imbalance
	request.Extra, err = json.Marshal(edgeRequest{options, masters})
	return err
}

// edgeRequestOf has its options settled.
func edgeRequestOf(r *steps.Run) (asked edgeRequest) {
	r.Fail(json.Unmarshal(r.Extra, &asked))
	asked.Threads = r.Options.Threads
	r.Fail(asked.Settle(r.Levels[0].Edges, r.Sides[0], r.Sides[1]))
	return asked
}

// EdgesKey is where in State.Own such a plan leaves its EdgeOutcome.
const EdgesKey = "edges"

// An EdgeOutcome is what the summary needs.
type EdgeOutcome struct {
	Favourite string
	Figures   replication.Figures
}

func placeEdgesIfSmall(r *steps.Run) (tooLarge bool, err error) {
	asked, edges := edgeRequestOf(r), r.Level().Edges
	if r.Totals = []int64{edges, 2 * edges}; r.Round > 0 || r.Err() != nil {
		return false, r.Err()
	}
	if !r.Fits() {
		r.Limits = balance.Loads{slices.Repeat([]int64{asked.Limit(edges)}, asked.K)}
		if asked.Favourite == vertexcut.Left && !asked.Hashes() {
			r.Favourites = &[2]int64{0, ident.FirstRight - 1}
		} else if asked.Favourite == vertexcut.Right && !asked.Hashes() {
			r.Favourites = &[2]int64{ident.FirstRight, math.MaxInt64}
		}
		return true, nil
	}
	top, left := r.LoadLevel(0), 0
	if !asked.OneSided {
		left, _ = slices.BinarySearch(top.IDs, ident.FirstRight)
	}
	if err := r.Err(); err != nil {
		return false, err
	}
	result, err := vertexcut.Partition(r.Ctx, top.Graph, left, asked.Options)
	if err != nil {
		return false, err
	}
	r.Level().Tables[protocol.EdgeParts] = r.WriteTables(func(out *block.Outbox) {
		sender, g := edgeparts.NewSender(&r.Level().Layout, out), top.Graph
		for u := range int32(g.Vertices()) {
			for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
				if v := g.Targets[arc]; u < v {
					sender.Send(top.IDs[u], top.IDs[v], result.Parts[arc])
				}
			}
		}
		sender.Flush()
	})
	return false, nil
}

var writeEdgesJob = steps.Job{Name: "write-edges", Reducer: "edges-write", Reads: []string{protocol.Graph, protocol.Names, protocol.GhostNames, protocol.EdgeParts}}

func writeEdges() []plan.Step {
	return append(writeEdgesJob.After(func(r *steps.Run) error {
		asked := edgeRequestOf(r)
		s := protocol.Writing{Result: r.NewResult(r.Output), TwoSided: !asked.OneSided}
		if r.PartitionedAt = time.Now(); asked.Masters != nil {
			s.Masters = new(r.NewResult(*asked.Masters))
		}
		r.Order(writeEdgesJob, s, "writing")
		return nil
	}), steps.Step("deliver-edges", func(r *steps.Run) error {
		asked, counts := edgeRequestOf(r), replication.NewTally(r.Options.K)
		counts.AddFlat(r.Last.Sum(protocol.Replication))
		r.Recall(EdgesKey, &EdgeOutcome{asked.Favourite, counts.Figures()})
		return r.Deliver(r.Output, edgetable.EdgeColumns, func() error {
			if asked.Masters == nil {
				return nil
			}
			return r.Deliver(*asked.Masters, edgetable.MasterColumns(asked.OneSided), nil)
		})
	}))
}
