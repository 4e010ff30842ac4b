package stage

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
)

// Ranger is Reducer for a stage that starts by loading its range, with the vertices' weights.
func Ranger[S any](source string, run func(*Task, *ranges.Range, S) error) {
	Reducer(source, func(t *Task, settings S) error {
		r := ranges.Read(t.In.Table(protocol.Graph), &t.Layout, t.In.Range)
		t.In.Drop(protocol.Graph)
		var stored *block.Reader
		if t.In.Has(protocol.Weights) {
			stored = t.In.Table(protocol.Weights)
		}
		if Weigh(r, t.Config, stored); t.In.Err() != nil {
			return t.In.Err()
		}
		return run(t, r, settings)
	})
}

// Weigh gives a range's own vertices their weights: the rows of the table Weights or, if
// stored is nil, those that the config implies. The last column holds degrees.
func Weigh(r *ranges.Range, config protocol.Config, stored *block.Reader) {
	r.Graph.VertexWeights = make([][]int64, config.Columns)
	if stored != nil {
		for column := range config.Columns {
			r.Graph.VertexWeights[column] = block.ReadList[int64](stored)
		}
		return
	}
	degrees := make([]int64, r.Own())
	for v := range degrees {
		degrees[v] = r.Degree(int32(v))
	}
	if r.Graph.VertexWeights[config.Columns-1] = degrees; config.Favourites != nil {
		weights := make([]int64, r.Own())
		for v := range weights {
			if config.IsFavourite(r.IDs[v]) {
				weights[v] = degrees[v]
			}
		}
		r.Graph.VertexWeights[0] = weights
	}
}

// WriteWeights writes the rows of the table Weights.
func WriteWeights(table *block.Table, to int, g *graph.Graph) {
	for _, column := range g.VertexWeights {
		block.WriteList(table, to, column)
	}
}

// MostWeight bounds the sum of a column of vertex weights.
const MostWeight = math.MaxInt64 / 4

// ReportWeights gives the reports Totals and Heaviest. A total stops just above MostWeight.
func (t *Task) ReportWeights(r *ranges.Range) {
	totals := make([]int64, t.Columns)
	for column := range totals {
		weights, heaviest := r.Graph.WeightColumn(column), 0
		for v := range r.Own() {
			if totals[column] = min(totals[column]+min(weights.At(v), MostWeight+1), MostWeight+1); weights.At(v) > weights.At(heaviest) {
				heaviest = v
			}
		}
		t.Report(protocol.Heaviest, int64(column), weights.At(heaviest), r.IDs[heaviest])
	}
	t.Report(protocol.Totals, totals...)
}

// Names holds the user's ids of a range's vertices.
type Names struct {
	ids    []int64
	texts  []byte
	ends   []int
	digits [2][]byte
	turn   int
}

// Names reads the table Names, and GhostNames if the job has it.
func (t *Task) Names(r *ranges.Range) *Names {
	n := &Names{ids: r.IDs, ends: make([]int, 1, len(r.IDs)+1)}
	add := func(text []byte) {
		n.texts = append(n.texts, text...)
		n.ends = append(n.ends, len(n.texts))
	}
	rows := t.In.Table(protocol.Names)
	for _, id := range r.IDs[:r.Own()] {
		var text []byte
		if ident.IsText(id) {
			rows.Row().Key()
			text = rows.Text()
		}
		add(text)
	}
	if t.In.Has(protocol.GhostNames) {
		for _, row := range r.Ghosts(t.In.Table(protocol.GhostNames)) {
			add(row.Text())
		}
	}
	return n
}

// Of is the id of a local number. The last two results stay valid.
func (n *Names) Of(v int32) []byte {
	if ident.IsText(n.ids[v]) {
		return n.texts[n.ends[v]:n.ends[v+1]]
	}
	n.turn ^= 1
	n.digits[n.turn] = ident.AppendID(n.digits[n.turn][:0], n.ids[v])
	return n.digits[n.turn]
}

// Degrees returns the degree of each own vertex and each ghost, from the table GhostDegrees.
func (t *Task) Degrees(r *ranges.Range) []int32 {
	degrees := make([]int32, len(r.IDs))
	for u, row := range r.Ghosts(t.In.Table(protocol.GhostDegrees)) {
		degrees[u] = int32(row.Int())
	}
	for v := range int32(len(degrees)) {
		if int(v) < r.Own() || r.IsHub(v) {
			degrees[v] = int32(min(r.Degree(v), math.MaxInt32))
		}
	}
	return degrees
}
