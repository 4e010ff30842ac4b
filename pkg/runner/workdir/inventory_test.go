package workdir

import (
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// runSteps makes "graph", sweeps all but that, makes "vote" and "move", and stops.
// It returns the steps that ran.
func runSteps(t *testing.T, dir string) string {
	var ran []string
	stop := errors.New("stop")
	err := Use(t.Context(), Options{Dir: dir, Resume: true, Resumable: true}, func(f *Folder) error {
		for _, key := range []string{"ids", "graph", "vote", "move"} {
			if _, err := Once(t.Context(), f, key, func(path string) (int, error) {
				ran = append(ran, key)
				touch(t, filepath.Join(path, "part-0"), "1 2\n")
				touch(t, filepath.Join(path, "side", "part-1"), "3 4\n")
				return 0, nil
			}); err != nil {
				return err
			}
			if key == "graph" && len(ran) > 0 {
				if err := f.Sweep(t.Context(), []string{f.Path("graph/side")}); err != nil {
					return err
				}
			}
		}
		return stop
	})
	if !errors.Is(err, stop) {
		t.Fatal(err)
	}
	return strings.Join(ran, " ")
}

func TestResumeRedoesWhatIsDamaged(t *testing.T) {
	for how, damage := range map[string]func(path string){
		"removed":   func(path string) { _ = os.Remove(path) },
		"truncated": func(path string) { _ = os.Truncate(path, 2) },
		"changed":   func(path string) { touch(t, path, "5 6\n") },
	} {
		for file, want := range map[string]string{
			"ids/part-0":        "", // swept
			"graph/part-0":      "",
			"graph/side/part-1": "ids graph vote move",
			"vote/side/part-1":  "vote move",
			"move/part-0":       "move",
		} {
			dir := t.TempDir()
			runSteps(t, dir)
			damage(filepath.Join(dir, OwnFolder, file))
			if got := runSteps(t, dir); got != want {
				t.Errorf("with %s %s, the resume ran %q, want %q", file, how, got, want)
			}
			if got := runSteps(t, dir); got != "" {
				t.Errorf("with %s %s, a second resume ran %q", file, how, got)
			}
		}
	}
}

func TestAnAdoptedOutputIsVerifiedByTheGivenChecksums(t *testing.T) {
	dir := t.TempDir()
	runSteps(t, dir)
	output := filepath.Join(dir, OwnFolder, "job")
	touch(t, filepath.Join(output, "part-0"), "123456789")
	// The first is CRC-32C's check value.
	for checksum, want := range map[uint32]string{0xe3069283: "", crc32.ChecksumIEEE([]byte("123456789")): filepath.Join(output, "part-0")} {
		if err := Adopt(t.Context(), output, map[string]uint32{"part-0": checksum}); err != nil {
			t.Fatal(err)
		}
		if got, err := Verify(t.Context(), dir); got != want || err != nil {
			t.Errorf("with the checksum %x, got %q and %v, want %q", checksum, got, err, want)
		}
	}
}
