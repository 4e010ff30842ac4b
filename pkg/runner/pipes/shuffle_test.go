package pipes

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

func TestSplitsHoldEachLineOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "in")
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("ab\r\n"))).Draw(t, "text")
		size := rapid.Int64Range(1, 9).Draw(t, "size")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		for start := int64(0); start < int64(len(text)); start += size {
			if err := (split{path, start, min(start+size, int64(len(text)))}).copyTo(t.Context(), &got); err != nil {
				t.Fatal(err)
			}
		}
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
		if want != "" && !strings.HasSuffix(want, "\n") {
			want += "\n"
		}
		if got.String() != want {
			t.Fatalf("got %q, want %q", &got, want)
		}
	})
}

// The sizes give runs of one line, more runs than one merge takes, and runs
// long enough for the radix sort.
func TestShuffleDealsAndSorts(t *testing.T) {
	for seed, size := range []int64{1, 200, 3000, 1 << 20, 1 << 20, 1 << 20} {
		source, dir := random.New(uint64(seed)), t.TempDir()
		s := &sorter{buffer: &sortBuffer{}, keyFields: 1 + seed%3, reducers: 1 + seed%2, order: source, prefix: filepath.Join(dir, "run")}
		if err := s.buffer.reset(size); err != nil {
			t.Fatal(err)
		}
		defer s.buffer.release()
		want := make([][]string, s.reducers)
		for i := range min(200+int(size), 4000) {
			line := []byte("a-long-common-head"[:source.Below(3)*9])
			for range source.Below(12) {
				line = append(line, "\x00\tab\xff"[source.Below(5)])
			}
			if i == 7 {
				line = append(line, strings.Repeat("\tlong", pipeBuffer)...)
			}
			if err := s.add(line); err != nil {
				t.Fatal(err)
			}
			first, _, _ := bytes.Cut(line, []byte{'\t'})
			if bytes.Count(line, []byte{'\t'}) < s.keyFields {
				line = append(line, '\t')
			}
			reducer := stream.ReducerOf(first, s.keyFields, s.reducers)
			want[reducer] = append(want[reducer], string(line))
		}
		if err := s.spill(); err != nil {
			t.Fatal(err)
		}
		key := func(line string) string {
			fields := strings.Split(line, "\t")
			return strings.Join(fields[:min(s.keyFields, len(fields)-1)], "\t")
		}
		for reducer, want := range want {
			var out strings.Builder
			if err := mergeLines(t.Context(), segmentsFor(s.runs, reducer), dir, &out); err != nil {
				t.Fatal(err)
			}
			got := strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
			if !slices.IsSortedFunc(got, func(a, b string) int { return strings.Compare(key(a), key(b)) }) {
				t.Errorf("buffer of %d bytes: reducer %d got keys out of order", size, reducer)
			}
			if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
				t.Errorf("buffer of %d bytes: reducer %d got other lines than its own", size, reducer)
			}
		}
	}
}
