package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// mostRows bounds the heat map. With more parts, a row stands for several.
const mostRows = 64

// A heatMap shows the cut between each pair of parts.
type heatMap struct {
	Rows, PartsPerRow int
	Most              float64
	Cells             []cell // those with a cut
	Ticks             []tick
}

type cell struct {
	X, Y  int
	Shade float64
	Tip   string
	Label string // only where cells are large
}

// A tick names the row and the column that lie At percent along their axis.
type tick struct {
	At     float64
	Part   int
	Colour string
}

func newHeatMap(g *graph.Graph, p Partition) heatMap {
	h := heatMap{PartsPerRow: (p.K + mostRows - 1) / mostRows}
	h.Rows = (p.K + h.PartsPerRow - 1) / h.PartsPerRow
	cuts := h.count(g, p.Parts)
	most := slices.Max(cuts)
	h.Most = inUnits(g, most)
	for at, cut := range cuts {
		if cut == 0 {
			continue
		}
		// The root keeps small cuts in sight beside one large one.
		c := cell{X: at % h.Rows, Y: at / h.Rows, Shade: rounded(max(math.Sqrt(float64(cut)/float64(most)), 0.05))}
		c.Tip = fmt.Sprintf("%s and %s: %s", h.name(c.Y, p.K), h.name(c.X, p.K), amount(inUnits(g, cut)))
		if h.Rows <= 6 {
			c.Label = amount(inUnits(g, cut))
		}
		h.Cells = append(h.Cells, c)
	}
	stride := 1
	if h.Rows > 16 {
		stride = (h.Rows + 7) / 8
	}
	for row := 0; row < h.Rows; row += stride {
		h.Ticks = append(h.Ticks, tick{rounded(100 * (float64(row) + 0.5) / float64(h.Rows)), row * h.PartsPerRow, swatch(row, p.K)})
	}
	return h
}

// count adds up the cut edges by row and column.
func (h heatMap) count(g *graph.Graph, parts []int32) []int64 {
	cuts := make([]int64, h.Rows*h.Rows)
	for v, own := range parts {
		neighbours, weights := g.Arcs(int32(v))
		for i, u := range neighbours {
			if own >= parts[u] {
				continue
			}
			row, column := int(own)/h.PartsPerRow, int(parts[u])/h.PartsPerRow
			cuts[row*h.Rows+column] += weights.At(i)
			cuts[column*h.Rows+row] = cuts[row*h.Rows+column]
		}
	}
	return cuts
}

func (h heatMap) name(row, k int) string {
	first, last := row*h.PartsPerRow, min((row+1)*h.PartsPerRow, k)-1
	if first == last {
		return fmt.Sprint("part ", first)
	}
	return fmt.Sprintf("parts %d–%d", first, last)
}
