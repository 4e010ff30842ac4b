package main

import (
	"fmt"
	"path"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// printPlan is --dry-run. It looks at the input's size only.
func (c *call) printPlan(entry plans.Entry, request steps.Request) error {
	files, err := source.Files(c.ctx, request.Inputs)
	if err != nil {
		return err
	}
	const bytesPerEdge, packedBytesPerEdge = 14, 4
	var bytes, edges int64
	for _, file := range files {
		if bytes += file.Size; slices.Contains([]string{".gz", ".bz2", ".zst", ".zip", ".avro", ".parquet"}, path.Ext(file.Path)) {
			edges += file.Size / packedBytesPerEdge
		} else {
			edges += file.Size / bytesPerEdge
		}
	}
	estimate := entry.Estimate(request, edges)
	if c.Bool("json") {
		return c.finish(estimate, nil)
	}
	_, err = fmt.Print(entry.Plan, "\nEstimates, from the size of the input alone:\n", formatRows([]row{
		rowf("input", "%s, about %s edges", bytesize.Format(bytes), grouped(edges)),
		rowf("jobs", "about %d, on %d levels above the input, with up to %d reducers", estimate.Jobs, estimate.Levels, estimate.Reducers),
		rowf("shuffled", "about %s", bytesize.Format(estimate.ShuffledBytes)),
		rowf("work space", "about %s", bytesize.Format(estimate.WorkBytes)),
	}))
	return err
}
