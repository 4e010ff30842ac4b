package plans

import (
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

var tradeJob = plan.Job{
	Name:     "meet",
	Stages:   job.Stages{Mapper: "dishap-bid", Reducer: "dishap-trade", KeyFields: 4, WholeFiles: true},
	Settings: []string{"seed", "slices"},
	Files:    []string{"parts", "weights", "slices", "room"},
	Counters: []string{"cut"},
}

const heldEarlierParts = "earlier-parts"

// nextTrade learns from a job the cut of the parts that it was given. Unless that
// ends the rounds, it admits the job's deals and orders the next.
func nextTrade(r *steps.Run) (bool, error) {
	var history dishap.History
	r.Recall("history", &history)
	if r.Round > 0 {
		lowered := history.Record(r.Counters["cut"] / 2)
		if !lowered {
			r.Parts = r.Held[heldEarlierParts]
		}
		if !lowered || history.Settled() {
			history.Report(r.Ctx, r.Decimals)
			return false, nil
		}
		r.Held[heldEarlierParts] = r.Parts
		admitDeals(r)
	}
	r.Order(r.Level().Graph, "trading vertices, round %d", r.Round+1)
	r.ShipParts(r.Weigh())
	r.Ship("slices", r.Held[heldSlices])
	r.Set("slices", slicesPerRun(r))
	return true, nil
}

// admitDeals applies the deals of dishap-trade that keep the balance, best first.
func admitDeals(r *steps.Run) {
	const loss, first, second, from, to, net = 0, 1, 2, 3, 4, 5 // a row's columns
	k, row := int64(r.Options.K), make([]int64, net+len(r.Limits))
	deals, moves := r.Sorter(len(row), 2), r.Sorter(2, 1)
	defer r.Close(deals)
	defer r.Close(moves)
	for in := range r.Lines(r.Outputs[tradeJob.Name]) {
		row[first], row[second], row[from], row[to], row[loss] = in.Natural(), in.Int(), in.Below(k), in.Below(k), -in.Int()
		for column := net; column < len(row); column++ {
			row[column] = in.Int()
		}
		deals.Add(row...)
	}
	weighed := r.Weigh()
	ledger := dishap.NewAdmission(weighed.Loads, r.Limits, weighed.Vertices)
	for deal := range deals.Sorted() {
		swap := deal[second] != record.None
		if ledger.Admit(int32(deal[from]), int32(deal[to]), deal[net:], swap) {
			if moves.Add(deal[first], deal[to]); swap {
				moves.Add(deal[second], deal[from])
			}
		}
	}
	r.Parts, _ = r.Overlay(r.Parts, moves, k)
}
