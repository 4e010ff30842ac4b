package plans

import (
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func hashPlan() Entry {
	return Entry{Command: "partition", Algorithm: "hash", Effort: Effort{Jobs: 1}, Plan: steps.Partitioning("hash",
		steps.Step("hash-vertices", func(r *steps.Run) error {
			hashParts(r)
			return nil
		}),
	)}
}
