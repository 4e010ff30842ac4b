// Hdrf-place runs HDRF on one batch of its file's edges, which their lower ends
// decide. It starts from the copies that earlier batches have made, and writes the
// lower end and then each higher end with its edge's part.
//
//	in:  7	3 8 9
//	out: 7	8:0 9:1
//
// Settings: seed, k, from and to (the draws, of 100, of the batch), slack (the
// imbalance, in thousandths).
// Side files: copies (a bit for each part) and weights (the degree last), by vertex.
package main

import (
	_ "embed"
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/nets"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	k := max(t.Int("k", 2), 1)
	c := chunk{out: t.Out, copies: side.Open(t, "copies"), weights: side.Open(t, "weights"), slack: t.Int("slack", 30), loads: make([]int64, k)}
	// Each end of an edge may be new, and have a copy in every part.
	const bytesPerEnd, bytesPerCopy = 64, 8
	most := int(max(side.Budget(t).Buffer(2)/(bytesPerEnd+bytesPerCopy*k), 2))
	batch := nets.BatchOf(t)
	for t.In.Next() {
		u := t.In.Natural()
		for taken := batch.Has(u); taken && t.In.More(); {
			if v := t.In.Natural(); u < v {
				c.ends = append(c.ends, c.vertices.Of(u), c.vertices.Of(v))
			}
			if len(c.vertices.Values) >= most || len(c.ends) >= int(k)*most {
				c.place()
			}
		}
	}
	c.place()
	return nil
}

// A chunk is as many edges as the budget holds. Only the loads outlast it.
type chunk struct {
	out             *stream.Writer
	copies, weights *array.File
	slack           int64
	loads           []int64
	edges           int64 // in loads

	vertices ident.Numbering
	ends     []int32
}

func (c *chunk) place() {
	if len(c.ends) == 0 {
		return
	}
	stream, numbers := vertexcut.NewEdgeStream(c.placement()), c.vertices.Values
	for i := 0; i < len(c.ends); i += 2 {
		u, v := c.ends[i], c.ends[i+1]
		switch {
		case i == 0:
			c.out.Int(numbers[u]).Tab()
		case u != c.ends[i-2] || i/2%record.ArcsPerLine == 0:
			c.out.End()
			c.out.Int(numbers[u]).Tab()
		default:
			c.out.Space()
		}
		c.out.Int(numbers[v]).Mark(':').Int(int64(stream.Place(u, v)))
	}
	c.out.End()
	c.loads, c.ends = stream.Loads, c.ends[:0]
	c.vertices.Reset()
}

// placement holds the chunk's vertices with their copies. Its limit keeps this task's
// own edges balanced, and so those of all tasks.
func (c *chunk) placement() *hyper.Placement {
	k, numbers := len(c.loads), c.vertices.Values
	h := &hyper.Hypergraph{Sizes: make([]int32, len(numbers))}
	values := c.weights.Gather(nil, numbers, c.weights.Columns()-1)
	for v, degree := range values {
		h.Sizes[v] = int32(min(degree, 1<<31-1))
	}
	c.edges += int64(len(c.ends) / 2)
	even := (c.edges-1)/int64(k) + 1
	p := hyper.NewPlacement(h, k, even+even*c.slack/1000, nil)
	for column := range c.copies.Columns() {
		for v, word := range c.copies.Gather(values, numbers, column) {
			for ; word != 0; word &= word - 1 {
				p.AddPins(int32(v), int32(column*nets.BitsPerWord+bits.TrailingZeros64(uint64(word))), 1)
			}
		}
	}
	for part, load := range c.loads {
		p.SetLoad(int32(part), load)
	}
	return p
}
