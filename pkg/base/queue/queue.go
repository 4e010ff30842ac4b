// Package queue is a priority queue of small integers whose keys can change.
//
// It serves Sunder's own binaries and is not a stable API.
package queue

import "github.com/sunder-graph/sunder/pkg/base/pages"

// A Queue holds some of the items 0..n-1, highest key first. Among equal keys it
// favours the item set last, which keeps a local search in one place.
type Queue struct {
	heap  []entry
	place []int32 // by item: its index in heap plus 1, or 0
}

type entry struct {
	key  float64
	item int32
}

// New returns an empty queue for the items 0..n-1.
func New(n int) *Queue { return &Queue{place: pages.Make[int32](n)} }

// Extend makes room for the items up to n-1.
func (q *Queue) Extend(n int) {
	if n > len(q.place) {
		q.place = append(q.place, make([]int32, 2*n-len(q.place))...)
	}
}

// Len is the number of items in the queue.
func (q *Queue) Len() int { return len(q.heap) }

// Has reports whether item is in the queue.
func (q *Queue) Has(item int32) bool { return q.place[item] != 0 }

// Key is the key of an item that is in the queue.
func (q *Queue) Key(item int32) float64 { return q.heap[q.place[item]-1].key }

// Top returns the first item and its key. The queue must not be empty.
func (q *Queue) Top() (int32, float64) { return q.heap[0].item, q.heap[0].key }

// Set adds item, or changes its key.
func (q *Queue) Set(item int32, key float64) {
	switch at := int(q.place[item]) - 1; {
	case at < 0:
		q.heap = append(q.heap, entry{})
		q.rise(len(q.heap)-1, entry{key, item})
	case key >= q.heap[at].key:
		q.rise(at, entry{key, item})
	default:
		q.sink(at, entry{key, item})
	}
}

// Pop removes the first item and returns it. The queue must not be empty.
func (q *Queue) Pop() int32 {
	first, last := q.heap[0].item, q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if len(q.heap) > 0 {
		q.sink(0, last)
	}
	q.place[first] = 0
	return first
}

// Clear empties the queue.
func (q *Queue) Clear() {
	for _, e := range q.heap {
		q.place[e.item] = 0
	}
	q.heap = q.heap[:0]
}

func (q *Queue) rise(at int, e entry) {
	heap, place := q.heap, q.place
	for at > 0 {
		parent := (at - 1) >> 1
		if heap[parent].key > e.key {
			break
		}
		heap[at] = heap[parent]
		place[heap[at].item] = int32(at + 1)
		at = parent
	}
	heap[at], place[e.item] = e, int32(at+1)
}

func (q *Queue) sink(at int, e entry) {
	heap, place := q.heap, q.place
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) {
			var right int // written so that it compiles without a branch
			if heap[child+1].key > heap[child].key {
				right = 1
			}
			child += right
		}
		if heap[child].key < e.key {
			break
		}
		heap[at] = heap[child]
		place[heap[at].item] = int32(at + 1)
		at = child
	}
	heap[at], place[e.item] = e, int32(at+1)
}
