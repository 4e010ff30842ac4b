// Bifennel-stream runs BiFennel on each shard from bifennel-nets: every favourite
// vertex goes where most of its neighbours have a copy, less the root of that
// part's edges. It names the vertices that get a new part.
//
//	in:  000000	000000000007	000000000000	1 0:2	3
//	out: 3	0
//
// Settings: k, limit (on a part's edges), shards (that share each part's room).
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
	return nets.EachShard(t, func(p *hyper.Placement) {
		p.Restream()
		p.Stream(context.Background(), nil)
	})
}
