package sunder

import (
	"cmp"
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/option"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// An EvaluateRequest asks for the figures of any tool's partition.
type EvaluateRequest struct {
	Input Input
	// Parts is the path of a partition of vertices or of edges.
	Parts string `option:",argument,read"`
	// OneSided is as in a PartitionEdgesRequest, for a partition of edges.
	OneSided bool
	// K is the number of parts, if the last are empty.
	K int
	// Constraints are checked if any is given, for a partition of vertices.
	Constraints Constraints
	Settings    Settings
}

// An EvaluateSummary has Quality and Fitness for a partition of vertices, and Replication for one of edges.
type EvaluateSummary struct {
	Quality     *measure.Quality `json:"-"`
	Fitness     *measure.Fitness `json:"-"`
	Replication *Replication     `json:"-"`
	InputSummary
	// Constraints says which are met. A note says where each other one is broken.
	Constraints map[string]bool `json:"constraints,omitempty"`
	// Moved is as in a PartitionSummary.
	Moved *int64 `json:"moved,omitempty"`
}

// MarshalJSON puts the partition's figures among the other fields.
func (s EvaluateSummary) MarshalJSON() ([]byte, error) {
	type fields EvaluateSummary
	return joinObjects(s.Quality, s.Fitness, s.Replication, fields(s))
}

// Evaluate measures a partition, in memory.
func Evaluate(ctx context.Context, request EvaluateRequest) (s EvaluateSummary, err error) {
	if len(request.Input.Paths) == 0 || request.Parts == "" {
		return s, fault.New("name a graph and its partition, as in 'sunder evaluate edges.csv parts.tsv'")
	}
	var c call
	defer c.removeSpools(&err)
	if err := c.begin(ctx, &request, &request.Settings); err != nil {
		return s, err
	}
	if err := cmp.Or(c.checkConstraints(request.Constraints), c.setInput(request.Input)); err != nil {
		return s, err
	}
	switch ofEdges, err := c.inspectParts(&request.Parts); {
	case err != nil:
		return s, err
	case ofEdges:
		return c.evaluateEdges(request)
	}
	return c.evaluateVertices(request)
}

// inspectParts tells a partition of edges from one of vertices. It may replace
// the path by that of a spool.
func (c *call) inspectParts(path *string) (ofEdges bool, err error) {
	if *path, err = c.rereadable(*path); err != nil {
		return false, err
	}
	fields, err := countPartFields(c.ctx, *path)
	if ofEdges, c.partsByPlace = fields == 3, fields == 1; err == nil && !ofEdges && c.has("one-sided") {
		err = fault.New("%s is a partition of vertices, which --one-sided says nothing about; drop the flag", *path)
	}
	return ofEdges, err
}

func constraintNames() []string { return option.Of(new(Constraints)).Names() }

// countParts is the request's K, if that suits a partition of so many items into k parts.
func (r EvaluateRequest) countParts(k, items int, kind string) (int, error) {
	if r.K != 0 && (r.K < k || r.K > max(k, items)) {
		return 0, fault.At(r.Parts, 0, "it has the parts 0 to %d of %d %s, and -k is %d; drop -k", k-1, items, kind, r.K)
	}
	return cmp.Or(r.K, k), nil
}

func (c *call) evaluateVertices(r EvaluateRequest) (s EvaluateSummary, err error) {
	const perVertex = 24
	input, err := c.readLargeGraph(func(vertices, _ int64) int64 { return perVertex * vertices })
	if err == nil {
		err = checkMemory(input.Graph, perVertex, 0, "measuring")
	}
	if err != nil {
		return s, err
	}
	parts, k, err := readParts(c.ctx, r.Parts, input)
	if err == nil {
		k, err = r.countParts(k, len(parts), "vertices")
	}
	if err != nil {
		return s, err
	}
	progress.Phase(c.ctx, "measuring")
	options := r.Constraints.options(k)
	if c.has(constraintNames()...) {
		if err := c.readConstraints(r.Constraints, input, &options); err != nil {
			return s, err
		}
		verdicts, err := partition.Verify(input.Graph, parts, options)
		if err != nil {
			return s, err
		}
		s.Constraints, s.Moved = map[string]bool{}, moved(options.From, parts)
		for _, verdict := range verdicts {
			if s.Constraints[verdict.Constraint] = verdict.Breach == ""; verdict.Breach != "" {
				progress.Note(c.ctx, "%s is not met: %s", verdict.Constraint, verdict.Breach)
			}
		}
	}
	quality, fitness := c.measure(input.Graph, parts, options)
	s.Quality, s.Fitness, s.InputSummary = &quality, fitness, summarizeInput(input.Description, input.Repairs)
	return s, nil
}

func (c *call) evaluateEdges(r EvaluateRequest) (s EvaluateSummary, err error) {
	if flag := c.firstOf(append([]string{"weighted", "vertex-weights", "vertex-weight-columns"}, constraintNames()...)...); flag != "" {
		return s, fault.New("%s is a partition of edges, which %s says nothing about; drop the flag", r.Parts, flag)
	}
	c.input.Unweighted = true
	input, err := c.readEdges(r.OneSided)
	if err == nil {
		err = checkMemory(input.Graph, 0, 4, "measuring")
	}
	if err != nil {
		return s, err
	}
	parts, k, err := readEdgeParts(c.ctx, r.Parts, input)
	if err == nil {
		k, err = r.countParts(k, int(input.Edges()), "edges")
	}
	if err != nil {
		return s, err
	}
	progress.Phase(c.ctx, "measuring")
	s.Replication, s.InputSummary = new(replication.Of(input.Graph, input.left, parts, k, c.threads)), input.InputSummary
	return s, nil
}
