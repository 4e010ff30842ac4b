package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/msp"
)

func init() {
	register(algorithm{name: "msp", run: func(ctx context.Context, p method.Problem, _ Options) ([]int32, error) {
		return msp.Partition(ctx, p)
	}})
}
