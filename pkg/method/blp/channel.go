package blp

// A channel carries weight from one node to another. Its tiers fill in order.
type channel struct {
	from, to     int32
	applications []application
	tiers        []tier
	// The tiers before level are full, and that one holds filled.
	level  int
	filled int64
}

// A tier is the weight of the applications that have one rate.
type tier struct {
	rate  float64
	width int64
}

// fullChannel grants those of applications that share the first one's parts.
func fullChannel(applications []application) *channel {
	c := &channel{from: applications[0].from, to: applications[0].to, tiers: []tier{{rate: applications[0].rate()}}}
	for i, a := range applications {
		if a.from != c.from || a.to != c.to {
			break
		}
		c.applications = applications[:i+1]
		if a.weight == 0 {
			continue
		}
		if c.filled > 0 && a.rate() != c.tiers[c.level].rate {
			c.tiers, c.level, c.filled = append(c.tiers, tier{}), c.level+1, 0
		}
		c.filled += a.weight
		c.tiers[c.level] = tier{a.rate(), c.filled}
	}
	return c
}

func (c *channel) flow() int64 {
	flow := c.filled
	for _, t := range c.tiers[:c.level] {
		flow += t.width
	}
	return flow
}

func (c *channel) other(node int32) int32 { return c.from ^ c.to ^ node }

// offer tells how much can flow towards one end at one cost a unit. Towards from,
// that takes granted applications back.
func (c *channel) offer(towards int32) (room int64, cost float64) {
	if towards == c.from {
		if c.filled == 0 && c.level > 0 {
			c.level--
			c.filled = c.tiers[c.level].width
		}
		return c.filled, c.tiers[c.level].rate
	}
	if c.filled == c.tiers[c.level].width && c.level+1 < len(c.tiers) {
		c.level, c.filled = c.level+1, 0
	}
	return c.tiers[c.level].width - c.filled, -c.tiers[c.level].rate
}

// send takes up that much of the last offer.
func (c *channel) send(towards int32, amount int64) {
	if towards == c.from {
		amount = -amount
	}
	c.filled += amount
}
