// Dishap-rate holds the sketches of one bucket at a time, and compares them with
// those that their neighbours sent. It writes the graph again, with similarities in
// units of 2^-24 as its weights.
//
//	in:  000001	0	8 1	AAAABw==
//	     000001	1	7 3	AAAACAAAAAkAAAAK	8
//	out: 8	7:8388608
//
// Settings: edges and weight (the count and the total weight of the graph's edges).
package main

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	arcs := spill.NewSorter(3, 2, side.Budget(t).Buffer(4), "")
	err := rate(t, arcs)
	vertex, onLine := int64(record.None), 0
	for arc := range arcs.Sorted() {
		if arc[0] == vertex && onLine < record.ArcsPerLine {
			t.Out.Space()
		} else {
			if onLine > 0 {
				t.Out.End()
			}
			vertex, onLine = arc[0], 0
			t.Out.Int(vertex).Tab()
		}
		record.WriteNeighbour(t.Out, arc[1], arc[2])
		onLine++
	}
	if onLine > 0 {
		t.Out.End()
	}
	return errors.Join(err, arcs.Close())
}

func rate(t *stream.Task, arcs *spill.Sorter) error {
	meanWeight := float64(max(t.Int("weight", 1), 1)) / float64(max(t.Int("edges", 1), 1))
	var b bucket
	var sketch dishap.Sketch
	var raw []byte
	for in := t.In; in.Next(); {
		b.enter(in.Field())
		kind, vertex := in.Below(2), in.Natural()
		sketch = dishap.Sketch{Degree: in.Natural(), Marks: sketch.Marks[:0]}
		var err error
		if raw, err = base64.StdEncoding.AppendDecode(raw[:0], in.Field()); err != nil || len(raw) == 0 || len(raw)%4 != 0 {
			in.Fail("marks in base 64")
			break
		}
		for at := 0; at < len(raw); at += 4 {
			sketch.Marks = append(sketch.Marks, binary.BigEndian.Uint32(raw[at:]))
		}
		if kind == 0 {
			b.add(vertex, sketch)
		}
		for in.More() {
			neighbour, weight, _ := record.ReadNeighbour(in)
			own, found := b.find(neighbour)
			if !found {
				return fmt.Errorf("vertex %d lists %d, which sent no sketch", vertex, neighbour)
			}
			arcs.Add(neighbour, vertex, dishap.Similarity(own, sketch, weight, meanWeight))
		}
	}
	return nil
}

// A bucket holds sketches in flat arrays.
type bucket struct {
	route    []byte
	vertices ident.Numbering
	degrees  []int64
	starts   []int
	marks    []uint32
}

// enter empties the bucket, unless it is the one of that route.
func (b *bucket) enter(route []byte) {
	if b.starts == nil || !bytes.Equal(route, b.route) {
		b.vertices.Reset()
		b.route, b.degrees, b.starts, b.marks = append(b.route[:0], route...), b.degrees[:0], append(b.starts[:0], 0), b.marks[:0]
	}
}

func (b *bucket) add(vertex int64, sketch dishap.Sketch) {
	if int(b.vertices.Of(vertex)) == len(b.degrees) {
		b.degrees, b.marks = append(b.degrees, sketch.Degree), append(b.marks, sketch.Marks...)
		b.starts = append(b.starts, len(b.marks))
	}
}

func (b *bucket) find(vertex int64) (dishap.Sketch, bool) {
	i := int(b.vertices.Of(vertex))
	if i >= len(b.degrees) {
		return dishap.Sketch{}, false
	}
	return dishap.Sketch{Degree: b.degrees[i], Marks: b.marks[b.starts[i]:b.starts[i+1]]}, true
}
