package plans

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// MostHops bounds a halo, since each hop is a job.
const MostHops = 10

// Sharding is the Request.Extra of the plan that writes shards.
type Sharding struct {
	// Parts is the path of the partition.
	Parts   string
	Hops    int
	OfEdges bool
}

// heldHalo is the array of a vertex, a part in whose halo it lies, and the hop
// that reached it, sorted.
const heldHalo = "halo"

func shardPlan() Entry {
	return Entry{Command: "shard", Effort: Effort{Jobs: 2, ShuffledPerEdge: 90}, Plan: plan.Plan{Name: "shard", Steps: slices.Concat(
		steps.Read(),
		[]plan.Step{
			steps.Step("attach-parts", attachParts),
			steps.While("grow-halo", MostHops, growHalo, plan.Job{
				Name: "next-hop", Stages: job.Stages{Mapper: "shard-halo", WholeFiles: true},
				Settings: []string{"hop"}, Files: []string{"parts", "halo"},
			}),
		},
		deliverShards(),
	)}}
}

func sharding(r *steps.Run) (s Sharding) {
	r.Fail(json.Unmarshal(r.Extra, &s))
	return s
}

func attachParts(r *steps.Run) error {
	if sharding(r).OfEdges {
		return attachEdgeParts(r)
	}
	path := sharding(r).Parts
	attached, err := r.Attach(path)
	if err = cmp.Or(err, r.RefuseUnknown(attached)); err != nil {
		return err
	}
	parts := r.Scan(attached.Array)
	if parts.Columns() > 1 {
		return fault.At(path, 0, "it has %d columns; give a vertex and one number", parts.Columns()+1)
	}
	for v := int64(0); attached.Missing > 0 && v < parts.Rows(); v++ {
		if parts.At(v, 0) == record.None {
			return fault.At(path, 0, "the vertex %s has no part; check that this is a partition of this graph", fault.Quote(r.ID(v)))
		}
	}
	if attached.Largest >= min(2*parts.Rows(), math.MaxInt32) {
		return fault.At(path, 0, "it names the part %d for %d vertices; number the parts from 0", attached.Largest, parts.Rows())
	}
	r.Parts, r.Options.K = attached.Array, int(attached.Largest)+1
	r.Held[heldHalo] = r.WriteArray("halo", 3, 0, func(*array.Writer) {})
	return nil
}

// growHalo adds what the last hop reached, and orders another unless that was
// the last or reached nothing new.
func growHalo(r *steps.Run) (again bool, err error) {
	if sharding(r).OfEdges || r.Round > 0 && !addHop(r) {
		return false, nil
	}
	r.Order(r.Level().Graph, "finding the halo, hop %d", r.Round+1)
	r.Set("hop", int64(r.Round+1))
	r.Ship("parts", r.Parts)
	r.Ship("halo", r.Held[heldHalo])
	return r.Round < sharding(r).Hops, nil
}

func addHop(r *steps.Run) (grown bool) {
	rows, old := r.Sorter(3, 2), r.Scan(r.Held[heldHalo])
	defer r.Close(rows)
	values := make([]int64, 3)
	for row := range old.Rows() { // first, so that the earliest hop is kept
		rows.Add(old.Row(row, values)...)
	}
	for in := range r.Lines(r.Outputs["next-hop"]) {
		rows.Add(in.Natural(), in.Natural(), int64(r.Round))
	}
	r.Held[heldHalo] = r.WriteArray("halo", 3, max(r.Level().Vertices, int64(r.Options.K), MostHops), func(out *array.Writer) {
		last := [2]int64{record.None}
		for row := range rows.Sorted() {
			if pair := [2]int64(row); pair != last {
				last = pair
				out.Add(row...)
			}
		}
		grown = out.Rows() > old.Rows()
	})
	return grown
}
