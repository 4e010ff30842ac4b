package plans

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// shipStanding gives the next job the side files of package propagation.
func shipStanding(r *steps.Run, cuts []int64) {
	loads := r.Weigh().Loads
	r.Ship("parts", r.Parts)
	r.Ship("weights", r.Level().Weights)
	r.Ship("standing", r.WriteArray("standing", 1+2*len(r.Limits), math.MaxInt64, func(out *array.Writer) {
		var row []int64
		for part, cut := range cuts {
			row = append(row[:0], max(cut, 0))
			for column, limits := range r.Limits {
				row = append(row, loads[column][part], limits[part])
			}
			out.Add(row...)
		}
	}))
}

// hashParts puts every vertex in the part that its hash picks.
func hashParts(r *steps.Run) {
	r.Parts = r.Tabulate("parts", r.Level().Vertices, int64(r.Options.K), func(v int64) int64 {
		return int64(hashing.Part(r.Options.Seed, v, r.Options.K))
	})
}
