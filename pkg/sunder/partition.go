package sunder

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/numeral"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/results/overlap"
	"github.com/sunder-graph/sunder/pkg/results/shard"
)

// A PartitionRequest asks for a part for each vertex.
type PartitionRequest struct {
	Input Input
	// K is the number of parts, and has no default.
	K int
	// Algorithm, Preset and Linkage are those of partition.Options.
	Algorithm       string `default:"multilevel"`
	Preset, Linkage string
	// TimeLimit is that of partition.Options. If ctx ends during the search, the best partition so far is written.
	TimeLimit   time.Duration
	Constraints Constraints
	Output      Output
	// Moves is the path of a table to write, of the vertices that leave their part in Constraints.From.
	Moves string `option:",written"`
	// Shards is the path of a folder to write too, as a ShardRequest with that Layout would.
	Shards   string `option:",written"`
	Layout   string
	Engine   Engine
	Settings Settings
}

// A PartitionSummary describes a partition of vertices, and the run that made it.
type PartitionSummary struct {
	Algorithm string `json:"algorithm"`
	measure.Quality
	// Fitness is nil on the job engines, whose Figures hold min_share and mapping_cost.
	*measure.Fitness
	InputSummary
	EngineSummary
	Seconds Seconds `json:"seconds"`
	// Moved counts the vertices that left their part in Constraints.From, and is nil without that.
	Moved *int64 `json:"moved,omitempty"`
	// Figures holds the fields that only some algorithms or runs add, by their names in JSON.
	Figures map[string]any `json:"-"`
}

// MarshalJSON puts the Figures among the other fields.
func (s PartitionSummary) MarshalJSON() ([]byte, error) {
	type fields PartitionSummary
	return joinObjects(fields(s), s.Figures)
}

// Partition gives each vertex one of K balanced parts with few edges between
// them, and writes rows of vertex and part.
func Partition(ctx context.Context, request PartitionRequest) (s PartitionSummary, err error) {
	var c call
	defer c.removeSpools(&err)
	if err := request.check(ctx, &c); err != nil {
		return PartitionSummary{}, err
	}
	run := c.partitionByJobs
	if c.engine.Name == Memory {
		run = c.partitionInMemory
	}
	s, err = run(&request)
	if err == nil && request.Constraints.EdgeImbalance == nil {
		c.noteEdgeLoad(s.EdgeImbalance, request.Algorithm)
	}
	s.Algorithm, s.Engine, s.Seconds, s.Figures = request.Algorithm, c.engine.Name, c.seconds, c.watcher.figures
	return s, err
}

func (r *PartitionRequest) check(ctx context.Context, c *call) error {
	if len(r.Input.Paths) == 0 || r.K == 0 {
		return fault.New("name a graph and the number of parts, as in 'sunder partition edges.csv -k 16'")
	}
	if err := c.begin(ctx, r, &r.Settings); err != nil {
		return err
	}
	if err := cmp.Or(r.options(c).Check(), c.checkConstraints(r.Constraints), c.setInputAndEngine(r.Input, r.Engine)); err != nil {
		return err
	}
	err := c.setTable(r.Output)
	if err == nil && r.Moves != "" {
		err = c.setSide("--moves", r.Moves, "")
	}
	if err == nil {
		err = r.checkShards(c)
	}
	return err
}

func (r *PartitionRequest) checkShards(c *call) error {
	if r.Shards == "" && r.Layout != "" {
		return fault.New("--layout is that of --shards; name a folder with that, or drop the flag")
	} else if r.Shards == "" {
		return nil
	}
	for _, other := range []string{c.to.Path, c.side.Path} {
		if r.Shards == "-" || other != "" && (overlap.Within(other, r.Shards) || overlap.Within(r.Shards, other)) {
			return fault.New("--shards needs a folder of its own, apart from the other results")
		}
	}
	output := r.Output
	if output.Path = r.Shards; strings.EqualFold(r.Layout, shard.DGL) {
		output.Format = ""
	}
	return c.setShards(output, r.Layout)
}

func (r *PartitionRequest) options(c *call) partition.Options {
	options := r.Constraints.options(r.K)
	options.Algorithm, options.Preset, options.Linkage = r.Algorithm, r.Preset, r.Linkage
	options.TimeLimit = r.TimeLimit
	options.Seed, options.Threads = c.seed, c.threads
	return options
}

func (c *call) partitionInMemory(r *PartitionRequest) (s PartitionSummary, err error) {
	input, err := c.readToPartition(r)
	if err != nil {
		return s, err
	}
	if c.layout == shard.DGL {
		if err := checkNodeIDs(input.IDs); err != nil {
			return s, err
		}
	}
	options := r.options(c)
	if err := c.readConstraints(r.Constraints, input, &options); err != nil {
		return s, err
	}
	c.lap(&c.seconds.Read)

	progress.Phase(c.ctx, "partitioning %s vertices", numeral.Grouped(input.Graph.Vertices()))
	parts, err := partition.Graph(c.ctx, input.Graph, options)
	if err != nil {
		return s, err
	}
	if r.TimeLimit > 0 {
		if c.ctx.Err() != nil {
			progress.Note(c.ctx, "the search was interrupted; this is the best partition that it had found")
		}
		c.ctx = context.WithoutCancel(c.ctx)
	}
	s.Quality, s.Fitness = c.measure(input.Graph, parts, options)
	s.Moved = moved(options.From, parts)
	s.InputSummary = summarizeInput(input.Description, input.Repairs)
	c.lap(&c.seconds.Partition)

	if r.Shards != "" {
		if _, err := c.writeShards(input, parts, r.K, 1); err != nil {
			return s, err
		}
	}
	if r.Moves != "" {
		if err := c.writeMoves(input.IDs, options.From, parts); err != nil {
			return s, err
		}
	}
	return s, c.writeParts(input.IDs, "part", parts)
}

// readToPartition lets a large graph be packed if all that follows can take one. The volume needs
// far more than the graph, and shards every row.
func (c *call) readToPartition(r *PartitionRequest) (*graphio.Input, error) {
	if !strings.EqualFold(r.Algorithm, "multilevel") || strings.EqualFold(r.Constraints.Objective, "volume") || r.Shards != "" {
		return c.readGraph()
	}
	return c.readLargeGraph(multilevel.PlainMemory)
}

// measure is measure.Partition and measure.FitnessOf for parts and options that are known
// to be valid, with each part's imbalance taken against its own size.
func (c *call) measure(g *graph.Graph, parts []int32, o partition.Options) (measure.Quality, *measure.Fitness) {
	counts := tally.Of(g, parts, o.K, c.threads)
	fitness := counts.Fitness(g, parts, c.threads, o.Sizes, topology.Hierarchy{Counts: o.Hierarchy, Distances: o.Distances})
	return measure.Quality(counts.Figures(g.Decimals, o.Sizes)), new(measure.Fitness(fitness))
}
