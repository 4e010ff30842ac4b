package workdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

func touch(t *testing.T, path, content string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func filesIn(dir string) (names []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	return names
}

func failAfterOneStep(t *testing.T) func(*Folder) error {
	return func(f *Folder) error {
		_, err := Once(t.Context(), f, "first", func(string) (int, error) { return 1, nil })
		return errors.Join(err, errors.New("broken"))
	}
}

func TestNothingToResumeIsNoObstacle(t *testing.T) {
	for resumable, body := range map[bool]func(*Folder) error{
		false: failAfterOneStep(t),
		true:  func(*Folder) error { return errors.New("broken at once") },
	} {
		options := Options{Dir: filepath.Join(t.TempDir(), "work"), Resumable: resumable}
		_ = Use(t.Context(), options, body)
		err := Use(t.Context(), options, func(*Folder) error { return nil })
		if _, missing := os.Stat(options.Dir); err != nil || missing == nil {
			t.Errorf("after a run with Resumable %v, the next gave %v or left its folder", resumable, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	manifest := func(dir string) string { return filepath.Join(dir, OwnFolder, ManifestName) }
	for want, change := range map[string]func(*Options){
		"add --resume":       func(o *Options) { o.Resume = false },
		"flags have changed": func(o *Options) { o.Fingerprint = "other" },
		"is damaged":         func(o *Options) { touch(t, manifest(o.Dir), "{") },
		"has version 99":     func(o *Options) { touch(t, manifest(o.Dir), `{"version":99}`) },
		"this is a file":     func(o *Options) { o.Dir = manifest(o.Dir) },
		"under that name":    func(o *Options) { _ = os.Rename(o.Dir, o.Dir+"2"); o.Dir += "2" },
		"but no manifest":    func(o *Options) { _ = os.Rename(manifest(o.Dir), manifest(o.Dir)+".old") },
		"in use by another run": func(o *Options) {
			holder, err := Open(t.Context(), *o)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(holder.Close)
		},
	} {
		options := Options{Dir: filepath.Join(t.TempDir(), "work"), Resume: true, Resumable: true}
		_ = Use(t.Context(), options, failAfterOneStep(t))
		change(&options)
		before := filesIn(options.Dir)
		err := Use(t.Context(), options, func(*Folder) error { return nil })
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) || !slices.Equal(before, filesIn(options.Dir)) {
			t.Errorf("got %v and the files %v, want %q and %v", err, filesIn(options.Dir), want, before)
		}
	}
}

func TestDeletesOnlyWhatItMade(t *testing.T) {
	dir := t.TempDir()
	touch(t, filepath.Join(dir, "manifest.json"), "the user's")
	badInput := fault.New("bad line")
	err := Use(t.Context(), Options{Dir: dir, Resumable: true}, func(f *Folder) error {
		for _, name := range []string{"a/1", "a/2", "b/1", "b/2", "c/1"} {
			touch(t, f.Path(name), "")
		}
		if err := f.Sweep(t.Context(), []string{f.Path("a/2"), f.Path("b/1"), f.Path("b"), "/elsewhere"}); err != nil {
			t.Error(err)
		}
		if got, want := filesIn(f.root), []string{"a/2", "b/1", "b/2", ManifestName}; !slices.Equal(got, want) {
			t.Errorf("the sweep left %v, want %v", got, want)
		}
		return badInput
	})
	if got := filesIn(dir); err.Error() != badInput.Error() || !slices.Equal(got, []string{"manifest.json"}) {
		t.Errorf("got %v and the files %v", err, got)
	}
}
