// Aweto-place is one of Aweto's machines. It sends each favourite vertex of its file
// to the part that most of its neighbours hash to, less the root of the edges that
// it has sent there. It needs whole files, since a hub spans several lines.
//
//	in:  1	7 8 9
//	out: 1	0
//
// Settings: seed, k, first and end (the range of the favourites).
package main

import (
	_ "embed"
	"math"

	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	k, first, end := int(max(t.Int("k", 2), 1)), t.Int("first", 0), t.Int("end", math.MaxInt64)
	seed := t.Seed()
	machine, vertex := vertexcut.NewMachine(k, seed), int64(record.None)
	send := func() {
		if vertex != record.None {
			part := machine.Send(hashing.Part(^seed, vertex, k), func(int32) bool { return true }) // the driver keeps the limit
			t.Out.Int(vertex).Tab().Int(int64(part)).End()
		}
	}
	for t.In.Next() {
		next := t.In.Natural()
		if next < first || next >= end {
			continue
		}
		if next != vertex {
			send()
			vertex = next
		}
		for t.In.More() {
			machine.See(t.In.Natural())
		}
	}
	send()
	return nil
}
