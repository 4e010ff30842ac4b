package parallel

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

func TestForCutsTheSameChunksOnAnyThreads(t *testing.T) {
	for _, threads := range []int{0, 1, 2, 9} {
		chunks := make([][2]int, Chunks(10, 4))
		For(threads, 10, 4, func(_, lo, hi int) { chunks[lo/4] = [2]int{lo, hi} })
		if want := [][2]int{{0, 4}, {4, 8}, {8, 10}}; !slices.Equal(chunks, want) {
			t.Errorf("%d threads: got %v, want %v", threads, chunks, want)
		}
	}
}

func TestSum(t *testing.T) {
	if got := Sum(3, 1000, 7, func(_, lo, hi int) int64 { return int64(hi - lo) }); got != 1000 {
		t.Errorf("got %d, want 1000", got)
	}
}

func TestPrefixSum(t *testing.T) {
	values := []int{3, 0, 2}
	if total := PrefixSum(values); total != 5 || !slices.Equal(values, []int{0, 3, 3}) {
		t.Errorf("got %v and %d", values, total)
	}
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	defer func() {
		if cause, _ := recover().(string); !strings.HasPrefix(cause, "on another thread") {
			t.Errorf("recovered %q", cause)
		}
	}()
	begun := make(chan struct{})
	Each(2, 2, func(worker, _ int) {
		if worker == 1 {
			close(begun)
			panic("on another thread")
		}
		<-begun
	})
}

func TestEachKeyHasOneOwnerThatMeetsItsItemsInOrder(t *testing.T) {
	keys := make([]int32, 5*Grain)
	for i := range keys {
		keys[i] = int32(random.Below(random.Hash(1, i), 9000)) - 1000
	}
	met, owners := make([][]int32, 8000), make([]*Owner, 8000)
	Owners(3, len(keys), func(o *Owner) {
		for own := range o.Of(keys) {
			for _, i := range own {
				met[keys[i]], owners[keys[i]] = append(met[keys[i]], i), o
			}
		}
	})
	for i, key := range keys {
		if key >= 0 && (len(met[key]) == 0 || met[key][0] != int32(i)) {
			t.Fatalf("item %d is not next among %v", i, met[key])
		} else if key >= 0 {
			met[key] = met[key][1:]
		}
	}
	if owners = slices.DeleteFunc(owners, func(o *Owner) bool { return o == nil }); len(slices.Compact(owners)) < 3 {
		t.Error("the keys are not shared")
	}
}

func TestGroupIsAStableSortOnAnyThreads(t *testing.T) {
	if starts, members := Group(1, []int32{2, 0, 2, 0}, 3); !slices.Equal(starts, []int32{0, 2, 2, 4}) || !slices.Equal(members, []int32{1, 3, 0, 2}) {
		t.Errorf("got %v and %v", starts, members)
	}
	for _, groups := range []int{5, 70_000} {
		keys := make([]int32, 100_000)
		for i := range keys {
			keys[i] = int32(random.Below(random.Hash(1, i), groups))
		}
		wantStarts, want := Group(1, keys, groups)
		if starts, members := Group(3, keys, groups); !slices.Equal(starts, wantStarts) || !slices.Equal(members, want) {
			t.Errorf("3 threads sort %d groups in another way", groups)
		}
	}
}

func TestTotalsAddsUpWhatAllThreadsCounted(t *testing.T) {
	got := Totals(3, 1000, 7, 2, func(sums []int64, lo, hi int) {
		for i := lo; i < hi; i++ {
			sums[i%2] += int64(i)
		}
	})
	if !slices.Equal(got, []int64{249_500, 250_000}) {
		t.Errorf("got %v", got)
	}
}

func TestOnlyLoopsOnSeveralThreadsCountAsForked(t *testing.T) {
	before, nap := Forked(), func(_, _ int) { time.Sleep(time.Millisecond) }
	if Each(1, 2, nap); Forked() != before {
		t.Error("a loop on one thread counts")
	}
	if Each(2, 2, nap); Forked() == before {
		t.Error("a loop on two threads does not count")
	}
}
