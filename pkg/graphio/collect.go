package graphio

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// reading is what a refusal for lack of memory calls our work.
const reading = "reading the graph"

// Memory is checked each time that the need has grown by this much.
const checkInterval = 16 * bytesize.MiB

var errTooManyVertices = fault.New("the graph has more than %d vertices, the most that fit in memory; use --engine pipes or --engine hadoop", graph.MaxVertices)

// A collection holds the edges of an input, and what else it tells.
type collection struct {
	edgeLists
	decimals      int
	ids           [2]*IDs // of an edge's first and second end
	description   Description
	vertexWeights [][]int64

	listing listing
	listed  int           // of the declared vertices, the last
	held    *source.Held  // or nil
	sides   [2]*numbering // the same one twice, unless the graph is two-sided
	weights weightScaler
	checked int64
}

// collect reads all edges, and numbers their ends.
func collect(ctx context.Context, src *source.Source, twoSided bool, options Options, packs packed.Policy) (*collection, error) {
	c := &collection{edgeLists: edgeLists{packs: packs}, sides: [2]*numbering{{}, {}}, held: src.Held()}
	if !twoSided {
		c.sides[1] = c.sides[0]
	}
	if err := src.Batches(func(batch *source.Batch) error { return c.add(batch, src.Description().Weighted) }); err != nil {
		return nil, err
	}
	if src.Description().Weighted {
		c.settleWeights(ctx)
	} else {
		c.dropWeights()
	}
	if err := c.number(parallel.Threads(options.Threads)); err != nil {
		return nil, err
	}
	noteTextsAmongIntegers(ctx, c.ids[0])
	if twoSided {
		noteTextsAmongIntegers(ctx, c.ids[1])
	}
	return c, c.matchListing(ctx, src, options)
}

func (c *collection) matchListing(ctx context.Context, src *source.Source, options Options) (err error) {
	declared := c.sides[0].declared
	c.listing.vertices = declared[len(declared)-c.listed:]
	c.description = c.listing.describe(ctx, src, c.ids[0], func(listed []bool) (count int64) {
		var buffer []int32
		for _, list := range c.lists {
			ends := list.Ends(&buffer)
			for i, v := range ends {
				if !listed[v] && v != ends[i^1] {
					count++
				}
			}
		}
		return count
	})
	if c.held != nil {
		c.held.Ends, c.held.Listed = c.allEnds(), c.listing.vertices
	}
	c.vertexWeights, err = c.listing.vertexWeights(ctx, options, c.ids[0], nil)
	return err
}

// allEnds joins the lists' ends.
func (c *collection) allEnds() []int32 {
	ends := pages.Make[int32](int(c.ends))[:0]
	for _, list := range c.lists {
		ends = append(ends, list.Ends(new([]int32))...)
	}
	return ends
}

// noteTextsAmongIntegers points out a few texts among integer ids, which are often a
// spreadsheet's doing: 7.0, 1,200, a row of units.
func noteTextsAmongIntegers(ctx context.Context, ids *IDs) {
	if texts := ids.texts.len(); texts > 0 && 2*texts <= ids.integers {
		progress.Note(ctx, "most ids are plain integers; the others (%d), such as %s, are vertices of their own", texts, fault.Quote(ids.texts.text(0)))
	}
}

func (c *collection) add(batch *source.Batch, weighted bool) error {
	list := graph.EdgeList{Ends: append(c.spare[:0], batch.Ends...)}
	if len(batch.TextEnds) > 0 {
		if err := c.intern(list.Ends, batch); err != nil {
			return err
		}
	}
	if batch.Listed {
		c.listed, c.listing.weights = c.listed+len(batch.Ends)/2, append(c.listing.weights, batch.VertexWeights...)
	}
	c.held.Add(batch)
	kept := 0
	for i := 0; i < len(list.Ends); i += 2 {
		from, to := list.Ends[i], list.Ends[i+1]
		if batch.Ends[i+1] == source.NoEnd {
			c.sides[0].declared = append(c.sides[0].declared, from)
			continue
		}
		list.Ends[kept], list.Ends[kept+1], kept = from, to, kept+2
		if weighted {
			weight := 1.0
			if i/2 < len(batch.Weights) {
				weight = batch.Weights[i/2]
			}
			list.Weights = append(list.Weights, c.weights.hold(weight))
		}
	}
	c.append(list.Ends[:kept], list.Weights)
	return c.checkMemory()
}

// intern replaces the mark of each text id by its entry in its side's dictionary.
func (c *collection) intern(ends []int32, batch *source.Batch) error {
	var group [lookahead]lookup
	size, start, texts := 0, 0, batch.TextEnds
	for i, code := range ends {
		if code != source.TextEnd {
			continue
		}
		group[size] = lookup{in: &c.sides[i%2].texts, text: batch.Texts[start:texts[0]], code: &ends[i]}
		start, texts = texts[0], texts[1:]
		if size++; size == len(group) || len(texts) == 0 {
			if err := internAll(group[:size]); err != nil {
				return err
			}
			size = 0
		}
	}
	for i := 2; i < len(ends); i += 2 {
		if batch.Ends[i] == source.SameEnd {
			ends[i] = ends[i-2]
		}
	}
	return nil
}

// checkMemory gives up as soon as what has been read so far could not be built.
func (c *collection) checkMemory() error {
	need := c.bytesToBuild() + 32*int64(len(c.sides[0].declared)) + c.sides[0].texts.bytes() + c.sides[1].texts.bytes()
	if need+c.held.Bytes() < c.checked+checkInterval {
		return nil
	}
	c.checked = need + c.held.Bytes()
	return memory.Check(need+checkInterval, "the part of the graph read so far")
}

// settleWeights scales the weights. Edges that came before the first weight weigh 1.
func (c *collection) settleWeights(ctx context.Context) {
	for i := range c.lists {
		for list := &c.lists[i]; len(list.Weights) < list.Len()/2; {
			list.Weights = append(list.Weights, c.weights.hold(1))
		}
	}
	c.decimals = c.weights.settle(ctx, c.allWeights)
}

// dropWeights forgets the values of a matrix that turned out to be no weights.
func (c *collection) dropWeights() {
	c.weights = weightScaler{}
	for i := range c.lists {
		c.lists[i].Weights = nil
	}
}

// number turns the code of each end into its vertex.
func (c *collection) number(threads int) (err error) {
	if c.sides[0] == c.sides[1] {
		c.ids[0], err = c.sides[0].number(ends{c.lists, 0, 1}, threads)
		c.ids[1] = c.ids[0]
		return err
	}
	for side := 0; side < 2 && err == nil; side++ {
		c.ids[side], err = c.sides[side].number(ends{c.lists, side, 2}, threads)
	}
	return err
}
