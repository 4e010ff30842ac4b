package side

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
)

// EachEdge calls visit on every edge of the task's lines, which it parses by the side file
// "format". A line that this does not explain is counted as "bad_lines". Without the file the
// input is a plain edge list, and such a line fails the task.
func EachEdge(t *stream.Task, visit func(intake.Edge)) error {
	format, bad := intake.Format{}, func() { t.Count("bad_lines", 1) }
	text, err := os.ReadFile("format")
	if errors.Is(err, fs.ErrNotExist) {
		format.Dialect, bad = &lines.Dialect{}, func() { t.In.Fail("two ids") }
	} else if err = cmp.Or(err, json.Unmarshal(text, &format)); err != nil {
		return fmt.Errorf("reading the side file format: %w", err)
	}
	format.Each(t.In, visit, bad)
	return nil
}
