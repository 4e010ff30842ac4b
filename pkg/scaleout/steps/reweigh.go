package steps

// Reweigh replaces the weights of the input's vertices by one column, which is
// worked out from their degrees.
func (r *Run) Reweigh(weight func(vertex, degree int64) int64) {
	old, column := r.Scan(r.Level().Weights), r.DegreeColumn()
	degree := func(v int64) int64 { return old.At(v, column) }
	r.writeWeights(1, max(r.Totals[column], 1), func(v int64, _ int) int64 { return weight(v, degree(v)) }, degree)
}
