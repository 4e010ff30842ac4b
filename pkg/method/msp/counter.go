package msp

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// Up to this degree, searching a short list beats an array as long as the graph.
const fewArcs = 48

// An voteCounter adds up one vertex's votes by cluster. It serves one thread.
type voteCounter struct {
	near    [fewArcs]voter
	tallies []tally
	wide    *links.Links
}

// count returns the tallies, which are valid until the next call.
func (u *voteCounter) count(targets []int32, weights graph.Weights, voters []voter) []tally {
	tallies := u.tallies[:0]
	if len(targets) > fewArcs {
		if u.wide == nil {
			u.wide = links.New(len(voters))
		}
		u.wide.Clear()
		for i, target := range targets {
			u.wide.Add(voters[target].cluster, Vote(voters[target].influence, weights.At(i)))
		}
		for _, cluster := range u.wide.Parts() {
			tallies = append(tallies, tally{int64(cluster), u.wide.To(cluster)})
		}
		u.tallies = tallies
		return tallies
	}
	// A loop without branches lets the cache misses overlap.
	for i, target := range targets {
		u.near[i] = voters[target]
	}
	for i, from := range u.near[:len(targets)] {
		at := 0
		for at < len(tallies) && tallies[at].cluster != int64(from.cluster) {
			at++
		}
		if at == len(tallies) {
			tallies = append(tallies, tally{cluster: int64(from.cluster)})
		}
		tallies[at].votes += Vote(from.influence, weights.At(i))
	}
	u.tallies = tallies
	return tallies
}
