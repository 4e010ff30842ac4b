package spill

import (
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSortIsStableAtAnyBudget(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		key := rapid.OneOf(rapid.Int64Range(-2, 2), rapid.Int64())
		s := NewSorter(3, 2, rapid.SampledFrom([]int64{1, 500, 1 << 20}).Draw(t, "memory"), dir)
		var want, got [][3]int64
		for i := range rapid.SampledFrom([]int64{0, 1, 30, fanIn + 20}).Draw(t, "rows") {
			want = append(want, [3]int64{key.Draw(t, "a"), key.Draw(t, "b"), -i})
			s.Add(want[i][:]...)
		}
		slices.SortStableFunc(want, func(a, b [3]int64) int { return slices.Compare(a[:2], b[:2]) })
		for row := range s.Sorted() {
			got = append(got, [3]int64(row))
		}
		if err := s.Close(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v\nwant %v", got, err, want)
		}
	})
}

func TestAFailedSpillIsReported(t *testing.T) {
	s := NewSorter(1, 1, 1, filepath.Join(t.TempDir(), "missing"))
	s.Add(2)
	s.Add(1)
	for row := range s.Sorted() {
		t.Errorf("got %v from a sort that lost rows", row)
	}
	if s.Close() == nil {
		t.Error("no error")
	}
}
