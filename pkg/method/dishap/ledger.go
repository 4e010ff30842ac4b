package dishap

import "github.com/sunder-graph/sunder/pkg/method/balance"

// A Ledger admits the deals of all meetings, which know nothing of each other.
type Ledger struct {
	Loads, Limits balance.Loads
	// Counts holds the number of vertices of each part.
	Counts []int64
}

// Admit books a deal that takes net weight, by column, from one part to another,
// unless it would overfill or empty a part.
func (l Ledger) Admit(from, to int32, net []int64, swap bool) bool {
	for column, weight := range net {
		loads, limits := l.Loads[column], l.Limits[column]
		if weight > max(limits[to]-loads[to], 0) || -weight > max(limits[from]-loads[from], 0) {
			return false
		}
	}
	if !swap {
		if l.Counts[from] == 1 {
			return false
		}
		l.Counts[from]--
		l.Counts[to]++
	}
	for column, weight := range net {
		l.Loads[column][from] -= weight
		l.Loads[column][to] += weight
	}
	return true
}
