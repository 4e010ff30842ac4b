package queue_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/queue"
)

func TestAQueueAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q, keys := queue.New(20), map[int32]float64{}
		for range 100 {
			item := rapid.Int32Range(0, 19).Draw(t, "item")
			if _, held := keys[item]; held != q.Has(item) || held && q.Key(item) != keys[item] {
				t.Fatalf("the queue disagrees with %v about %d", keys, item)
			}
			keys[item] = float64(rapid.IntRange(-5, 5).Draw(t, "key"))
			q.Set(item, keys[item])
			if rapid.IntRange(0, 3).Draw(t, "pop") == 3 {
				first := q.Pop()
				if keys[first] != slices.Max(slices.Collect(maps.Values(keys))) {
					t.Fatalf("popped %d from %v", first, keys)
				}
				delete(keys, first)
			}
		}
	})
}
