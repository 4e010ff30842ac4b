package replication

import (
	"slices"
	"strconv"
)

// Copies collects the parts of one vertex's edges.
type Copies struct {
	// Parts lists each part once. The first, that of the first edge, is the master.
	Parts []int32
	seen  []bool
}

// NewCopies returns an empty set of some of k parts.
func NewCopies(k int) *Copies { return &Copies{seen: make([]bool, k)} }

// Set starts the next vertex, whose edges so far have these parts.
func (c *Copies) Set(parts []int32) {
	for _, part := range c.Parts {
		c.seen[part] = false
	}
	c.Parts = c.Parts[:0]
	for _, part := range parts {
		c.Add(part)
	}
}

// Add notes the part of an edge.
func (c *Copies) Add(part int32) {
	if !c.seen[part] {
		c.seen[part] = true
		c.Parts = append(c.Parts, part)
	}
}

// AppendMirrors appends every part but the master, rising and parted by commas.
// The set must not be empty.
func (c *Copies) AppendMirrors(text []byte) []byte {
	mirrors := c.Parts[1:]
	slices.Sort(mirrors)
	for i, part := range mirrors {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(part), 10)
	}
	return text
}

// Master is the part that owns the v-th vertex, and mirrors are the others that hold an
// edge of it. Vertices without edges are dealt out in turn.
func (c *Copies) Master(v int64) (master int32, mirrors []int32) {
	if len(c.Parts) == 0 {
		return int32(v % int64(len(c.seen))), nil
	}
	return c.Parts[0], c.Parts[1:]
}
