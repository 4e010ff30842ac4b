package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/numeral"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

// A row is one line of the summary that a person reads.
type row struct{ label, text string }

// rowf prints whole numbers as texts, with commas between their thousands.
func rowf(label, format string, args ...any) row {
	values := make([]any, len(args))
	for i, arg := range args {
		switch values[i] = arg; number := arg.(type) {
		case int:
			values[i] = numeral.Grouped(number)
		case int64:
			values[i] = numeral.Grouped(number)
		}
	}
	return row{label, fmt.Sprintf(format, values...)}
}

// formatRows aligns the rows, and leaves out those without text.
func formatRows(rows []row) string {
	var text strings.Builder
	for _, r := range rows {
		if r.text != "" {
			fmt.Fprintf(&text, "%-12s %s\n", r.label, r.text)
		}
	}
	return text.String()
}

func inputRows(s sunder.InputSummary) []row {
	var repairs []string
	for _, repair := range []struct {
		count       int64
		thing, done string
	}{
		{s.Repairs.Loops, "loop", "dropped"},
		{s.Repairs.Repeats, "repeat", "merged"},
		{s.Repairs.Reversed, "two-way pair", "merged"},
		{s.Repairs.OneWay, "one-way edge", "completed"},
		{s.Skipped, "bad line", "skipped"},
	} {
		if repair.count > 1 {
			repair.thing += "s"
		}
		if repair.count > 0 {
			repairs = append(repairs, numeral.Grouped(repair.count)+" "+repair.thing+" "+repair.done)
		}
	}
	return []row{{"input", s.Detected}, {"repairs", strings.Join(repairs, ", ")}}
}

func graphRow(vertices, edges int64) row {
	return rowf("graph", "%s vertices, %s edges", vertices, edges)
}

func qualityRows(q measure.Quality) []row {
	return []row{
		graphRow(q.Vertices, q.Edges),
		rowf("parts", "%s, the largest %.1f%% over its share (in edges %.1f%%)", q.K, 100*q.Imbalance, 100*q.EdgeImbalance),
		rowf("cut", "%s (%.2f%%), at most %s from one part", numeral.Grouped(q.Cut), 100*q.CutFraction, numeral.Grouped(q.MaxPartCut)),
		rowf("volume", "%s messages, modularity %.3f", q.CommunicationVolume, q.Modularity),
	}
}

func fitnessRows(f *measure.Fitness) []row {
	if f == nil {
		return nil
	}
	pieces := "each in one piece"
	if most := slices.Max(f.Pieces); most > 1 {
		pieces = "one in " + numeral.Grouped(most) + " pieces"
	}
	rows := []row{rowf("shape", "the smallest at %.1f%% of its share, %s, up to %s neighbours", 100*f.MinShare, pieces, f.MaxNeighbourParts)}
	if f.MappingCost != nil {
		rows = append(rows, row{"mapping cost", numeral.Grouped(*f.MappingCost)})
	}
	return rows
}

func replicationRows(f sunder.Replication) []row {
	rows := []row{
		graphRow(f.Vertices, f.Edges),
		rowf("parts", "%s, the largest %.1f%% over its share of the edges", f.K, 100*f.EdgeImbalance),
		rowf("replication", "%.3f copies a vertex, %s messages a round", f.ReplicationFactor, f.Messages),
	}
	for i, side := range []*sunder.ReplicationSide{f.Left, f.Right} {
		if side != nil {
			rows = append(rows, rowf([]string{"left", "right"}[i], "%.3f copies a vertex, %s of %s vertices replicated", side.ReplicationFactor, side.Replicated, side.Vertices))
		}
	}
	return rows
}

// eitherRows shows a partition of vertices or of edges, whichever is not nil.
func eitherRows(quality *measure.Quality, replication *sunder.Replication) []row {
	if quality != nil {
		return qualityRows(*quality)
	} else if replication != nil {
		return replicationRows(*replication)
	}
	return nil
}

func clusterRows(s sunder.ClusterSummary) []row {
	rows := qualityRows(s.Quality)
	rows[1] = rowf("clusters", "%s of at most %s, the largest with %s of at most %s vertices", s.Clusters, s.MaxClusters, s.Largest, s.MaxSize)
	switch cycles := s.Cycles; {
	case cycles == nil:
		return rows
	case cycles.Split > 0:
		return append(rows, rowf("cycles", "%s, the largest of %s vertices; %s did not fit one cluster, so some arcs lead back", cycles.All, cycles.Longest, cycles.Split))
	default:
		return append(rows, rowf("cycles", "%s, none split; no arc leads to an earlier cluster", cycles.All))
	}
}

func estimateRows(e sunder.Estimate) []row {
	return []row{
		rowf("input", "%s, about %s edges", bytesize.Format(e.InputBytes), e.Edges),
		rowf("jobs", "about %s, on %s levels above the input, with up to %s reducers", e.Jobs, e.Levels, e.Reducers),
		rowf("time", "about %s on %s task slots", (time.Duration(e.Seconds+1) * time.Second).String(), e.Slots),
		rowf("shuffled", "about %s", bytesize.Format(e.ShuffledBytes)),
		rowf("work space", "about %s", bytesize.Format(e.WorkBytes)),
	}
}

func engineRow(s sunder.EngineSummary) row {
	if s.Jobs == 0 {
		return row{}
	}
	r := rowf("engine", "%s, %s jobs, %s shuffled", s.Engine, s.Jobs, bytesize.Format(s.ShuffledBytes))
	if s.Driver != nil {
		r.text += fmt.Sprintf("; the driver took %.2f s and %s", s.Driver.Seconds, bytesize.Format(s.Driver.Bytes))
	}
	return r
}

func runRows(engine sunder.EngineSummary, s sunder.Seconds) []row {
	return []row{engineRow(engine), rowf("seconds", "%.2f (read %.2f, partition %.2f, write %.2f)", s.Total, s.Read, s.Partition, s.Write)}
}

func totalRow(s sunder.Seconds) row { return rowf("seconds", "%.2f", s.Total) }

func movedRows(moved *int64) []row {
	if moved == nil {
		return nil
	}
	return figureRows(map[string]any{"moved": *moved})
}

// figureRows prints each number or list of them as JSON does, without brackets.
func figureRows(figures map[string]any) (rows []row) {
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		text, _ := json.Marshal(figures[name]) // --json reports what does not encode
		rows = append(rows, row{strings.ReplaceAll(name, "_", " "), strings.ReplaceAll(strings.Trim(string(text), `[]"`), ",", ", ")})
	}
	return rows
}
