package export

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/binary"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/npy"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

func put(out *bufio.Writer, bits uint64) {
	out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), bits))
}

// writeEdgeIndex writes a row of sources and a row of targets. Integer ids stay as they are.
func writeEdgeIndex(w *writer) error {
	if w.weighted {
		return fault.New("an array of 2 x m cannot hold the edge weights; pass --unweighted, or choose npz")
	}
	count := w.g.Edges()
	for v := range w.vertices() {
		if len(w.g.Neighbours(v)) == 0 {
			count++
		}
	}
	w.Write(npy.Header("<i8", 2, count))
	for row := range 2 {
		for e := range w.edges(true) {
			v := [2]int32{e.from, e.to}[row]
			id := int64(v)
			if w.ids.Numeric() {
				id, _ = lines.Integer(w.id(v))
			}
			put(w.Writer, uint64(id))
		}
	}
	return nil
}

// writeSparse writes the symmetric matrix in the CSR layout of scipy.sparse.save_npz.
func writeSparse(w *writer) error {
	g, n := w.g, int64(w.g.Vertices())
	archive := zip.NewWriter(w)
	var err error
	add := func(name, typeCode string, fill func(out *bufio.Writer), shape ...int64) {
		member, failed := npy.Add(archive, name, typeCode, shape...)
		if err = cmp.Or(err, failed); err == nil {
			out := bufio.NewWriter(member)
			fill(out)
			err = out.Flush()
		}
	}
	list := func(values ...int64) func(*bufio.Writer) {
		return func(out *bufio.Writer) {
			for _, value := range values {
				put(out, uint64(value))
			}
		}
	}
	add("format", "|S3", func(out *bufio.Writer) { out.WriteString("csr") })
	add("shape", "<i8", list(n, n), 2)
	add("indptr", "<i8", list(g.Offsets...), n+1)
	add("indices", "<i8", func(out *bufio.Writer) {
		for _, u := range g.Targets {
			put(out, uint64(u))
		}
	}, int64(len(g.Targets)))
	add("data", "<f8", func(out *bufio.Writer) {
		for v := range w.vertices() {
			targets, weights := g.Arcs(v)
			for i := range targets {
				put(out, math.Float64bits(float64(weights.At(i))/math.Pow10(g.Decimals)))
			}
		}
	}, int64(len(g.Targets)))
	return cmp.Or(err, archive.Close())
}
