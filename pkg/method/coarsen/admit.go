package coarsen

import (
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// A batch holds vertices that choose at once.
type batch struct {
	vertices []int32
	// wishes holds the cluster that each would join, or none, and owns the one that it would leave.
	wishes, owns []int32
	ownLoads     []int64 // what that weighed when the vertex chose
}

const none = -1

// admit grants the wishes that still make sense, and counts them. Each cluster takes its
// applicants in order while they fit, and then lets its leavers go. A vertex that was joined a
// moment ago must stay, or two neighbours would swap labels for ever, so those few are decided last.
func (c *clusters) admit(b *batch) int {
	parallel.Owners(c.Threads, len(b.vertices), func(o *parallel.Owner) {
		for own := range o.Of(b.wishes) {
			for _, i := range own {
				if label, v := b.wishes[i], b.vertices[i]; c.admits(label, v) {
					c.shift(label, v, 1)
				} else {
					b.owns[i] = none
				}
			}
		}
	})
	var moved atomic.Int64
	parallel.Owners(c.Threads, len(b.vertices), func(o *parallel.Owner) {
		loads, count := c.columns[0].loads, 0
		for own := range o.Of(b.owns) {
			for _, i := range own {
				if label, v := b.owns[i], b.vertices[i]; loads[label] <= b.ownLoads[i] {
					c.shift(label, v, -1)
					c.labels[v], b.wishes[i] = b.wishes[i], none
					count++
				}
			}
		}
		moved.Add(int64(count))
	})
	return int(moved.Load()) + c.decideContested(b)
}

// decideContested takes back the room that the remaining wishes hold, and goes through them one by one.
func (c *clusters) decideContested(b *batch) (moved int) {
	count := 0
	for i, label := range b.wishes {
		if label|b.owns[i] >= 0 {
			c.shift(label, b.vertices[i], -1)
			b.owns[count], count = int32(i), count+1
		}
	}
	loads := c.columns[0].loads
	for _, i := range b.owns[:count] {
		v, label := b.vertices[i], b.wishes[i]
		own := c.labels[v]
		if loads[own] > b.ownLoads[i] {
			continue
		}
		if loads[label] == 0 { // its only vertex has just left: follow that
			label = c.labels[label]
		}
		if label != own && c.admits(label, v) {
			c.join(label, v)
			moved++
		}
	}
	return moved
}
