// Package budget decides how much of a graph one process may take on.
//
// A budget bounds two things. The graph data, counted as a graph.Graph stores
// it, stays within the budget itself. The whole process, with the working space
// of the algorithms, stays within the budget plus 64 MiB. The first bound binds
// small budgets and the second large ones.
//
// It serves Sunder's own binaries and is not a stable API.
package budget

import "github.com/sunder-graph/sunder/pkg/base/bytesize"

// Bytes of graph data, and of peak working space.
const (
	dataPerVertex, dataPerArc, dataPerWeight = 8, 4, 8
	workPerVertex, workPerArc, workPerWeight = 160, 56, 12

	workPerColumn = 64
	// The part of the 64 MiB that the runtime and I/O buffers leave for work.
	spare        = 32 * bytesize.MiB
	windowShares = 16
	// Below this a buffer would cost far more time than it saves memory.
	smallestBuffer = 256 * bytesize.KiB
)

// Bytes is the value of --driver-memory or --task-memory.
type Bytes int64

// Window is the size of a task's window on an array. A task may open three.
func (b Bytes) Window() int64 { return b.Buffer(windowShares) }

func (b Bytes) work() int64 { return int64(b) - 3*int64(b)/windowShares + spare }

// Vertices is the number of plain vertices that take as much as those with several weights.
func Vertices(vertices int64, columns int) int64 {
	return vertices + vertices*int64(max(columns-1, 0))*workPerColumn/workPerVertex
}

// Share is the fraction of the budget that a graph of that size takes.
func (b Bytes) Share(vertices, arcs int64, weighted bool) float64 {
	data := dataPerVertex*vertices + dataPerArc*arcs
	work := workPerVertex*vertices + workPerArc*arcs
	if weighted {
		data, work = data+dataPerWeight*arcs, work+workPerWeight*arcs
	}
	return max(float64(data)/float64(b), float64(work)/float64(b.work()))
}

// Arcs is the most arcs that fit beside that many vertices. It is negative if
// the vertices alone do not fit.
func (b Bytes) Arcs(vertices int64, weighted bool) int64 {
	data, work := int64(dataPerArc), int64(workPerArc)
	if weighted {
		data, work = data+dataPerWeight, work+workPerWeight
	}
	return min((int64(b)-dataPerVertex*vertices)/data, (b.work()-workPerVertex*vertices)/work)
}

// Buffer is the size of a sort buffer or an array's window that takes one of
// that many equal shares of the budget.
func (b Bytes) Buffer(shares int64) int64 { return max(int64(b)/shares, smallestBuffer) }
