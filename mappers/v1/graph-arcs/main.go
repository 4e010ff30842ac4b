// Graph-arcs reads the user's edges, numbers their ends, and sends each edge to
// both of them, for graph-adjacency. A line has a route and many arcs: 7>9 is the
// edge as given, 9<7 its other end, and 7>7 a vertex that may have no edge.
//
//	in:  7	9
//	out: 000000	7>9 9<7
//
// Settings: weighted (1 to add weights, as in 7>9:25), decimals (to keep of them).
// Side files: format (how to parse the lines), keys (of the vertices, by number),
// ranges (where each reducer's vertices start). Without them the input is a
// plain edge list of whole numbers, which stand for themselves.
// Counter: loops.
package main

import (
	_ "embed"
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	const bytesPerEdge = 80 // two keys, two numbers, a weight, and the slack of growing slices
	dictionary, sender := side.Optional(t, "keys"), side.ArcSender(t)
	weighted, decimals := t.Int("weighted", 0) == 1, int(t.Int("decimals", 0))
	batch := int(side.Budget(t).Buffer(2) / bytesPerEdge)

	var keys, numbers, weights []int64
	var loops int64
	unknown := false
	flush := func() {
		ends := keys
		if dictionary != nil {
			numbers = dictionary.Find(numbers, keys)
			ends, unknown = numbers, unknown || slices.Contains(numbers, -1)
		}
		for i, weight := range weights {
			sender.SendEdge(ends[2*i], ends[2*i+1], weight)
		}
		keys, weights = keys[:0], weights[:0]
	}
	err := side.EachEdge(t, func(edge intake.Edge) {
		if dictionary == nil && (ident.IsText(edge.FromKey) || ident.IsText(edge.ToKey)) {
			t.In.Fail("whole numbers, since there is no side file of keys")
		}
		if edge.To != nil && edge.FromKey == edge.ToKey {
			loops++
		}
		weight := int64(record.Unweighted)
		if weighted {
			weight = lines.Scale(edge.Weight, decimals)
		}
		if keys, weights = append(keys, edge.FromKey, edge.ToKey), append(weights, weight); len(weights) == batch {
			flush()
		}
	})
	flush()
	sender.Flush()
	if t.Count("loops", loops); unknown {
		return errors.New("the input has an id that it lacked a moment ago; do not change it during a run")
	}
	return err
}
