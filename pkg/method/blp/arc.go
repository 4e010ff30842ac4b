package blp

// A arc carries weight from one node to another. Its tiers fill in order.
type arc struct {
	from, to     int32
	applications []application
	segments     []segment
	// The tiers before level are full, and that one holds filled.
	level  int
	filled int64
}

// A segment is the weight of the applications that have one rate.
type segment struct {
	rate  float64
	width int64
}

// fullArc grants those of applications that share the first one's parts.
func fullArc(applications []application) *arc {
	c := &arc{from: applications[0].from, to: applications[0].to, segments: []segment{{rate: applications[0].rate()}}}
	for i, a := range applications {
		if a.from != c.from || a.to != c.to {
			break
		}
		c.applications = applications[:i+1]
		if a.weight == 0 {
			continue
		}
		if c.filled > 0 && a.rate() != c.segments[c.level].rate {
			c.segments, c.level, c.filled = append(c.segments, segment{}), c.level+1, 0
		}
		c.filled += a.weight
		c.segments[c.level] = segment{a.rate(), c.filled}
	}
	return c
}

func (c *arc) flow() int64 {
	flow := c.filled
	for _, t := range c.segments[:c.level] {
		flow += t.width
	}
	return flow
}

func (c *arc) other(node int32) int32 { return c.from ^ c.to ^ node }

// offer tells how much can flow towards one end at one cost a unit. Towards from,
// that takes granted applications back.
func (c *arc) offer(towards int32) (room int64, cost float64) {
	if towards == c.from {
		if c.filled == 0 && c.level > 0 {
			c.level--
			c.filled = c.segments[c.level].width
		}
		return c.filled, c.segments[c.level].rate
	}
	if c.filled == c.segments[c.level].width && c.level+1 < len(c.segments) {
		c.level, c.filled = c.level+1, 0
	}
	return c.segments[c.level].width - c.filled, -c.segments[c.level].rate
}

// send takes up that much of the last offer.
func (c *arc) send(towards int32, amount int64) {
	if towards == c.from {
		amount = -amount
	}
	c.filled += amount
}
