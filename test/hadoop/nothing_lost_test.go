//go:build hadoop

package hadoop

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/test/product"
)

func TestResultsOnHDFSSpareInputsAndStayPrivate(t *testing.T) {
	dir := hdfsDir(t)
	edges, parts := storage.Join(dir, "edges"), storage.Join(dir, "new", "folder", "parts")
	must(t, storage.MkdirAll(t.Context(), edges))
	put(t, edges, "part-0", "1 2\n2 3\n3 4\n")
	call := []string{"partition", edges, "-k", "2", "--engine", "memory", "--overwrite", "-o"}
	for _, output := range []string{edges, storage.Join(edges, "parts")} {
		said, err := exec.Command(filepath.Join(product.Bin(t), "sunder"), append(call, output)...).CombinedOutput()
		if err == nil || !strings.Contains(string(said), "input") {
			t.Errorf("-o %s gave %v: %s", output, err, said)
		}
	}

	sunder(t, append(call, parts)...)
	run(t, exec.Command("hadoop", "fs", "-chmod", "700", parts))
	_, err := storage.NewDraftFolder(t.Context(), parts) // as a killed run leaves it
	must(t, err)
	sunder(t, append(call, parts)...)
	beside, err := storage.List(t.Context(), storage.Join(dir, "new", "folder"))
	if err != nil || len(beside) != 1 || beside[0].Mode().Perm() != 0o700 || strings.Count(content(t, parts), "\n") != 4 {
		t.Errorf("got %v and %v, want the result alone, and private", beside, err)
	}
}

func TestAWorkFileReplacedOnHDFSIsMadeAgain(t *testing.T) {
	options, made := workdir.Options{Dir: hdfsDir(t), Resume: true, Resumable: true}, 0
	resume := func() {
		_ = workdir.Use(t.Context(), options, func(f *workdir.Folder) error {
			_, err := workdir.Once(t.Context(), f, "job", func(path string) (int, error) {
				made++
				must(t, storage.MkdirAll(t.Context(), path))
				put(t, path, "part-0", "right")
				return 0, nil
			})
			must(t, err)
			return errors.New("stopped")
		})
	}
	resume()
	resume()
	untouched := made
	put(t, storage.Join(options.Dir, workdir.OwnFolder, "job"), "part-0", "wrong")
	if resume(); untouched != 1 || made != 2 {
		t.Errorf("the step ran %d times before the change and %d in all, want 1 and 2", untouched, made)
	}
}
