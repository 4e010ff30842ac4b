package multilevel

import (
	"context"
	"math"
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/initial"
)

// A block stands for the parts first..end-1 until it is split.
type block struct{ first, end int32 }

func (b block) parts() int { return int(b.end - b.first) }

// depth is the number of bisections that b is away from single parts.
func (b block) depth() int { return bits.Len(uint(b.parts() - 1)) }

func (b block) halves() []block {
	if b.parts() == 1 {
		return []block{b}
	}
	middle := b.end - int32(b.parts()/2)
	return []block{{b.first, middle}, {middle, b.end}}
}

// room is the sum of the bounds of b's parts.
func (b block) room(limits []int64) (sum float64) {
	for _, limit := range limits[b.first:b.end] {
		sum += float64(limit)
	}
	return sum
}

// floor is the least that b may weigh, in a graph whose weight is fill times the
// limits. It rises from the sum of its parts' floors to its share as kept goes to 1.
func (b block) floor(p method.Problem, column int, fill, kept float64) float64 {
	least := b.room(p.Floors[column])
	return least + max(fill*b.room(p.Limits[column])-least, 0)*kept
}

// asWeight rounds x down to a weight that is safe to add to others.
func asWeight(x float64) int64 { return int64(min(x, 1<<62)) }

// inBlocks states p for blocks in place of parts. A block keeps back some of its
// slack for the bisections to come.
func inBlocks(p method.Problem, blocks []block) method.Problem {
	depth := block{0, int32(p.K())}.depth()
	return inBlocksKeeping(p, blocks, func(b block) float64 { return float64(b.depth()) / float64(depth) })
}

// inBlocksKeeping is inBlocks with the share of its slack that each block keeps back.
func inBlocksKeeping(p method.Problem, blocks []block, kept func(block) float64) method.Problem {
	if len(blocks) == p.K() {
		return p
	}
	whole, limits := block{0, int32(p.K())}, balance.NewLoads(len(p.Limits), len(blocks))
	floors := balance.NewLoads(len(p.Floors), len(blocks))
	for column := range limits {
		fill := min(float64(p.Graph.TotalWeight(column))/max(whole.room(p.Limits[column]), 1), 1)
		for i, b := range blocks {
			limits[column][i] = asWeight(math.Ceil(b.room(p.Limits[column]) * (1 - (1-fill)*kept(b))))
			if column < len(floors) {
				floors[column][i] = asWeight(b.floor(p, column, fill, kept(b)))
			}
		}
	}
	if p.Fixed != nil {
		blockOf, fixed := make([]int32, p.K()), make([]int32, len(p.Fixed))
		for i, b := range blocks {
			for part := b.first; part < b.end; part++ {
				blockOf[part] = int32(i)
			}
		}
		for v, part := range p.Fixed {
			if fixed[v] = part; part != method.Free {
				fixed[v] = blockOf[part]
			}
		}
		p.Fixed = fixed
	}
	p.Limits, p.Floors = limits, floors
	return p
}

// split bisects every block of several parts, and renumbers blockOf for the
// blocks that it returns.
func (r run) split(ctx context.Context, p method.Problem, blocks []block, blockOf []int32) (halves []block) {
	starts, members := parallel.Group(p.Threads, blockOf, len(blocks))
	places := parallel.Places(p.Threads, members)
	problems := make([]method.Problem, len(blocks))
	parallel.Each(p.Threads, len(blocks), func(_, i int) {
		if inside := members[starts[i]:starts[i+1]]; blocks[i].parts() > 1 && len(inside) > 0 {
			problems[i] = bisectionOf(p, blocks[i], inside, induced(p.Graph, inside, places, starts[i], 1))
		}
	})
	repeats := r.repeats(p, len(blocks))
	found := make([]initial.Bisection, len(blocks)*repeats)
	parallel.Each(p.Threads, len(found), func(_, i int) {
		if task := problems[i/repeats]; task.Graph != nil && ctx.Err() == nil {
			task.Seed = random.Hash(random.Hash(p.Seed, len(blocks)), i)
			found[i] = initial.Bisect(ctx, task, r.Tries)
		}
	})
	for i, b := range blocks {
		best := found[i*repeats]
		for _, other := range found[i*repeats : (i+1)*repeats] {
			if other.Better(best) {
				best = other
			}
		}
		for at, v := range members[starts[i]:starts[i+1]] {
			if blockOf[v] = int32(len(halves)); best.Sides != nil {
				blockOf[v] += best.Sides[at]
			}
		}
		halves = append(halves, b.halves()...)
	}
	return halves
}

// repeats is how often each block of a level is bisected. On a level that is small
// beside the input, repeats are nearly free.
func (r run) repeats(level method.Problem, blocks int) int {
	const tinyBlock, manyBlocks = 16, 32
	if level.Graph.Vertices() < tinyBlock*blocks && blocks > manyBlocks {
		return 1
	}
	// With few parts, each bisection decides more of the cut.
	most := min(max(128/level.K(), 8), 32)
	affordable := r.BisectionWork * r.size / sizeOf(level) / float64(block{0, int32(level.K())}.depth())
	return max(int(min(affordable, float64(most))), r.Bisections)
}

// bisectionOf states the problem of halving b, whose vertices are inside and make
// up g. Each of the bisections on the way to single parts gets a like share of the slack.
func bisectionOf(p method.Problem, b block, inside []int32, g *graph.Graph) method.Problem {
	task, halves := method.Problem{Graph: g, Limits: balance.NewLoads(len(p.Limits), 2)}, b.halves()
	for column, limits := range p.Limits {
		fill := float64(g.TotalWeight(column)) / max(b.room(limits), 1)
		for side, half := range halves {
			allowed := max(fill, 1-(1-fill)*float64(half.depth())/float64(b.depth()))
			limit := half.room(limits) * allowed
			if other := halves[1-side]; column < len(p.Floors) { // a floor on one side is a limit on the other
				rest := float64(g.TotalWeight(column)) - other.floor(p, column, fill, float64(other.depth())/float64(b.depth()))
				limit = min(limit, max(rest, fill*half.room(limits)))
			}
			task.Limits[column][side] = asWeight(math.Ceil(limit))
		}
	}
	if p.Fixed != nil {
		task.Fixed = make([]int32, len(inside))
		for at, v := range inside {
			switch part := p.Fixed[v]; {
			case part == method.Free:
				task.Fixed[at] = method.Free
			case part >= halves[1].first:
				task.Fixed[at] = 1
			}
		}
	}
	return task
}
