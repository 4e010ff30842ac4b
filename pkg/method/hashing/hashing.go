// Package hashing is the baseline that Spark and graph databases use by
// default: a vertex's part is a hash, whatever its edges or weight.
//
// It serves Sunder's own binaries and is not a stable API.
package hashing

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
)

// Part is the part of one vertex.
func Part(seed uint64, vertex int64, k int) int32 {
	return int32(random.Below(random.Hash(seed, vertex), k))
}

// Partition hashes every vertex. It cuts about 1 - 1/k of the edges.
func Partition(p method.Problem) []int32 {
	parts := make([]int32, p.Graph.Vertices())
	parallel.For(p.Threads, len(parts), parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			parts[v] = Part(p.Seed, int64(v), p.K())
		}
	})
	return parts
}
