// Spinner-migrate runs iterations of Spinner on each piece of its file, while the
// rest of the graph stands still, and names the vertices that change part. With 7
// in part 0, and 8 and 9 in part 1:
//
//	in:  7	8 9
//	out: 7	1
//
// Settings: seed, iterations.
// Side files: parts and weights (by vertex), standing (by part: a 0, then its load
// and limit in each column).
// Counter: score (of the parts as they came, in units of 2^-20).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/spinner"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/propagation"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	return propagation.Each(t, func(v *propagation.View) error {
		if v.Continued {
			return nil
		}
		s := spinner.Shard{Shard: v.Shard}
		for i := range t.Int("iterations", 1) {
			if score := s.Iterate(random.Hash(s.Seed, i)); i == 0 {
				t.Count("score", score)
			}
		}
		return nil
	})
}
