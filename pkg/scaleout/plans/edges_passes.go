package plans

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// Tasks cannot see each other's choices within a pass. So a stream starts with a small
// batch, which gives the parts their first shape, and its batches grow. BiFennel then
// streams everything again, to mend what tasks chose at cross purposes.
var (
	streamPasses = []protocol.Placing{{To: 4}, {From: 4, To: 20}, {From: 20, To: 55}, {From: 55, To: 100}, {To: 100}, {To: 100}}
	refinePasses = []protocol.Placing{
		{To: 100, LeaveChance: 0.7}, {To: 100, LeaveChance: 0.55}, {To: 100, LeaveChance: 0.4}, {To: 100, LeaveChance: 0.25}, {To: 100, LeaveChance: 0.1},
	}
	// edgeBatches holds where each of HDRF's batches ends.
	edgeBatches = []int{1, 3, 7, 15, 28, 46, 70, 100}
)

var (
	awetoJob = steps.Job{Name: "send-favourites", Reducer: "aweto-send", Reads: steps.OnParts(), Writes: []string{protocol.Parts}}
	netsJob  = steps.Job{Name: "deal-nets", Reducer: "bifennel-deal", Reads: steps.OnParts(), Writes: []string{protocol.Parts, protocol.Dealt}}
	placeJob = steps.Job{Name: "place", Reducer: "bifennel-place", Reads: []string{protocol.Dealt}, Writes: []string{protocol.Moves}}
	batchJob = steps.Job{
		Name: "stream-batch", Reducer: "hdrf-stream",
		Reads: []string{protocol.Graph, protocol.GhostDegrees, protocol.ArcParts, protocol.Copies}, Writes: []string{protocol.ArcParts, protocol.Copies},
	}
)

// placeFavourites takes two jobs a pass: one counts the copies, and one places the favourites.
func placeFavourites(name, phase string, passes []protocol.Placing) plan.Loop {
	settings := func(r *steps.Run) protocol.Placing {
		s := passes[r.Round]
		s.Groups, s.Limit = max(int(math.Ceil(r.Share(r.TaskMemory, r.Level()))), r.Reducers), r.Limits[0][0]
		return s
	}
	return steps.While(name, len(passes), func(r *steps.Run) (bool, error) {
		if r.Forget(protocol.Dealt); r.Round < len(passes) {
			r.Order(netsJob, settings(r), "%s, pass %d of %d", phase, r.Round+1, len(passes))
		}
		return r.Round < len(passes), nil
	}, netsJob.Step(), steps.Step("order-"+name, func(r *steps.Run) error {
		s := settings(r)
		s.Room = r.Slack().Room[0]
		r.Order(placeJob, s, "%s, pass %d of %d", phase, r.Round+1, len(passes))
		r.SendTo(s.Groups)
		return nil
	}), placeJob.Step())
}

// streamEdges is HDRF. Each job places one batch of the edges.
func streamEdges() plan.Loop {
	return steps.While("stream-edges", len(edgeBatches), func(r *steps.Run) (bool, error) {
		if r.Round == len(edgeBatches) {
			r.Forget(protocol.Copies)
			return false, nil
		}
		s := protocol.Placing{To: edgeBatches[r.Round], Imbalance: r.Options.Imbalance}
		if r.Round > 0 {
			s.From = edgeBatches[r.Round-1]
		}
		r.Order(batchJob, s, "streaming, pass %d of %d", r.Round+1, len(edgeBatches))
		return true, nil
	}, batchJob.Step())
}
