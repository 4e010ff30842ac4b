// Msp-adopt is the reducer of MSP's weighted label propagation. It adds up a
// vertex's votes, one cluster at a time, and names the best cluster with room if
// that is a change. A vertex with no such cluster asks to be put "beside" its
// favourite, with others like it; -1 stands for no favourite.
//
//	in:  000000	9	-	9 1
//	     000000	9	7	68719476737 999999
//	out: 9	7
//
// Setting: seed (breaks ties).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	seed, voter := t.Seed(), receiver{vertex: record.None}
	for in := t.In; in.Next(); {
		in.Field() // the route
		switch vertex := in.Natural(); {
		case in.Skip('-'):
			voter.decide(t.Out)
			in.Field()
			voter = receiver{vertex: vertex, own: in.Natural(), weight: in.Natural()}
			voter.ballot = msp.NewChoice(seed, voter.own)
		case vertex != voter.vertex:
			in.Fail("the receiver's own line before its votes")
		default:
			voter.count(in.Natural(), in.Natural(), in.Int())
		}
	}
	voter.decide(t.Out)
	return nil
}

type receiver struct {
	vertex, own, weight int64
	ballot              msp.Choice
	// The cluster whose votes are coming in.
	cluster, votes, room int64
}

func (r *receiver) count(cluster, vote, room int64) {
	if cluster != r.cluster {
		r.offer()
	}
	r.cluster, r.votes, r.room = cluster, r.votes+vote, room
}

func (r *receiver) offer() {
	r.ballot.Offer(r.cluster, r.votes, r.weight <= r.room)
	r.votes = 0
}

func (r *receiver) decide(out *stream.Writer) {
	if r.vertex == record.None {
		return
	}
	r.offer()
	if favourite, lonely := r.ballot.Alone(); lonely {
		record.Choice{Vertex: r.vertex, Cluster: favourite, Beside: true}.Write(out)
	} else if winner := r.ballot.Winner(); winner != r.own {
		record.Choice{Vertex: r.vertex, Cluster: winner}.Write(out)
	}
}
