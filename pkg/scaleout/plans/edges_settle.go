package plans

import (
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

var settleJob = steps.Job{Name: "settle", Reducer: "edges-settle", Reads: steps.OnParts(protocol.ArcParts), Writes: []string{protocol.EdgeParts}}

// settleEdges gives every edge its part. If that leaves a part too full or empty, a second
// job keeps to quotas that add up to the limit.
func settleEdges() plan.Loop {
	return steps.While("settle-edges", 2, func(r *steps.Run) (bool, error) {
		asked, s := edgeRequestOf(r), protocol.Settling{}
		if asked.Hashes() {
			s.Algorithm, s.Favourite = asked.Algorithm, asked.Favourite
		}
		if r.Round > 0 {
			if s.Quotas = quotas(r.Last.Lists(protocol.EdgeLoads), r.Limits[0][0]); len(s.Quotas) == 0 || asked.Hashes() {
				return false, nil
			}
		}
		if r.Round == 2 {
			return false, errors.New("the ranges have not kept to their quotas of edges")
		}
		r.Order(settleJob, s, "giving each edge its part")
		return true, nil
	}, settleJob.Step())
}

// quotas takes rows of a range's number, its edges in each part, and those without one. It takes
// each part's excess from as few ranges as it can, and shares all the room among those.
func quotas(rows [][]int64, limit int64) map[int]protocol.Quota {
	k := len(rows[0]) - 2
	totals, found := make([]int64, k+1), map[int]protocol.Quota{}
	for _, row := range rows {
		for part, load := range row[1:] {
			totals[part] += load
		}
	}
	fills := fillEmptyParts(rows, totals)
	needs := make([]int64, len(rows))
	for i, row := range rows {
		loads := row[1:]
		needs[i] = loads[k]
		for part, load := range loads[:k] {
			given := min(load, max(totals[part]-limit, 0))
			loads[part], totals[part], needs[i] = load-given, totals[part]-given, needs[i]+given
		}
		if needs[i] > 0 || fills[i] != nil {
			found[int(row[0])] = protocol.Quota{Limits: loads[:k], Fills: fills[i]}
		}
	}
	// What rounding keeps from a range's share of one part, it gets of those that follow.
	var room int64
	for _, total := range totals[:k] {
		room += limit - total
	}
	due := balance.Shares(room-tally.Total(needs), needs)
	for i, need := range needs {
		due[i] += need
	}
	for part, total := range totals[:k] {
		for i, share := range balance.Shares(min(limit-total, tally.Total(due)), due) {
			rows[i][1+part], due[i] = rows[i][1+part]+share, due[i]-share
		}
	}
	return found
}

// fillEmptyParts moves an edge to each empty part, from the fullest or from those without a part.
func fillEmptyParts(rows [][]int64, totals []int64) map[int][][2]int32 {
	k, fills := len(totals)-1, map[int][][2]int32{}
	for part := range k {
		if totals[part] > 0 {
			continue
		}
		from := k
		if totals[k] == 0 {
			from = slices.Index(totals, slices.Max(totals))
		}
		i := slices.IndexFunc(rows, func(row []int64) bool { return row[1+from] > 0 })
		rows[i][1+from], totals[from] = rows[i][1+from]-1, totals[from]-1
		rows[i][1+part], totals[part] = 1, 1
		fills[i] = append(fills[i], [2]int32{int32(from), int32(part)})
	}
	return fills
}
