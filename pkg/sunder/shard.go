package sunder

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/results/overlap"
	"github.com/sunder-graph/sunder/pkg/results/shard"
)

// A ShardRequest asks for a folder for each part, with its vertices, edges and halo.
type ShardRequest struct {
	Input Input
	// Parts is the path of a partition of vertices or of edges.
	Parts string `option:",argument,read"`
	// OneSided is as in a PartitionEdgesRequest, for a partition of edges.
	OneSided bool
	// Halo is the number of hops within which a part's outside vertices are listed.
	Halo *int `default:"1"`
	// Output needs a Path. Its Format is "tsv" if empty.
	Output   Output
	Engine   Engine
	Settings Settings
}

// A ShardSummary counts the rows of all the shards, as their manifest does.
type ShardSummary struct {
	K        int  `json:"k"`
	HaloHops int  `json:"halo_hops"`
	OfEdges  bool `json:"edge_partition"`
	TwoSided bool `json:"two_sided"`
	// VertexWeights is the number of weights in a vertex's row.
	VertexWeights int   `json:"vertex_weights"`
	Vertices      int64 `json:"vertices"`
	Edges         int64 `json:"edges"`
	// CutEdges counts the Edges that stand in two shards.
	CutEdges int64 `json:"cut_edges"`
	Halo     int64 `json:"halo"`
	InputSummary
	EngineSummary
	Seconds Seconds `json:"seconds"`
}

// Shard writes the folders of all the parts, and manifest.json beside them.
func Shard(ctx context.Context, request ShardRequest) (s ShardSummary, err error) {
	var c call
	defer c.removeSpools(&err)
	if err := request.check(ctx, &c); err != nil {
		return s, err
	}
	run := c.shardByJobs
	if c.engine.Name == Memory && c.ofEdges {
		run = c.shardEdges
	} else if c.engine.Name == Memory {
		run = c.shardVertices
	}
	s, t, err := run(&request)
	s.K, s.HaloHops, s.OfEdges, s.TwoSided, s.VertexWeights = t.K, t.Hops, t.OfEdges, t.TwoSided, t.VertexWeights
	s.Vertices, s.Edges, s.CutEdges, s.Halo = t.Vertices, t.Edges, t.CutEdges, t.Halo
	s.Engine, s.Seconds = c.engine.Name, c.seconds
	return s, err
}

func (r *ShardRequest) check(ctx context.Context, c *call) (err error) {
	if len(r.Input.Paths) == 0 || r.Parts == "" || r.Output.Path == "" {
		return fault.New("name a graph, its partition and a folder, as in 'sunder shard edges.csv parts.tsv -o shards'")
	}
	if err := c.begin(ctx, r, &r.Settings); err != nil {
		return err
	}
	if err := cmp.Or(c.setInputAndEngine(r.Input, r.Engine), c.setShardFolder(r.Output)); err != nil {
		return err
	}
	switch c.ofEdges, err = c.inspectParts(&r.Parts); {
	case err != nil:
		return err
	case *r.Halo < 0:
		return fault.New("--halo is %d, and must be 0 or more", *r.Halo)
	case c.ofEdges && *r.Halo > 1:
		return fault.New("%s is a partition of edges, whose halo is its mirrors, so --halo must be 0 or 1", r.Parts)
	case c.ofEdges && !r.OneSided && r.Input.VertexWeights != "":
		return fault.New("--vertex-weights does not apply to a two-sided graph; drop the flag")
	}
	return nil
}

// setShardFolder is setOutput for a folder that is replaced whole.
func (c *call) setShardFolder(output Output) (err error) {
	c.to = table.Destination{Path: followed(output.Path), Overwrite: output.Overwrite}
	if c.to.Format, err = table.Choose(output.Format, ""); err != nil {
		return err
	}
	if err := overlap.CheckFolder(c.ctx, output.Path, c.inputs); err != nil {
		return err
	}
	return shard.Folder(c.to).Check(c.ctx)
}

// followed is absolute, and free of links if it exists.
func followed(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return storage.RealPath(target)
	}
	absolute, _ := storage.Abs(path)
	return cmp.Or(absolute, path)
}

func (c *call) shardVertices(r *ShardRequest) (s ShardSummary, totals shard.Totals, err error) {
	input, err := c.readGraph()
	if err == nil {
		err = checkMemory(input.Graph, 24+5*int64(c.threads), 0, "sharding")
	}
	if err != nil {
		return s, totals, err
	}
	partition := shard.VertexPartition{Graph: input.Graph, ID: input.IDs.Append}
	if partition.Parts, partition.K, err = readParts(c.ctx, r.Parts, input); err != nil {
		return s, totals, err
	}
	c.lap(&c.seconds.Read)
	defer c.writing()()
	totals, err = partition.Write(c.ctx, shard.Folder(c.to), *r.Halo, c.threads)
	return ShardSummary{InputSummary: summarizeInput(input.Description, input.Repairs)}, totals, err
}

func (c *call) shardEdges(r *ShardRequest) (s ShardSummary, totals shard.Totals, err error) {
	input, err := c.readEdges(r.OneSided)
	if err == nil {
		err = checkMemory(input.Graph, 24, 16, "sharding")
	}
	if err != nil {
		return s, totals, err
	}
	partition := shard.EdgePartition{Graph: input.Graph, ID: input.appendID, Left: input.left}
	if partition.Parts, partition.K, err = readEdgeParts(c.ctx, r.Parts, input); err != nil {
		return s, totals, err
	}
	c.lap(&c.seconds.Read)
	defer c.writing()()
	totals, err = partition.Write(c.ctx, shard.Folder(c.to), *r.Halo, c.threads)
	return ShardSummary{InputSummary: input.InputSummary}, totals, err
}
