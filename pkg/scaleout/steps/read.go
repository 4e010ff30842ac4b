package steps

import (
	"bufio"
	"encoding/json"
	"errors"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
)

// A Reading is a way to take the input.
type Reading int

// Undirected lists each edge at both ends. TwoSided does so too, but tells a
// left id from a right one. Directed lists an edge at its source only.
const (
	Undirected Reading = iota
	TwoSided
	Directed
)

// mostReadings allows for one conversion and a few salts.
const mostReadings = 6

// Keys of State.Held.
const (
	heldEdges   = "edges"
	heldWeights = "vertex-weights"
	heldIDs     = "ids"
)

// Read turns the input into level 0, in two jobs: one collects the ids, and one
// the neighbours of each vertex, by number.
func Read() []plan.Step {
	return []plan.Step{
		While("read-input", mostReadings, (*Run).readIDs,
			plan.Job{
				Name:     "collect-ids",
				Stages:   job.Stages{Mapper: "graph-ids", Reducer: "graph-dictionary", KeyFields: 2},
				Files:    []string{intake.FormatFile},
				Counters: []string{"bad_lines", "collisions"},
			}),
		Step("number-vertices", (*Run).orderAdjacency),
		plan.Job{
			Name:     "build-graph",
			Stages:   job.Stages{Mapper: "graph-arcs", Reducer: "graph-adjacency"},
			Settings: []string{"weighted", "decimals", "mirrored", "directed"},
			Files:    []string{intake.FormatFile, "keys", "ranges"},
			Counters: []string{"edges", "arcs", "loops", "repeats", "reversed", "one_way"},
		},
		Step("record-graph", (*Run).recordGraph),
	}
}

// readIDs orders the job that collects the ids, and again if the mappers met a
// line that they could not parse or two ids with one key.
func (r *Run) readIDs() (again bool, err error) {
	switch {
	case r.Round == 0:
		r.Format.TwoSided = r.Reading == TwoSided
		err = r.openInput(true)
	case r.Counters["bad_lines"] > 0:
		err = r.openInput(false)
	case r.Counters["collisions"] == 0:
		r.Held[heldIDs] = r.Outputs["collect-ids"]
		return false, nil
	case r.Round < mostReadings:
		r.Format.Salt++
	default:
		err = errors.New("the text ids are too many to tell apart by 61 bits; give the vertices whole numbers as ids")
	}
	if err != nil {
		return false, err
	}
	// The driver merges this job's files, and keeps a buffer for each.
	const bytesPerReducer, mostReducers = 256 << 20, 64
	wanted := int(min(1+r.orderInput("reading ids")/bytesPerReducer, mostReducers))
	r.desk.Orders.Reducers = min(r.SetReducers(wanted), mostReducers)
	return true, nil
}

// openInput lets the mappers read the user's own files if it may and they can,
// and else converts the input.
func (r *Run) openInput(mayShare bool) error {
	open := source.Open
	if r.Format.TwoSided {
		open = source.OpenTwoSided
	}
	input, err := open(r.Ctx, r.Inputs, source.Options(r.Input))
	if err != nil {
		return err
	}
	defer input.Close()
	if shared, dialect, ok := input.Splittable(); ok && mayShare {
		r.InputFiles, r.Format.Dialect = shared, &dialect
	} else {
		r.convert(input)
		r.InputFiles, r.Format.Dialect = []string{r.Held[heldEdges]}, nil
	}
	r.Description = input.Description()
	return nil
}

// convert streams the input into lines that any mapper can read. It meets every
// fault of the input, with its file and line.
func (r *Run) convert(input *source.Source) {
	progress.Phase(r.Ctx, "converting the input")
	weighed := false
	weights := r.WriteLines("vertex-weights", func(weights *stream.Writer) {
		r.Held[heldEdges] = r.WriteLines("edges", func(edges *stream.Writer) {
			r.Fail(input.Each(func(record lines.Record) error {
				// Only METIS files weigh their vertices, and their ids are numbers.
				if intake.WriteRecord(edges, record); len(record.VertexWeights) > 0 {
					weighed = true
					weights.Bytes(record.From)
					for _, weight := range record.VertexWeights {
						weights.Tab().Int(weight)
					}
					weights.End()
				}
				return edges.Err()
			}))
		})
	})
	if weighed {
		r.Held[heldWeights] = weights
	}
}

// orderInput points the next job at the user's edges, and returns their size.
func (r *Run) orderInput(phase string) (bytes int64) {
	r.Order("", "%s", phase)
	r.desk.Orders.Inputs = r.InputFiles
	r.Ship(intake.FormatFile, r.WriteFile("format", func(out *bufio.Writer) error {
		return json.NewEncoder(out).Encode(r.Format)
	}))
	for _, path := range r.InputFiles {
		files, err := storage.DataFiles(r.Ctx, path)
		r.Fail(err)
		for _, file := range files {
			bytes += file.Size
		}
	}
	return bytes
}

func (r *Run) orderAdjacency() error {
	progress.Phase(r.Ctx, "numbering the vertices")
	if err := r.numberVertices(); err != nil {
		return err
	}
	r.orderInput("reading edges")
	r.Ship("keys", r.Keys)
	r.shipRanges(r.Level().Weights, r.ReducersFor(r.Level().Vertices, r.Level().Arcs, r.Level().Weighted))
	r.Set("decimals", int64(r.Decimals))
	for name, set := range map[string]bool{"weighted": r.Description.Weighted, "mirrored": r.Description.Mirrored, "directed": r.Reading == Directed} {
		if r.Set(name, 0); set {
			r.Set(name, 1)
		}
	}
	return nil
}

// shipRanges gives each reducer a run of the vertices that weights lists, with an
// even share of their degrees. Runs keep whatever locality the numbering has.
func (r *Run) shipRanges(weights string, wanted int) {
	const arcsLikeAVertex = 2
	vertices, ranges := r.Scan(weights), int64(r.SetReducers(wanted))
	share := (r.Totals[r.DegreeColumn()]+arcsLikeAVertex*vertices.Rows())/ranges + 1
	r.Ship("ranges", r.WriteArray("ranges", 1, vertices.Rows(), func(starts *array.Writer) {
		var sum int64
		for v := range vertices.Rows() {
			if sum >= (starts.Rows()+1)*share {
				starts.Add(v)
			}
			sum += vertices.At(v, r.DegreeColumn()) + arcsLikeAVertex
		}
	}))
}

func (r *Run) recordGraph() error {
	r.Level().Graph, r.Level().Edges, r.Level().Arcs = r.Outputs["build-graph"], r.Counters["edges"], r.Counters["arcs"]
	r.Repairs = graph.Repairs{Loops: r.Counters["loops"], Repeats: r.Counters["repeats"], Reversed: r.Counters["reversed"], OneWay: r.Counters["one_way"]}
	delete(r.Held, heldEdges)
	r.ReadAt = time.Now()
	return nil
}
