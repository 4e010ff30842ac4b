package main

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/partition"
)

type evaluateEdgesSummary struct {
	replication.Figures
	inputSummary
}

// evaluateEdges is evaluate for a partition of edges.
func (c *call) evaluateEdges(graphs []string, partsPath string) error {
	names := []string{"weighted", "vertex-weights", "imbalance"}
	for _, flag := range constraintFlags() {
		names = append(names, flag.Names()[0])
	}
	if at := slices.IndexFunc(names, c.IsSet); at >= 0 {
		return wrongCall(c.Context, "%s is a partition of edges, which --%s says nothing about; drop the flag", partsPath, names[at])
	}
	if err := c.ignoreWeights(); err != nil {
		return err
	}
	input, err := c.readEdges(graphs)
	if err != nil {
		return err
	}
	parts, k, err := c.readEdgeParts(partsPath, input)
	if err != nil {
		return err
	}
	if c.IsSet("k") {
		if c.Int("k") < k || c.Int("k") > max(k, int(input.Edges())) {
			return fault.At(partsPath, 0, "it has the parts 0 to %d of %d edges, and -k is %d; drop -k", k-1, input.Edges(), c.Int("k"))
		}
		k = c.Int("k")
	}
	summary := evaluateEdgesSummary{replication.Of(input.Graph, input.left, parts, k, c.threads), input.inputSummary}
	return c.deliver(summary, append(summary.rows(), replicationRows(summary.Figures)...))
}

// readEdgeParts reads any tool's rows of left, right and part, and returns the part
// of each arc. k is one above the highest part. An edge may come again, in the same part.
func (c *call) readEdgeParts(path string, input *edgeInput) (parts []int32, k int, err error) {
	const mostEmptyParts = 1 << 16 // more are a column of something else
	progress.Phase(c.ctx, "reading the parts")
	parts = slices.Repeat([]int32{partition.Free}, len(input.Targets))
	err = table.Read(c.ctx, path, table.EdgeParts, func(row table.Row) error {
		if len(row.Fields) != 3 {
			return row.Fault("found %d fields; give two vertices and a part", len(row.Fields))
		}
		part, err := row.Natural(2)
		if err != nil {
			return err
		}
		if part >= input.Edges()+mostEmptyParts {
			return row.Fault("the part %d is too large for %d edges; count from 0", part, input.Edges())
		}
		k = max(k, int(part)+1)
		return input.assign(parts, row, int32(part))
	})
	if err != nil {
		return nil, 0, err
	}
	if arc := slices.Index(parts, partition.Free); arc >= 0 {
		after, _ := slices.BinarySearch(input.Offsets, int64(arc)+1)
		return nil, 0, fault.At(path, 0, "the edge from %s to %s has no part; check that this is a partition of this graph%s",
			input.quoted(int32(after-1)), input.quoted(input.Targets[arc]), input.sidesHint())
	}
	return parts, max(k, 1), nil
}

// assign gives a part to both arcs of the edge that row names.
func (in *edgeInput) assign(parts []int32, row table.Row, part int32) error {
	u, known := in.leftIDs.Lookup(row.Fields[0])
	v, alsoKnown := in.rightIDs.Lookup(row.Fields[1])
	var arc int64
	if v += int32(in.left); known && alsoKnown {
		if u == v {
			return nil // a loop, which the graph has dropped
		}
		arc, known = in.arc(u, v)
	}
	switch {
	case !known || !alsoKnown:
		return row.Fault("the graph has no edge from %s to %s; check that this is a partition of this graph%s",
			fault.Quote(row.Fields[0]), fault.Quote(row.Fields[1]), in.sidesHint())
	case parts[arc] != partition.Free && parts[arc] != part:
		return row.Fault("the edge from %s to %s is in part %d already; keep one line for it", in.quoted(u), in.quoted(v), parts[arc])
	}
	reverse, _ := in.arc(v, u)
	parts[arc], parts[reverse] = part, part
	return nil
}

func (in *edgeInput) sidesHint() string {
	if in.left == 0 {
		return ""
	}
	return ", or pass --one-sided if it has one kind of vertex"
}
