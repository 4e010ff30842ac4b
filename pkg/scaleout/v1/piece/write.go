package piece

import (
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

// WriteLines writes the i-th vertex's neighbours again, on as many lines as they
// need. head starts each of them, and is told which one it is.
func (p *Piece) WriteLines(i int, head func(line int) *stream.Writer) {
	targets, weights := p.Arcs(i)
	for line := 0; line == 0 || len(targets) > 0; line++ {
		count := min(len(targets), record.ArcsPerLine)
		record.WriteNeighbours(head(line), targets[:count], weights).End()
		if targets = targets[count:]; weights != nil {
			weights = weights[count:]
		}
	}
}
