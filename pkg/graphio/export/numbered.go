package export

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/progress"
)

func writeMetis(w *writer) error {
	fmt.Fprintf(w, "%d %d", w.g.Vertices(), w.g.Edges())
	columns := len(w.g.VertexWeights)
	switch code := map[bool]int{true: 1}[w.weighted]; {
	case columns > 1:
		fmt.Fprintf(w, " 01%d %d", code, columns)
	case columns == 1 || w.weighted:
		fmt.Fprintf(w, " 0%d%d", columns, code)
	}
	w.WriteByte('\n')
	unit := w.metisUnit()
	for v := range w.vertices() {
		space := ""
		for column := range columns {
			w.integer(space, w.g.WeightColumn(column).At(int(v)))
			space = " "
		}
		targets, weights := w.g.Arcs(v)
		for i, u := range targets {
			w.number(space, u)
			if space = " "; w.weighted {
				w.integer(space, max((weights[i]+unit/2)/unit, 1))
			}
		}
		w.WriteByte('\n')
	}
	return nil
}

// metisUnit is what the edge weights are divided by. METIS, as it is usually
// built, takes whole numbers from 1 and sums them in 32 bits. Decimals are given
// up to keep the sum in range, but whole digits only to keep each weight in it.
func (w *writer) metisUnit() int64 {
	if len(w.g.EdgeWeights) == 0 {
		return 1
	}
	unit, shift := int64(1), w.g.Decimals
	total, largest := 2*w.g.TotalEdgeWeight(), slices.Max(w.g.EdgeWeights)
	for shift > 0 && total/unit > math.MaxInt32 || largest/unit >= math.MaxInt32 {
		unit, shift = unit*10, shift-1
	}
	if shift != 0 || unit > 1 {
		progress.Note(w.ctx, "METIS takes whole weights of 32 bits, so each edge weight is multiplied by %g and rounded", math.Pow10(shift))
	}
	if slices.Min(w.g.EdgeWeights) < (unit+1)/2 {
		progress.Note(w.ctx, "METIS takes no edge weight of 0, so those are written as 1")
	}
	return unit
}

// writeMatrix gives the lower triangle, as the format asks of a symmetric matrix.
func writeMatrix(w *writer) error {
	field := "pattern"
	if w.g.Decimals > 0 {
		field = "real"
	} else if w.weighted {
		field = "integer"
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, w.g.Vertices(), w.g.Edges())
	for e := range w.edges(false) {
		w.numberedEdge(edge{e.to, e.from, e.weight})
	}
	return nil
}

func (w *writer) numberedEdge(e edge) {
	w.number("", e.from)
	w.number(" ", e.to)
	w.weight(" ", e, "")
	w.WriteByte('\n')
}

// pajekSafe replaces what a label cannot hold, since Pajek has no escapes.
var pajekSafe = strings.NewReplacer(`"`, "'", "\r", " ", "\n", " ")

func writePajek(w *writer) error {
	w.integer("*Vertices ", int64(w.g.Vertices()))
	w.WriteByte('\n')
	changed := 0
	for v := range w.vertices() {
		if bytes.ContainsAny(w.id(v), "\"\r\n") {
			changed++
		}
		w.number("", v)
		w.WriteString(` "` + pajekSafe.Replace(w.ids.Text(v)) + "\"\n")
	}
	if changed > 0 {
		progress.Note(w.ctx, "Pajek's labels cannot hold quotes or line breaks, so some (%d) differ from their ids; the id map is exact", changed)
	}
	w.WriteString("*Edges\n")
	for e := range w.edges(false) {
		w.numberedEdge(e)
	}
	return nil
}
