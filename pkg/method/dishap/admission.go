package dishap

import "github.com/sunder-graph/sunder/pkg/method/balance"

// A Admission admits the deals of all meetings, which know nothing of each other.
type Admission struct {
	room     balance.Loads
	vertices []int64
}

// Admit books a deal that takes net weight, by column, from one part to another,
// unless it would overfill or empty a part.
func (l Admission) Admit(from, to int32, net []int64, swap bool) bool {
	for column, weight := range net {
		if room := l.room[column]; weight > max(room[to], 0) || -weight > max(room[from], 0) {
			return false
		}
	}
	if !swap {
		if l.vertices[from] == 1 {
			return false
		}
		l.vertices[from]--
		l.vertices[to]++
	}
	for column, weight := range net {
		l.room[column][from] += weight
		l.room[column][to] -= weight
	}
	return true
}
