package parallel

import (
	"sync"
	"time"
)

// Forked is how long this process has had a loop on several threads. More cores
// shorten only that part of a run.
func Forked() time.Duration {
	forked.Lock()
	defer forked.Unlock()
	return forked.total
}

var forked clock

// A clock runs while any loop does.
type clock struct {
	sync.Mutex
	loops int
	since time.Time
	total time.Duration
}

func (c *clock) enter() (leave func()) {
	c.Lock()
	defer c.Unlock()
	if c.loops++; c.loops == 1 {
		c.since = time.Now()
	}
	return func() {
		c.Lock()
		defer c.Unlock()
		if c.loops--; c.loops == 0 {
			c.total += time.Since(c.since)
		}
	}
}
