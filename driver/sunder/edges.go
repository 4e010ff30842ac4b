package main

import (
	"cmp"
	"iter"
	"runtime/debug"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/edgetable"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
)

func oneSidedFlag() cli.Flag {
	return &cli.BoolFlag{Name: "one-sided", Usage: "for a partition of edges: an id names the same vertex at either end", DisableDefaultText: true, Category: inputCategory}
}

// without leaves out of flags those that mean nothing to a command.
func without(flags []cli.Flag, names ...string) []cli.Flag {
	return slices.DeleteFunc(flags, func(flag cli.Flag) bool { return slices.Contains(names, flag.Names()[0]) })
}

// ignoreWeights reads the graph as under --unweighted: an edge counts as one
// whatever it weighs, and so a column of ratings or dates can do no harm.
func (c *call) ignoreWeights() error { return c.Set("unweighted", "true") }

// An edgeInput is a graph whose edges get parts. Its neighbours are in rising order.
type edgeInput struct {
	*graph.Graph
	inputSummary
	// left counts the vertices of the left side, which come first. It is 0 if the
	// graph has one side, and both ends then have the same ids.
	left              int
	leftIDs, rightIDs *graphio.IDs
}

// readEdges reads a graph with two sides, unless --one-sided is set, and counts
// the time as reading.
func (c *call) readEdges(paths []string) (*edgeInput, error) {
	if c.Bool("one-sided") {
		input, err := c.readGraph(paths)
		if err != nil {
			return nil, err
		}
		return &edgeInput{input.Graph, summarizeInput(input.Description, input.Repairs), 0, input.IDs, input.IDs}, nil
	}
	options, err := c.inputOptions()
	if err != nil {
		return nil, err
	}
	progress.Phase(c.ctx, "reading")
	arcs, err := graphio.ReadTwoSided(c.ctx, paths, options)
	if err != nil {
		return nil, err
	}
	left := arcs.From.Len()
	for i := 1; i < len(arcs.Ends); i += 2 {
		arcs.Ends[i] += int32(left)
	}
	g, repairs, err := graph.Build(left+arcs.To.Len(), c.threads, arcs.EdgeList)
	if err != nil {
		return nil, err
	}
	g.Decimals = arcs.Decimals
	input := &edgeInput{g, summarizeInput(arcs.Description, repairs), left, arcs.From, arcs.To}
	debug.FreeOSMemory() // or the edge list would count towards the next phase's peak
	c.lap(&c.seconds.Read)
	return input, nil
}

// appendID appends the id of a vertex of either side.
func (in *edgeInput) appendID(buffer []byte, v int32) []byte {
	if int(v) < in.left {
		return in.leftIDs.Append(buffer, v)
	}
	return in.rightIDs.Append(buffer, v-int32(in.left))
}

// quoted names a vertex in a message.
func (in *edgeInput) quoted(v int32) string { return fault.Quote(in.appendID(nil, v)) }

// arc finds the arc from u to v.
func (in *edgeInput) arc(u, v int32) (int64, bool) {
	at, found := slices.BinarySearch(in.Neighbours(u), v)
	return in.Offsets[u] + int64(at), found
}

// edgeRows yields each edge from its lower end, which on two sides is the left.
func (in *edgeInput) edgeRows(parts []int32) iter.Seq[edgetable.Edge] {
	return func(yield func(edgetable.Edge) bool) {
		var row edgetable.Edge
		for u := range int32(cmp.Or(in.left, in.Vertices())) {
			row.Left = in.appendID(row.Left[:0], u)
			for arc := in.Offsets[u]; arc < in.Offsets[u+1]; arc++ {
				if v := in.Targets[arc]; u < v {
					if row.Right, row.Part = in.appendID(row.Right[:0], v), parts[arc]; !yield(row) {
						return
					}
				}
			}
		}
	}
}

// masterRows yields each vertex that has an edge.
func (in *edgeInput) masterRows(parts []int32, k int) iter.Seq[edgetable.Vertex] {
	return func(yield func(edgetable.Vertex) bool) {
		copies := replication.NewCopies(k)
		var row edgetable.Vertex
		for v := range int32(in.Vertices()) {
			if copies.Set(parts[in.Offsets[v]:in.Offsets[v+1]]); len(copies.Parts) == 0 {
				continue
			}
			row = edgetable.Vertex{ID: in.appendID(row.ID[:0], v), IsLeft: int(v) < in.left, Master: copies.Parts[0], Mirrors: copies.AppendMirrors(row.Mirrors[:0])}
			if !yield(row) {
				return
			}
		}
	}
}

func replicationRows(f replication.Figures) []row {
	rows := []row{
		rowf("graph", "%s vertices, %s edges", grouped(f.Vertices), grouped(f.Edges)),
		rowf("parts", "%s, the largest %.1f%% over its share of the edges", grouped(f.K), 100*f.EdgeImbalance),
		rowf("replication", "%.3f copies a vertex, %s messages a round", f.ReplicationFactor, grouped(f.Messages)),
	}
	for i, side := range []*replication.Side{f.Left, f.Right} {
		if side != nil {
			rows = append(rows, rowf([]string{"left", "right"}[i], "%.3f copies a vertex, %s of %s vertices replicated",
				side.ReplicationFactor, grouped(side.Replicated), grouped(side.Vertices)))
		}
	}
	return rows
}
