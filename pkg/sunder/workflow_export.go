package sunder

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/workflow"
)

// An ExportWorkflowRequest asks for an Oozie application.
type ExportWorkflowRequest struct {
	// Workflow is the name of one of Workflows.
	Workflow string `option:"algorithm" default:"multilevel"`
	// Dir is a local folder that is new or empty.
	Dir string `option:"output,written"`
	// CPU is "amd64" or "arm64" to ship a release's Linux binaries, and not this machine's.
	CPU string
	// Binaries is the folder of the programs to ship, if they are not the installed ones.
	Binaries string `option:"-"`
	// NoBinaries writes the text files only.
	NoBinaries bool
	Settings   Settings `omit:"seed threads"`
}

// ExportWorkflow writes the workflow files, job.properties and the binaries.
func ExportWorkflow(ctx context.Context, request ExportWorkflowRequest) error {
	var c call
	if request.Dir == "" || !storage.IsLocal(request.Dir) {
		return fault.New("name a local folder to write, as in 'sunder workflow export --algorithm msp -o app'")
	}
	if err := c.begin(ctx, &request, &request.Settings); err != nil {
		return err
	}
	entry, err := workflowNamed(request.Workflow)
	if err != nil {
		return err
	}
	application := workflow.Application{Plan: entry.Plan, Command: entry.Command}
	_, properties := requestFor(entry, Settings{})
	for _, p := range properties {
		application.Parameters = append(application.Parameters, p.Parameter)
	}
	files, err := application.Files()
	if err != nil {
		return err
	}
	if err := request.addPrograms(c.ctx, files, application.Programs()); err != nil {
		return err
	}
	return writeFolder(c.ctx, request.Dir, files)
}

func (r ExportWorkflowRequest) addPrograms(ctx context.Context, files map[string][]byte, programs []string) error {
	binaries := job.Installed()
	switch {
	case r.CPU != "" && (r.NoBinaries || r.Binaries != ""):
		return fault.New("--cpu picks the binaries, and --no-binaries or a folder of them leaves none to pick")
	case r.NoBinaries:
		return nil
	case r.Binaries != "":
		binaries = job.Binaries{r.Binaries}
	case r.CPU == "amd64" || r.CPU == "arm64":
		binaries = job.InstalledFor("linux", r.CPU)
	case r.CPU != "":
		return fault.New("--cpu is %s, and must be amd64 or arm64", spelling.Quote(r.CPU, "amd64", "arm64"))
	case runtime.GOOS != "linux":
		progress.Note(ctx, "these binaries run on %s only; for a cluster, add --cpu", runtime.GOOS)
	}
	for _, program := range programs {
		path, err := binaries.Find(program)
		if err != nil {
			return err
		}
		if files[filepath.Join("bin", program)], err = os.ReadFile(path); err != nil {
			return err
		}
	}
	return nil
}

// writeFolder makes a folder whole or not at all. The files in its bin are programs.
func writeFolder(ctx context.Context, dir string, files map[string][]byte) error {
	isFree := func(context.Context) error {
		if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil && !errors.Is(err, os.ErrNotExist) {
			return fault.At(dir, 0, "this exists already; name a new or an empty folder")
		}
		return nil
	}
	if err := isFree(ctx); err != nil {
		return err
	}
	final := storage.RealPath(dir)
	if err := cmp.Or(os.MkdirAll(filepath.Dir(final), 0o777), storage.CheckWritable(ctx, final)); err != nil {
		return err
	}
	return storage.WriteFolder(ctx, final, func(draft string) error {
		for name, content := range files {
			mode := os.FileMode(0o666)
			if filepath.Dir(name) == "bin" {
				mode = 0o777
			}
			path := filepath.Join(draft, name)
			if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, mode)); err != nil {
				return err
			}
		}
		return isFree(ctx) // someone may have written there meanwhile
	})
}
