package plans

import (
	"cmp"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func dishapPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "dishap", Honours: []string{"sizes", "linkage"}, Effort: Effort{Jobs: 16, JobsPerLevel: 6, Passes: 20},
		Plan: steps.Partitioning("dishap", nil,
			steps.While("rate-edges", 2, nextRating, similarityJob.Step()),
			steps.Coarsen(affinityClustering),
			steps.While("lay-out-sequence", steps.MostLevels+1, nextPositions, positionJob.Step()),
			steps.Rebalance(),
			steps.While("swap-rounds", dishap.MostRounds+1, nextBids, bidJob.Step(), steps.If("swap-slices", orderSwaps, swapJob.Step())),
		),
	}
}

var (
	similarityJob = steps.Job{Name: "similarity", Reducer: "dishap-similarity", Reads: []string{protocol.Graph, protocol.Sketches}}
	positionJob   = steps.Job{
		Name: "position", Reducer: "dishap-position", Reads: steps.OnRanges(protocol.Labels, protocol.Positions, protocol.Members), Writes: []string{protocol.Positions},
	}
	bidJob  = steps.Job{Name: "bid", Reducer: "dishap-deal", Reads: steps.OnParts(protocol.Slices), Writes: []string{protocol.Parts, protocol.Dealt}}
	swapJob = steps.Job{Name: "swap", Reducer: "dishap-swap", Reads: []string{protocol.Dealt}, Writes: []string{protocol.Moves}}
)

// nextRating exchanges the sketches, and then puts the graph of similarities in the input's
// place until the sequence is laid out.
func nextRating(r *steps.Run) (bool, error) {
	j, level := similarityJob, r.Level()
	switch r.Round {
	case 0:
		j.Writes, r.Held[protocol.Graph] = []string{protocol.Sketches}, level.Tables[protocol.Graph]
	case 1:
		j.Writes = []string{protocol.Graph}
	default:
		r.Forget(protocol.Sketches)
		return false, nil
	}
	r.Order(j, protocol.Rating{Publish: r.Round == 0, MeanWeight: float64(max(level.ArcWeight, 1)) / float64(max(2*level.Edges, 1))}, "rating similarity")
	return true, nil
}

func linkageName(r *steps.Run) string { return cmp.Or(r.Options.Linkage, "single") }

// affinityRules are those of the current level. A level costs jobs, so the cap rises twice as often as in memory.
func affinityRules(r *steps.Run) dishap.Level {
	linkage, err := dishap.LinkageNamed(r.Options.Linkage)
	r.Fail(err)
	rules := dishap.FirstLevel(linkage, r.Levels[0].Vertices, r.Totals[0], r.Options.Seed)
	for range 2*r.Depth() + 1 {
		rules = rules.Next(r.Totals[0])
	}
	return rules
}

// affinityClustering follows picks across two borders between ranges, and so takes three jobs.
var affinityClustering = steps.Clustering{
	Job: steps.LabelJob("dishap-label", protocol.Picks, protocol.GhostScores), MostRounds: 3, Linkage: linkageName,
	Settle: func(r *steps.Run, s *protocol.Labelling) {
		s.Linkage, s.Cap, s.Last = linkageName(r), affinityRules(r).Cap, s.Last || r.Level().Crossing == 0
	},
}

// nextPositions finishes the hierarchy on the driver, and then hands positions down a level a job.
func nextPositions(r *steps.Run) (bool, error) {
	switch {
	case r.Round == 0:
		top := r.LoadLevel(1)
		positions, err := dishap.Sequence(r.Unwatched(), top.Graph, affinityRules(r), parallel.Threads(r.Options.Threads))
		if r.Fail(err); r.Err() == nil {
			steps.Assign(r, top.IDs, positions)
		}
	case r.Has(protocol.Slices):
		r.Level().Tables[protocol.Graph] = r.Held[protocol.Graph]
		delete(r.Held, protocol.Graph)
		return false, nil
	default:
		r.Assigned = ""
		r.Descend(protocol.Positions)
	}
	j := positionJob
	if r.Depth() == 0 {
		j.Writes = []string{protocol.Parts, protocol.GhostParts, protocol.Slices}
	}
	r.Order(j, protocol.Sequencing{Input: r.Depth() == 0, Total: r.Totals[0], Slices: swapping(r).Slices, Limits: r.Limits[0]}, "laying out level %d", r.Depth())
	return true, nil
}

// swapping makes the average pair of slices, and the average group of pairs, fit a task.
func swapping(r *steps.Run) protocol.Swapping {
	input := &r.Levels[0]
	tasks := int64(math.Ceil(r.Share(r.TaskMemory, input)))
	return protocol.Swapping{Groups: int(tasks), Slices: dishap.Slices(input.Vertices, int64(r.Options.K), input.Vertices/tasks+1)}
}

// rounds is what the loop of swaps remembers.
type rounds struct {
	History dishap.History
	Over    bool
}

func recallRounds(r *steps.Run) *rounds {
	var memory rounds
	r.Recall("rounds", &memory)
	return &memory
}

func nextBids(r *steps.Run) (bool, error) {
	memory := recallRounds(r)
	if r.Forget(protocol.Dealt); memory.Over {
		memory.History.Report(r.Ctx, r.Decimals)
		return false, nil
	}
	r.Order(bidJob, swapping(r), "swapping vertices, round %d", r.Round+1)
	return true, nil
}

// orderSwaps learns from the bids the cut of the last round, which is dropped if it was no lower.
func orderSwaps(r *steps.Run) bool {
	memory := recallRounds(r)
	if !memory.History.Record(r.Tally().TotalCut()) {
		r.RestoreCheckpoint()
		memory.Over = true
	} else if r.SaveCheckpoint(); memory.History.Settled() {
		memory.Over = true
	} else {
		s := swapping(r)
		s.Room = r.Slack().Room
		r.Order(swapJob, s, "swapping vertices, round %d", len(memory.History))
		r.SendTo(s.Groups)
	}
	return !memory.Over
}
