package steps

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// A Top is a level in the driver's memory.
type Top struct {
	Graph *graph.Graph
	// IDs rise.
	IDs []int64
	// Ends lists the edges as graph.EdgeList does, or the arcs of a directed input.
	Ends []int32
	// Fixed, Previous and Groups are nil if the level has none.
	Fixed, Previous, Groups []int32
}

// topEdges is the most edges that the driver holds beside that many vertices.
func (r *Run) topEdges(vertices int64, weighted bool) int64 {
	return max(r.DriverMemory.Arcs(budget.Vertices(vertices, r.DegreeColumn()), weighted)/2, 0)
}

// LoadLevel brings the current level into memory, with its first columns of weights. The
// vertices must fit. If the edges do not, the lightest are dropped.
func (r *Run) LoadLevel(columns int) Top {
	level := r.Level()
	loaded, fixed := r.loadRanges()
	if r.Err() != nil {
		return Top{Graph: &graph.Graph{}}
	}
	top := Top{Fixed: fixed}
	weights := make([][]int64, columns)
	for _, own := range loaded {
		top.IDs = append(top.IDs, own.IDs[:own.Own()]...)
		for column := range weights {
			for v := range own.Own() {
				weights[column] = append(weights[column], own.Graph.WeightColumn(column).At(v))
			}
		}
	}
	list := r.listEdges(loaded, top.IDs)
	g, _, err := graph.Build(len(top.IDs), r.Options.Threads, list)
	if r.Fail(err); err != nil {
		return Top{Graph: &graph.Graph{}}
	}
	for column, values := range weights {
		if !slices.ContainsFunc(values, func(weight int64) bool { return weight != 1 }) {
			weights[column] = nil
		}
	}
	g.Decimals, g.VertexWeights, top.Graph = r.Decimals, weights, g
	if r.Reading == Directed {
		top.Ends = list.Ends
	}
	top.Previous = loadList[int32](r, protocol.Previous, method.Free)
	if r.Depth() == 0 && r.Has(protocol.Labels) {
		var groups ident.Numbering
		for v, label := range loadList[int64](r, protocol.Labels, 0) {
			if top.Groups = append(top.Groups, method.Free); label != top.IDs[v] {
				top.Groups[v] = groups.Of(label)
			}
		}
	}
	delete(level.Tables, protocol.Thinned)
	return top
}

// loadRanges reads the whole of a level that fits, and else the heaviest edges of each range.
func (r *Run) loadRanges() (loaded []*ranges.Range, fixed []int32) {
	level, config := r.Level(), protocol.Config{Columns: len(r.Totals), Favourites: r.Favourites}
	loaded = make([]*ranges.Range, level.Ranges())
	if !r.Fits() && r.Has(protocol.Thinned) {
		for row := range r.ReportsAt(level.Tables[protocol.Thinned].Path).Rows(protocol.Thinned) {
			index := int(row.Int())
			loaded[index] = ranges.Read(row, &level.Layout, index)
			stage.Weigh(loaded[index], config, row)
			fixed = place(level, fixed, index, block.ReadList[int32](row), method.Free)
		}
		return loaded, fixed
	}
	for index, row := range r.Rows(protocol.Graph, level.Tables[protocol.Graph]) {
		loaded[index] = ranges.Read(row, &level.Layout, index)
		stage.Weigh(loaded[index], config, nil)
	}
	if r.Has(protocol.Weights) && r.Err() == nil {
		for index, row := range r.Rows(protocol.Weights, level.Tables[protocol.Weights]) {
			stage.Weigh(loaded[index], config, row)
		}
	}
	return loaded, loadList[int32](r, protocol.Fixed, method.Free)
}

// loadList joins the ranges' lists of a table. It is nil if none has one.
func loadList[T int32 | int64](r *Run, name string, otherwise T) (values []T) {
	if r.Has(name) {
		for index, row := range r.Rows(name, r.Level().Tables[name]) {
			values = place(r.Level(), values, index, block.ReadList[T](row), otherwise)
		}
	}
	return values
}

func place[T int32 | int64](level *Level, all []T, index int, own []T, otherwise T) []T {
	if own == nil {
		return all
	}
	if all == nil {
		all = slices.Repeat([]T{otherwise}, int(level.Vertices))
	}
	copy(all[level.First[index]:], own)
	return all
}

// listEdges numbers the ranges' edges by the rank of their ends' ids, and frees the ranges.
func (r *Run) listEdges(loaded []*ranges.Range, ids []int64) (list graph.EdgeList) {
	level, room := r.Level(), r.topEdges(int64(len(ids)), r.Level().Weighted)
	add := func(from, to, weight int64) {
		if list.Ends = append(list.Ends, int32(from), int32(to)); level.Weighted {
			list.Weights = append(list.Weights, weight)
		}
	}
	take, ranked := add, r.Sorter(4, 4)
	if !r.Fits() {
		progress.Figure(r.Ctx, "top_edges_dropped", max(level.Edges-room, 0))
		progress.Note(r.Ctx, "the driver cuts level %d by the heaviest %d of its %d edges, which may raise the cut; a larger --driver-memory keeps more", r.Depth(), room, level.Edges)
		take = func(from, to, weight int64) {
			rank := ranges.EdgeRank(ids[from], ids[to], weight)
			ranked.Add(rank[0], rank[1], from, to)
		}
	}
	for i, own := range loaded {
		numbers := make([]int64, len(own.IDs))
		for v, id := range own.IDs {
			number, _ := slices.BinarySearch(ids, id)
			numbers[v] = int64(number)
		}
		for v := range int32(own.Own()) {
			targets, weights := own.Graph.Arcs(v)
			for j, u := range targets {
				if r.Reading == Directed || own.Owns(v, u) {
					take(numbers[v], numbers[u], weights.At(j))
				}
			}
		}
		loaded[i] = nil
	}
	for row := range ranked.Sorted() {
		if room--; room < 0 {
			break
		}
		add(row[2], row[3], -row[0])
	}
	r.Fail(ranked.Close())
	return list
}

// CutTop loads the current level, with the run's limits and seed, and assigns what solve returns.
func (r *Run) CutTop(solve func(context.Context, method.Problem) ([]int32, error)) error {
	top := r.LoadLevel(len(r.Totals))
	if err := r.Err(); err != nil {
		return err
	}
	balanced := *top.Graph
	balanced.VertexWeights = balanced.VertexWeights[:len(r.Limits)]
	problem := r.problem(&balanced)
	problem.Fixed = top.Fixed
	progress.Phase(r.Ctx, "cutting level %d on the driver, %d vertices", r.Depth(), len(top.IDs))
	parts, err := solve(r.Unwatched(), problem)
	if err == nil {
		r.AssignTop(top, parts)
	}
	return err
}

// AssignTop gives a level that has all its columns of weights those parts.
func (r *Run) AssignTop(top Top, parts []int32) {
	r.forgetParts()
	r.Loads = assignment.NewLoads(len(r.Totals), r.Options.K)
	for v, part := range parts {
		r.Loads.Add(top.Graph, v, part, top.Previous, +1)
	}
	Assign(r, top.IDs, parts)
}

// Assign writes the side file from which the next job's tasks take a value for some ids.
func Assign[T int32 | int64](r *Run, ids []int64, values []T) {
	r.Assigned = r.writeLines(protocol.AssignedFile, 0, func(_ *stream.Writer, out *block.Outbox) {
		rows := out.Table(protocol.AssignedFile)
		for i, id := range ids {
			rows.Row(0).Key(id).Int(int64(values[i]))
		}
	})
}
