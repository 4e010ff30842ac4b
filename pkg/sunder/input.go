package sunder

import (
	"os"
	"runtime/debug"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// setInput refuses options that no graph could honour.
func (c *call) setInput(input Input) error {
	if len(input.Paths) == 0 {
		return fault.New("no graph is named; give a file, a folder, or - for standard input")
	}
	for _, word := range []*string{&input.Format, &input.IDs, &input.Header, &input.Decimal} {
		*word = strings.ToLower(*word)
	}
	input.Threads = c.threads
	c.input = input
	return source.Options(input.Options).Check()
}

// setInputAndEngine is for the commands that can run as jobs.
func (c *call) setInputAndEngine(input Input, engine Engine) error {
	if err := c.setInput(input); err != nil {
		return err
	}
	return c.setEngine(engine, input.Paths[0], Memory)
}

// readGraph reads the graph into memory.
func (c *call) readGraph() (*graphio.Input, error) {
	defer c.reading()()
	input, err := graphio.Read(source.Holding(c.ctx, c.held), c.input.Paths, c.input.Options)
	if err != nil {
		return nil, err
	}
	return input, c.checkIDs(input.IDs)
}

// readLargeGraph is readGraph for work that can take a packed graph, and needs so many bytes
// beside a plain one of some size. It packs a graph for which that would not fit.
func (c *call) readLargeGraph(beside func(vertices, arcs int64) int64) (*graphio.Input, error) {
	available, outer := memory.WithoutSwap(), c.ctx
	defer func() { c.ctx = outer }()
	c.ctx = packed.WithPolicy(outer, func(vertices, arcs int64) bool {
		const perVertex, perArc = 8, 4 // and as much again for the edges as they were read
		plain := perVertex*vertices + perArc*arcs
		if plain+max(plain, beside(vertices, arcs)) <= available/3*2 { // ids and constraints take the rest
			return false
		}
		c.collectEarly()
		return true
	})
	input, err := c.readGraph()
	if err == nil && input.Graph.Packed != nil {
		progress.Note(outer, "with %s of memory available, the edges are held compressed, in %s; that takes longer, and changes no result",
			bytesize.Format(available), bytesize.Format(input.Graph.Packed.Bytes()))
	}
	return input, err
}

// checkMemory refuses work that needs more than is left: so many bytes for each
// vertex and each arc of g.
func checkMemory(g *graph.Graph, perVertex, perArc int64, work string) error {
	return memory.Check(perVertex*int64(g.Vertices())+perArc*int64(g.ArcCount()), work)
}

// reading counts the time until done as reading.
func (c *call) reading() (done func()) {
	progress.Phase(c.ctx, "reading")
	return func() {
		if c.tuneRuntime {
			debug.FreeOSMemory() // or the edge lists would count towards the next phase's peak
		}
		c.collectEarly()
		c.lap(&c.seconds.Read)
	}
}

// collectEarly is for a heap of arrays without pointers, where that is cheap and halves the peak.
func (c *call) collectEarly() {
	if c.tuneRuntime && os.Getenv("GOGC") == "" {
		pages.BeFrugal()
	}
}
