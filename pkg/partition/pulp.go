package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/pulp"
)

func init() {
	run := func(variant pulp.Variant) func(context.Context, method.Problem, Options) ([]int32, error) {
		return thenRebalance(func(ctx context.Context, p method.Problem) ([]int32, error) { return pulp.Partition(ctx, p, variant) })
	}
	register(algorithm{name: "pulp", honours: []string{"sizes"}, run: run(pulp.Plain)})
	register(algorithm{name: "pulp-m", honours: []string{"sizes", "edge-imbalance"}, settle: settlePulp, run: run(pulp.M)})
	register(algorithm{name: "pulp-mm", honours: []string{"sizes", "edge-imbalance", "objective"}, settle: settlePulp, run: run(pulp.MM)})
}

func settlePulp(o *Options) error {
	if o.Algorithm == "pulp-mm" && o.Objective != "" && o.Objective != "max-part-cut" {
		return fault.New("the objective of pulp-mm is max-part-cut, not %s; drop --objective, or use --algorithm pulp-m for the total cut", fault.Quote(o.Objective))
	}
	if o.EdgeImbalance == nil {
		bound := pulp.EdgeImbalance
		o.EdgeImbalance = &bound
	}
	return nil
}
