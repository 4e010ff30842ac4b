package wdfs

import (
	"cmp"
	"context"
	"slices"
)

// none is the parent of a root.
const none = -1

// A forest is what a depth-first search leaves.
type forest struct {
	order   []int32 // post-order: children before their parent, and tree after tree
	parents []int32
}

// A child is a neighbour that the search may go on to. The lowest rank goes
// first, and among equal ranks the strongest tie.
type child struct {
	rank     int64
	affinity float32
	vertex   int32
}

func laterFirst(a, b child) int {
	switch {
	case a.rank != b.rank:
		return cmp.Compare(b.rank, a.rank)
	case a.affinity != b.affinity:
		return cmp.Compare(a.affinity, b.affinity)
	}
	return int(b.vertex - a.vertex)
}

// search walks depth first from each of roots, which name every vertex, and keeps
// its own stack. appendChildren adds the neighbours of v that are not yet seen.
// If ctx ends, the vertices that are left become trees of their own.
func search(ctx context.Context, roots []int32, appendChildren func(stack []child, v int32, seen []bool) []child) forest {
	const closing = -1 << 63 // the rank of a stack entry that marks the end of its vertex's subtree
	n := len(roots)
	f, seen := forest{make([]int32, 0, n), make([]int32, n)}, make([]bool, n)
	var stack []child
	entered, stopped := 0, false
	for _, root := range roots {
		current := int32(none)
		for stack = append(stack, child{vertex: root}); len(stack) > 0; {
			next := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			switch v := next.vertex; {
			case next.rank == closing:
				f.order, current = append(f.order, v), f.parents[v]
			case !seen[v]:
				seen[v], f.parents[v], current = true, current, v
				stack = append(stack, child{rank: closing, vertex: v})
				if entered++; entered%(1<<14) == 0 {
					stopped = ctx.Err() != nil
				}
				if first := len(stack); !stopped {
					stack = appendChildren(stack, v, seen)
					slices.SortFunc(stack[first:], laterFirst)
				}
			}
		}
	}
	return f
}
