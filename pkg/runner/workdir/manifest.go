package workdir

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// ManifestName is the manifest's file, which lies among the steps' folders.
const ManifestName = "manifest.json"

// Version 1 had neither Files nor Settled.
const manifestVersion = 2

// A manifest is replaced as a whole after each step, so a kill leaves either
// the old one or the new.
type manifest struct {
	Version     int    `json:"version"`
	Fingerprint string `json:"fingerprint"`
	// Dir is the folder's name as the paths in State and Steps spell it.
	Dir     string          `json:"dir"`
	MadeDir bool            `json:"made_dir"`
	State   json.RawMessage `json:"state,omitempty"`
	Steps   []finishedStep  `json:"steps"`
	// Settled counts the steps up to the last that changed State or deleted files.
	// Only those after it can be done again by themselves.
	Settled int       `json:"settled"`
	Files   inventory `json:"files"`
}

type finishedStep struct {
	Key    string          `json:"key"`
	Result json.RawMessage `json:"result"`
}

func (m *manifest) find(key string) (json.RawMessage, bool) {
	at := slices.IndexFunc(m.Steps, func(step finishedStep) bool { return step.Key == key })
	if at < 0 {
		return nil, false
	}
	return m.Steps[at].Result, true
}

// load reads the manifest of the run to resume, or else starts one.
func (f *Folder) load(ctx context.Context, options Options, isNew bool) error {
	text, err := storage.ReadFile(ctx, f.Path(ManifestName))
	fresh := manifest{Version: manifestVersion, Fingerprint: options.Fingerprint, Dir: f.dir, MadeDir: isNew, Files: inventory{}}
	if errors.Is(err, fs.ErrNotExist) {
		f.manifest = fresh
		return f.start(ctx)
	} else if err != nil {
		return err
	}
	afresh := fmt.Sprintf("delete %s to start afresh", f.root)
	err = json.Unmarshal(text, &f.manifest)
	switch known := 1 <= f.manifest.Version && f.manifest.Version <= manifestVersion; {
	case !options.Resume && err == nil && known && len(f.manifest.Steps) == 0:
		// The earlier run finished nothing that could be lost.
		fresh.MadeDir = f.manifest.MadeDir
		f.manifest = fresh
		return f.save(ctx)
	case !options.Resume:
		return fault.At(f.dir, 0, "this work folder holds an unfinished run; add --resume to go on with it, or %s", afresh)
	case err != nil:
		return fault.At(f.Path(ManifestName), 0, "the manifest is damaged (%v); %s", err, afresh)
	case !known:
		return fault.At(f.Path(ManifestName), 0, "the manifest has version %d, and this Sunder reads up to version %d; %s", f.manifest.Version, manifestVersion, afresh)
	case f.manifest.Dir != f.dir:
		return fault.At(f.dir, 0, "the run in this work folder knows it as %s; resume it under that name, or %s", f.manifest.Dir, afresh)
	case f.manifest.Fingerprint != options.Fingerprint && !options.rejoin:
		return fault.At(f.dir, 0, "the input or the flags have changed since the run in this work folder began; resume it as it was, or %s", afresh)
	}
	f.State = f.manifest.State
	if f.manifest.Version == 1 {
		f.manifest.Version, f.manifest.Settled = manifestVersion, len(f.manifest.Steps)
	}
	if f.manifest.Files == nil {
		f.manifest.Files = inventory{}
	}
	if options.rejoin {
		return nil
	}
	return f.repair(ctx)
}

// repair forgets the steps whose files are damaged, and all after them. If a later
// step has built on those files, the run starts again.
func (f *Folder) repair(ctx context.Context) error {
	m := &f.manifest
	if len(m.Files) > 0 {
		progress.Phase(ctx, "checking the work files")
	}
	damaged, err := f.damaged(ctx)
	if err != nil || damaged == nil {
		return err
	}
	madeBy := func(name string) int {
		key, _, _ := strings.Cut(name, "/")
		return slices.IndexFunc(m.Steps, func(step finishedStep) bool { return step.Key == key })
	}
	sound := len(m.Steps)
	for _, name := range damaged {
		sound = min(sound, madeBy(name))
	}
	if sound >= m.Settled {
		progress.Note(ctx, "the work file %s is missing or changed, so the step %s runs again", f.Path(damaged[0]), m.Steps[sound].Key)
		m.Files.prune(func(name string) bool { return madeBy(name) < sound })
		m.Steps = m.Steps[:sound]
		return f.save(ctx)
	}
	progress.Note(ctx, "the work file %s is missing or changed, so the run starts again", f.Path(damaged[0]))
	return f.Restart(ctx)
}

// Restart forgets all steps, and deletes their files.
func (f *Folder) Restart(ctx context.Context) error {
	m := &f.manifest
	f.State, m.Steps, m.Settled, m.Files = nil, nil, 0, inventory{}
	if err := f.save(ctx); err != nil {
		return err
	}
	return f.Sweep(ctx, nil)
}

func (f *Folder) start(ctx context.Context) error {
	entries, err := storage.List(ctx, f.root)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(entries, func(entry fs.FileInfo) bool { return !strings.HasPrefix(entry.Name(), ".sunder-") }) {
		return fault.At(f.root, 0, "this folder has files but no manifest of a run; move it away, or choose another --work-dir")
	}
	return f.save(ctx)
}

func (f *Folder) save(ctx context.Context) error {
	f.manifest.State = f.State
	text, err := json.Marshal(f.manifest)
	if err != nil {
		return err
	}
	return storage.WriteFile(ctx, f.Path(ManifestName), append(text, '\n'))
}
