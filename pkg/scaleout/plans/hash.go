package plans

import (
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func init() {
	register(Entry{Command: "partition", Algorithm: "hash", Effort: Effort{Jobs: 1}, Plan: steps.Partitioning("hash",
		steps.Step("hash-vertices", func(r *steps.Run) error {
			r.Parts = r.Tabulate("parts", r.Level().Vertices, int64(r.Options.K), func(v int64) int64 {
				return int64(hashing.Part(r.Options.Seed, v, r.Options.K))
			})
			return nil
		}),
	)})
}
