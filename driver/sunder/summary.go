package main

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/measure"
)

// A row is one line of the summary that a person reads.
type row struct{ label, text string }

func rowf(label, format string, args ...any) row {
	return row{label, fmt.Sprintf(format, args...)}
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

func qualityRows(q measure.Quality) []row {
	return []row{
		rowf("graph", "%s vertices, %s edges", grouped(q.Vertices), grouped(q.Edges)),
		rowf("parts", "%s, the largest %.1f%% over its share (in edges %.1f%%)", grouped(q.K), 100*q.Imbalance, 100*q.EdgeImbalance),
		rowf("cut", "%s (%.2f%%), at most %s from one part", grouped(q.Cut), 100*q.CutFraction, grouped(q.MaxPartCut)),
		rowf("volume", "%s messages, modularity %.3f", grouped(q.CommunicationVolume), q.Modularity),
	}
}

func (s seconds) row() row {
	return rowf("seconds", "%.2f (read %.2f, partition %.2f, write %.2f)", s.Total, s.Read, s.Partition, s.Write)
}

// grouped prints a number that is not negative with commas between its thousands.
func grouped[T int | int64 | float64](number T) string {
	text := strconv.FormatFloat(float64(number), 'f', -1, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// formatFigure prints a number or a list of them as JSON does, without brackets.
func formatFigure(value any) string {
	text, _ := json.Marshal(value) // joinObjects reports what does not encode
	return strings.ReplaceAll(strings.Trim(string(text), `[]"`), ",", ", ")
}

// joinObjects encodes a struct and more fields as one JSON object.
func joinObjects(summary any, more map[string]any) ([]byte, error) {
	object, err := json.Marshal(summary)
	if err != nil || len(more) == 0 {
		return object, err
	}
	rest, err := json.Marshal(more)
	if err != nil {
		return nil, err
	}
	object[len(object)-1] = ','
	return append(object, rest[1:]...), nil
}
