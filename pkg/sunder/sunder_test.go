package sunder_test

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/sunder"
	"github.com/sunder-graph/sunder/test/product"
)

func TestMain(m *testing.M) {
	bin, err := product.Build()
	if err == nil {
		err = os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	if err != nil {
		log.Fatal(err)
	}
	m.Run()
}

var (
	friends   = sunder.Input{Paths: []string{"testdata/friends.csv"}}
	discarded = sunder.Output{Writer: io.Discard}
)

func TestACallLeavesTheProcessAndItsRequestAlone(t *testing.T) {
	limit, pace := debug.SetMemoryLimit(-1), debug.SetGCPercent(77)
	defer debug.SetGCPercent(pace)
	for _, engine := range []string{sunder.Memory, sunder.Pipes} {
		var rows strings.Builder
		var phases, notes []string
		request := sunder.PartitionRequest{
			Input: sunder.Input{Paths: slices.Clone(friends.Paths)}, K: 2, Constraints: sunder.Constraints{Imbalance: new(1.03)},
			Engine: sunder.Engine{Name: engine}, Output: sunder.Output{Writer: &rows},
			Settings: sunder.Settings{Progress: func(e sunder.Event) { phases, notes = append(phases, e.Phase), append(notes, e.Note) }},
		}
		summary, err := sunder.Partition(t.Context(), request)
		if err != nil || summary.Vertices != 6 || strings.Count(rows.String(), "\n") != 6 {
			t.Fatalf("%s gave %+v, %v and the rows %q", engine, summary, err, &rows)
		}
		if !strings.Contains(strings.Join(phases, ""), "writing") || !strings.HasSuffix(strings.Join(notes, ""), "for 3%, give 0.03") {
			t.Errorf("%s told of the phases %q and the notes %q", engine, phases, notes)
		}
		if !reflect.DeepEqual(request.Input, friends) || debug.SetMemoryLimit(-1) != limit || debug.SetGCPercent(77) != 77 {
			t.Errorf("%s changed the request or the collector", engine)
		}
	}
}

func TestAStoppedRunResumesWithOtherBinaries(t *testing.T) {
	request := sunder.ClusterRequest{
		Input: friends, MaxSize: 3, Output: discarded,
		Engine: sunder.Engine{Name: sunder.Pipes, WorkDir: t.TempDir(), Binaries: t.TempDir()},
	}
	t.Setenv("PATH", "")
	_, err := sunder.Cluster(t.Context(), request)
	if stopped, ok := errors.AsType[*sunder.StoppedError](err); !ok || stopped.WorkDir != request.Engine.WorkDir {
		t.Fatalf("without stages, got %v", err)
	}
	request.Engine.Binaries, request.Engine.Resume = product.Bin(t), true
	if summary, err := sunder.Cluster(t.Context(), request); err != nil || summary.Clusters != 2 || summary.Cut != 1 {
		t.Errorf("got %+v and %v, want the two triangles", summary, err)
	}
}

func TestADryRunMakesNothing(t *testing.T) {
	dir := t.TempDir()
	estimate, err := sunder.DryRun(t.Context(), sunder.PartitionRequest{
		Input: friends, K: 2, Output: sunder.Output{Path: filepath.Join(dir, "parts.tsv")}, Engine: sunder.Engine{Name: sunder.Pipes, WorkDir: dir},
	}, 0)
	if made, _ := os.ReadDir(dir); err != nil || estimate.Jobs == 0 || !strings.Contains(estimate.Plan, "input-arcs") || len(made) > 0 {
		t.Errorf("got %+v, %v and the files %v", estimate, err, made)
	}
}

func errorOf[R, S any](do func(context.Context, R) (S, error), request R) error {
	_, err := do(context.Background(), request)
	return err
}

// The command has no flags by which to make these mistakes.
func TestRefusals(t *testing.T) {
	weighted := sunder.Input{Paths: friends.Paths, Options: graphio.Options{Weighted: true}}
	for want, err := range map[string]error{
		"nowhere to go":                  errorOf(sunder.Partition, sunder.PartitionRequest{Input: friends, K: 2}),
		"--threads is -1":                errorOf(sunder.Convert, sunder.ConvertRequest{Input: friends, Output: discarded, Settings: sunder.Settings{Threads: -1}}),
		"cannot honour --weighted":       errorOf(sunder.PartitionEdges, sunder.PartitionEdgesRequest{Input: weighted, K: 2, Output: discarded}),
		"cannot honour --fixed":          errorOf(sunder.Report, sunder.ReportRequest{Input: friends, Parts: []string{"p"}, Constraints: sunder.Constraints{Fixed: "f"}, Output: discarded}),
		"grid cannot honour --shortcuts": errorOf(sunder.Generate, sunder.GenerateRequest{Family: "grid", Vertices: 9, Shortcuts: new(0.0), Output: discarded}),
		"did you mean rmat?":             errorOf(sunder.Generate, sunder.GenerateRequest{Family: "rmta", Vertices: 9, Output: discarded}),
	} {
		if !errors.Is(err, sunder.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
