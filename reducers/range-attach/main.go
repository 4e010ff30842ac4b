// Range-attach matches the rows of the user's side files to a range's vertices.
//
//	reads:   graph, and the tables of input-tables
//	writes:  weights, fixed, previous; labels and ghost-labels for groups; parts and ghost-parts
//	reports: matched, largest, unknown and repeated for each file; totals, heaviest, fixed-loads
package main

import (
	_ "embed"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

const missing = -1

func run(t *stage.Task, r *ranges.Range, s protocol.Attaching) error {
	for _, name := range protocol.Given {
		byPlace, given := s.ByPlace[name]
		if !given {
			continue
		}
		columns := 1
		if name == protocol.GivenWeights {
			columns = t.Columns - 1
		}
		switch values := match(t, r, name, byPlace, columns); name {
		case protocol.GivenWeights:
			for column, weights := range values {
				r.Graph.VertexWeights[column] = orElse(weights, func(int) int64 { return 1 })
			}
			stage.WriteWeights(t.Out.Table(protocol.Weights), r.Index, r.Graph)
			t.ReportWeights(r)
		case protocol.GivenFixed:
			stage.Store(t, protocol.Fixed, values[0])
			reportFixed(t, r, values[0])
		case protocol.GivenPrevious:
			stage.Store(t, protocol.Previous, values[0])
		case protocol.GivenGroups:
			clustering.SaveLabels(t, r, orElse(values[0], func(v int) int64 { return r.IDs[v] }))
		case protocol.GivenParts:
			parts := make([]int32, len(r.IDs))
			for v, part := range values[0] {
				parts[v] = int32(max(part, 0))
			}
			stage.Store(t, protocol.Parts, parts)
			assignment.Publish(t, r, parts)
		}
	}
	return nil
}

func orElse(values []int64, fallback func(v int) int64) []int64 {
	for v, value := range values {
		if value == missing {
			values[v] = fallback(v)
		}
	}
	return values
}

// match returns the columns of a table by own vertex.
func match(t *stage.Task, r *ranges.Range, name string, byPlace bool, columns int) [][]int64 {
	values := make([][]int64, columns)
	for column := range values {
		values[column] = slices.Repeat([]int64{missing}, r.Own())
	}
	var count, unknown, largest int64
	// Of each kind of bad key the least is reported, so that the order of the rows does not matter.
	least := map[string]int64{protocol.Unknown: math.MaxInt64, protocol.Repeated: math.MaxInt64, protocol.Missing: math.MaxInt64}
	for rows := t.In.Table(name); rows.Next(); count++ {
		key := rows.Key()
		v, found := int32(key), true
		if !byPlace {
			v, found = r.Find(key)
		}
		if !found {
			unknown, least[protocol.Unknown] = unknown+1, min(least[protocol.Unknown], key)
		}
		for column := range int(rows.Int()) {
			if value := rows.Int(); found && column < columns {
				if known := values[column][v]; known != missing && (name != protocol.GivenGroups || known != value) {
					least[protocol.Repeated] = min(least[protocol.Repeated], key)
				}
				values[column][v], largest = value, max(largest, value)
			}
		}
	}
	if v := slices.Index(values[0], missing); v >= 0 {
		least[protocol.Missing] = r.IDs[v]
	}
	for _, kind := range []string{protocol.Unknown, protocol.Repeated, protocol.Missing} {
		if least[kind] != math.MaxInt64 {
			t.Report(kind+name, least[kind])
		}
	}
	t.Report(protocol.Matched+name, count, unknown)
	t.Report(protocol.Largest+name, largest)
	return values
}

func reportFixed(t *stage.Task, r *ranges.Range, fixed []int64) {
	loads := assignment.NewLoads(t.Columns, t.K)
	for v, part := range fixed {
		if part >= int64(t.K) {
			t.Report(protocol.FixedBeyond, r.IDs[v], part)
			return
		}
		if part == missing {
			part = int64(t.K)
		}
		loads.Add(r.Graph, v, int32(part), nil, +1)
	}
	t.Report(protocol.FixedLoads, loads.Flat()...)
}
