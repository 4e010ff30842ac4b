package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
)

func init() {
	register(algorithm{
		name:    "dishap",
		honours: []string{"sizes", "linkage"},
		settle: func(o *Options) error {
			_, err := dishap.LinkageNamed(o.Linkage)
			return err
		},
		run: func(ctx context.Context, p method.Problem, o Options) ([]int32, error) {
			linkage, err := dishap.LinkageNamed(o.Linkage)
			if err != nil {
				return nil, err
			}
			return dishap.Partition(ctx, p, linkage)
		},
	})
}
