package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/blp"
	"github.com/sunder-graph/sunder/pkg/method/fennel"
	"github.com/sunder-graph/sunder/pkg/method/ldg"
	"github.com/sunder-graph/sunder/pkg/method/refine"
	"github.com/sunder-graph/sunder/pkg/method/spinner"
)

func init() {
	register(algorithm{name: "spinner", honours: []string{"sizes", "edge-imbalance"}, run: thenRebalance(spinner.Partition)})
	register(algorithm{name: "blp", honours: []string{"sizes"}, run: thenRebalance(blp.Partition)})
	register(algorithm{name: "fennel", honours: []string{"sizes"}, run: thenRebalance(fennel.Partition)})
	register(algorithm{name: "ldg", honours: []string{"sizes"}, run: thenRebalance(ldg.Partition)})
}

// thenRebalance makes a method that may miss a bound meet it, or name the obstacle.
func thenRebalance(run func(context.Context, method.Problem) ([]int32, error)) func(context.Context, method.Problem, Options) ([]int32, error) {
	return func(ctx context.Context, p method.Problem, _ Options) ([]int32, error) {
		if err := p.Obstacle(); err != nil {
			return nil, err
		}
		parts, err := run(ctx, p)
		if err == nil {
			err = refine.Rebalance(ctx, p, parts)
		}
		if err != nil {
			return nil, err
		}
		return parts, nil
	}
}
