package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
)

func init() {
	register(algorithm{
		name:    "multilevel",
		honours: []string{"preset", "edge-imbalance"},
		settle: func(o *Options) error {
			if _, ok := multilevel.Presets[o.Preset]; !ok {
				return fault.New("there is no preset %s; choose fast, default or strong", fault.Quote(o.Preset))
			}
			return nil
		},
		run: func(ctx context.Context, p method.Problem, o Options) ([]int32, error) {
			return multilevel.Partition(ctx, p, multilevel.Presets[o.Preset])
		},
	})
}
