package steps

import (
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

// Update returns a copy of the array base, of one column, changed by the lines
// "row<TAB>value" of a job's output. It also counts the values that changed.
func (r *Run) Update(base, output string, largest int64) (path string, changed int64) {
	changes := r.Sorter(2, 1)
	defer r.Close(changes)
	for in := range r.Lines(output) {
		changes.Add(in.Natural(), in.Int())
	}
	return r.Overlay(base, changes, largest)
}

// Overlay is Update for a sorter of (row, value). The first value for a row holds.
func (r *Run) Overlay(base string, changes *spill.Sorter, largest int64) (path string, changed int64) {
	old := r.Scan(base)
	path = r.WriteArray("updated", 1, largest, func(out *array.Writer) {
		keepUpTo := func(row int64) {
			for out.Rows() < min(row, old.Rows()) {
				out.Add(old.At(out.Rows(), 0))
			}
		}
		for change := range changes.Sorted() {
			if keepUpTo(change[0]); out.Rows() == change[0] {
				if change[1] != old.At(change[0], 0) {
					changed++
				}
				out.Add(change[1])
			}
		}
		keepUpTo(old.Rows())
	})
	return path, changed
}

// Gather returns the array whose row v holds values[index[v]].
func (r *Run) Gather(values, index string, largest int64) string {
	const bytesPerRow = 16 // in rows and in found
	source, indices := r.Lookup(values), r.Scan(index)
	rows := make([]int64, 0, min(indices.Rows(), r.DriverMemory.Buffer(bufferShares)/bytesPerRow))
	var found []int64
	return r.WriteArray("gathered", 1, largest, func(out *array.Writer) {
		for v := range indices.Rows() {
			if rows = append(rows, indices.At(v, 0)); len(rows) < cap(rows) && v < indices.Rows()-1 {
				continue
			}
			found, rows = source.Gather(found, rows, 0), rows[:0]
			for _, value := range found {
				out.Add(value)
			}
		}
	})
}

// Identity returns the array whose row v holds v, for the current level.
func (r *Run) Identity() string {
	vertices := r.Level().Vertices
	return r.Tabulate("identity", vertices, vertices, func(v int64) int64 { return v })
}

// Zeros returns an array with a 0 for each vertex of the current level.
func (r *Run) Zeros() string {
	return r.Tabulate("zeros", r.Level().Vertices, 0, func(int64) int64 { return 0 })
}
