// Bifennel-refine moves the favourite vertices of each shard from bifennel-nets to
// the parts where they need fewer copies, and names those that move. With 3 alone
// in part 1:
//
//	in:  000000	000000000007	000000000000	2 0:2 1:1	3
//	out: 3	0
//
// Settings: k, limit (on a part's edges), shards (that share each part's room),
// doubt (the percent chance that a neighbour leaves; with 0, copies count exactly).
// Side files: parts and weights (by vertex), room (by part).
package main

import (
	"context"
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/nets"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	doubt := float64(min(max(t.Int("doubt", 0), 0), 99)) / 100
	return nets.EachShard(t, func(p *hyper.Placement) { hyper.NewRefiner(p, 1).Improve(context.Background(), doubt) })
}
