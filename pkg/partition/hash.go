package partition

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

func init() {
	register(algorithm{name: "hash", unbalanced: true, run: func(_ context.Context, p method.Problem, _ Options) ([]int32, error) {
		return hashing.Partition(p), nil
	}})
}
