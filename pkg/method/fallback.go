package method

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/progress"
)

// ReportRebalanced tells the summary how many vertices changed their part only to
// meet the bounds. A harm that is not empty says what that cost, and makes a note.
func ReportRebalanced(ctx context.Context, before, after []int32, harm string) {
	moved := 0
	for v, part := range after {
		if part != before[v] {
			moved++
		}
	}
	progress.Figure(ctx, "rebalanced_vertices", moved)
	if harm != "" {
		progress.Note(ctx, "%d vertices were moved to meet the bounds: %s; looser bounds avoid that", moved, harm)
	}
}
