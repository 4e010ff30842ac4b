// Graph-ids reads the user's edges and names the vertices in them, for
// graph-dictionary. Each id becomes a key: itself if it is a whole number, else
// a hash. A line has a route, a block of 65,536 keys, and keys with their degrees.
//
//	in:  7	9
//	out: 000000	000000000000	7:1 9:1
//
// A text has a line to itself, with the text as a fourth field.
//
// Side file: format (how to parse the lines; a plain edge list without it).
// Counters: bad_lines, collisions (two texts with one key).
package main

import (
	"bytes"
	_ "embed"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	c := collector{task: t, router: t.Router()}
	var precision lines.Precision
	memory := side.Budget(t).Buffer(1)
	err := side.EachEdge(t, func(edge intake.Edge) {
		if edge.FromKey == edge.ToKey {
			c.add(edge.FromKey, edge.From, 0)
		} else {
			c.add(edge.FromKey, edge.From, 1)
			c.add(edge.ToKey, edge.To, 1)
		}
		if edge.To != nil {
			precision.Observe(edge.Weight)
		}
		if c.size() > memory {
			c.flush()
		}
	})
	c.flush()
	record.WritePrecision(t.Out.Bytes(c.router.Key(0)).Tab(), precision)
	return err
}

// A collector sums the degrees of ids, so that each is sent once a flush.
type collector struct {
	task   *stream.Task
	router *stream.Router

	keys          ident.Numbering
	degrees, ends []int64 // by number; an id's text is texts[ends[n-1]:ends[n]]
	texts         []byte
}

func (c *collector) size() int64 {
	const bytesPerID = 128 // with the sort, and the slack of growing slices
	return int64(bytesPerID*len(c.degrees) + 2*len(c.texts))
}

func (c *collector) add(key int64, id []byte, degree int64) {
	number := int(c.keys.Of(key))
	if number == len(c.degrees) {
		if ident.IsText(key) {
			c.texts = append(c.texts, id...)
		}
		c.degrees, c.ends = append(c.degrees, 0), append(c.ends, int64(len(c.texts)))
	} else if ident.IsText(key) && !bytes.Equal(id, c.text(number)) {
		c.task.Count("collisions", 1)
	}
	c.degrees[number] += degree
}

func (c *collector) text(number int) []byte {
	if number == 0 {
		return c.texts[:c.ends[0]]
	}
	return c.texts[c.ends[number-1]:c.ends[number]]
}

func (c *collector) flush() {
	const keysPerLine, bytesPerRow = 2048, 32
	sorted := spill.NewSorter(2, 1, bytesPerRow*int64(len(c.degrees)), "") // it never spills
	for number, key := range c.keys.Values {
		sorted.Add(key, int64(number))
	}
	out, block, onLine := c.task.Out, int64(0), 0
	var digits []byte
	for row := range sorted.Sorted() {
		key, number := row[0], int(row[1])
		if onLine > 0 && (key/record.KeysPerBlock != block || onLine == keysPerLine) {
			out.End()
			onLine = 0
		}
		if onLine++; onLine == 1 {
			block = key / record.KeysPerBlock
			digits = fmt.Appendf(digits[:0], "%012x", block)
			out.Bytes(c.router.Spread(random.Hash(0, block))).Tab().Bytes(digits).Tab()
		} else {
			out.Space()
		}
		if out.Int(key).Mark(':').Int(c.degrees[number]); ident.IsText(key) {
			out.Tab().Escaped(c.text(number)).End()
			onLine = 0
		}
	}
	if onLine > 0 {
		out.End()
	}
	c.keys.Reset()
	c.degrees, c.ends, c.texts = c.degrees[:0], c.ends[:0], c.texts[:0]
}
