// Input-survey makes the first pass over the user's text. It samples the vertices and arcs,
// from which the driver lays out the ranges, and looks at the weights.
//
//	reads:   the user's lines
//	reports: sample, reading
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Mapper(source, run) }

func run(t *stage.Task, s intake.Settings) error {
	survey := intake.NewSurvey(t.Out, s.Rate)
	var notes []string
	notes, survey.Headers = s.Each(t.Lines, survey.Add, func() { survey.BadLines++ })
	for _, note := range notes {
		progress.Note(t.Ctx, "%s", note)
	}
	survey.Finish()
	return nil
}
