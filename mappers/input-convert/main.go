// Input-convert is input-survey for what Hadoop cannot hand over as lines, such as Parquet
// and Avro, and for text with bad lines. It opens its splits of the user's files itself, and
// writes their edges as plain lines.
//
//	reads:   a line for each split, with its number and its description in JSON
//	writes:  from<TAB>to<TAB>weight
//	reports: sample, reading
package main

import (
	_ "embed"
	"encoding/json"

	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	input "github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Mapper(source, run) }

func run(t *stage.Task, s intake.Settings) error {
	survey := intake.NewSurvey(t.Out, s.Rate)
	for t.Lines.Next() {
		var split input.Split
		if survey.Split = int(t.Lines.Natural()); json.Unmarshal(t.Lines.Rest(), &split) != nil {
			t.Lines.Fail("a split in JSON")
			break
		}
		report, err := input.ReadSplit(t.Ctx, split, func(record lines.Record) error {
			survey.Add(s.Keyed(record))
			intake.WriteRecord(t.Stdout, record)
			return t.Stdout.Err()
		})
		if err != nil {
			return err
		}
		if survey.Report, err = json.Marshal(report); err != nil {
			return err
		}
		survey.Finish()
	}
	return nil
}
