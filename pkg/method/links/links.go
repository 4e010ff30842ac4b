// Package links adds up, for one vertex at a time, its edge weight into each part.
//
// It serves Sunder's own binaries and is not a stable API.
package links

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// Links holds edge weight by part. It serves one thread, and costs time in
// proportion to the arcs that it is given, whatever k is.
type Links struct {
	weights []int64
	parts   []int32 // those with weight are parts[:count]
	count   int
	fetched [64]int32
}

// New returns empty links to k parts.
func New(k int) *Links {
	const padding = 16 // keeps two threads' arrays off one cache line
	return &Links{weights: make([]int64, k, k+padding), parts: make([]int32, k+1, k+padding)}
}

// Gather forgets all links, then counts each arc towards the part of its target.
func (l *Links) Gather(targets []int32, weights graph.Weights, partOf []int32) {
	l.Clear()
	for done := 0; done < len(targets); done += len(l.fetched) {
		// A loop that only fetches lets its cache misses overlap.
		block := targets[done:min(done+len(l.fetched), len(targets))]
		fetched := l.fetched[:len(block)]
		for i, target := range block {
			fetched[i] = partOf[target]
		}
		l.addAll(fetched, weights[min(done, len(weights)):])
	}
}

// Sum is Gather for arcs whose targets are in those parts.
func (l *Links) Sum(parts []int32, weights graph.Weights) {
	l.Clear()
	l.addAll(parts, weights)
}

func (l *Links) addAll(around []int32, weights graph.Weights) {
	sums, parts, count := l.weights, l.parts, l.count
	for i, part := range around {
		sum, weight := sums[part], weights.At(i)
		parts[count] = part
		count += int(uint64((sum-1)&-weight) >> 63) // if sum is 0 and weight is not
		sums[part] = sum + weight
	}
	l.count = count
}

// Clear forgets all links.
func (l *Links) Clear() {
	for _, part := range l.parts[:l.count] {
		l.weights[part] = 0
	}
	l.count = 0
}

// Set replaces the links by the k given weights.
func (l *Links) Set(weights []int64) {
	parts, count := l.parts, 0
	copy(l.weights, weights)
	for part, weight := range weights {
		parts[count] = int32(part)
		count += int(uint64(-weight) >> 63)
	}
	l.count = count
}

// Add counts a further weight, of 0 or more, towards part.
func (l *Links) Add(part int32, weight int64) {
	if l.weights[part] == 0 && weight > 0 {
		l.parts[l.count] = part
		l.count++
	}
	l.weights[part] += weight
}

// Take is the opposite of Add.
func (l *Links) Take(part int32, weight int64) {
	if l.weights[part] -= weight; l.weights[part] == 0 && weight > 0 {
		at := slices.Index(l.Parts(), part)
		l.count--
		l.parts[at] = l.parts[l.count]
	}
}

// Parts lists the parts with a weight above 0, in the order that they were met unless Take has dropped one.
func (l *Links) Parts() []int32 { return l.parts[:l.count] }

// To is the weight towards part.
func (l *Links) To(part int32) int64 { return l.weights[part] }
