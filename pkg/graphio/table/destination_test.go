package table

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// The rules for a folder on HDFS go through storage, so the local disk can show them.
func TestAFolderReplacesOnlyAnEarlierResult(t *testing.T) {
	dir := t.TempDir()
	write := func(part string, overwrite bool) error {
		to := Destination{Path: filepath.Join(dir, "out"), Overwrite: overwrite}
		draft, err := to.NewDraft(t.Context())
		if err = errors.Join(err, os.WriteFile(filepath.Join(draft, part), nil, 0o666)); err != nil {
			t.Fatal(err)
		}
		return to.Publish(t.Context(), draft)
	}
	expect := func(err, want error, files ...string) {
		t.Helper()
		if found, _ := fs.Glob(os.DirFS(dir), "out/*"); !errors.Is(err, want) || !slices.Equal(found, files) {
			t.Fatalf("got %v and %v, want %v and %v", err, found, want, files)
		}
	}
	expect(write("part-a", false), nil, "out/_SUCCESS", "out/part-a")
	expect(write("part-b", false), fault.ErrInput, "out/_SUCCESS", "out/part-a")
	expect(write("notes", true), nil, "out/_SUCCESS", "out/notes")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the refused draft outlived the next result: %v", entries)
	}
	expect(write("part-c", true), fault.ErrInput, "out/_SUCCESS", "out/notes")
}
