package main

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/option"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

func helpOf(t *testing.T, words ...string) string {
	var page strings.Builder
	app := newApp()
	app.Writer = &page
	if err := app.Run(append(append([]string{"sunder"}, words...), "--help")); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestEveryHelpFitsAndHasAnExample(t *testing.T) {
	var visit func(words []string, below []*cli.Command)
	visit = func(words []string, below []*cli.Command) {
		page := helpOf(t, words...)
		if !strings.Contains(page, "\n   "+strings.Join(append([]string{"sunder"}, words...), " ")) {
			t.Errorf("the help of %q has no example", words)
		}
		for line := range strings.SplitSeq(page, "\n") {
			if utf8.RuneCountInString(line) > 80 {
				t.Errorf("the help of %q is too wide: %s", words, line)
			}
		}
		for _, command := range below {
			visit(append(words, command.Name), command.Subcommands)
		}
	}
	visit(nil, newApp().Commands)
}

// An option without a usage gets no flag.
func TestEveryOptionIsAFlag(t *testing.T) {
	for command, request := range map[string]any{
		"partition": new(sunder.PartitionRequest), "partition-edges": new(sunder.PartitionEdgesRequest), "cluster": new(sunder.ClusterRequest),
		"evaluate": new(sunder.EvaluateRequest), "report": new(sunder.ReportRequest), "shard": new(sunder.ShardRequest),
		"convert": new(sunder.ConvertRequest), "doctor": new(sunder.DoctorRequest),
		"workflow export": new(sunder.ExportWorkflowRequest), "workflow run": new(sunder.RunWorkflowRequest),
	} {
		page := helpOf(t, strings.Fields(command)...)
		for _, name := range option.Of(request).Without(option.Argument, option.Omitted).Names() {
			if !strings.Contains(page, "\n   "+option.Dashed(name)) {
				t.Errorf("%s has no flag for the option %s", command, name)
			}
		}
	}
}
