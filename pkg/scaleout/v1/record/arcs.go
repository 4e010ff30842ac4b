package record

import (
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// An Arc is one end's view of an edge, on its way to that end's adjacency line.
// It is written "4>7" if the input gave the edge from 4 to 7, and "4<7" if from 7
// to 4, with a weight as in "4>7:2". The arc "4>4" only says that 4 exists.
type Arc struct {
	From, To int64
	Backward bool
	Weight   int64 // Unweighted if the graph has no weights
}

// Unweighted is the Weight of an arc that has none.
const Unweighted = -1

// ReadArc takes one arc of a line that an ArcSender wrote.
func ReadArc(in *stream.Reader) Arc {
	arc := Arc{From: in.Natural(), Weight: Unweighted}
	if arc.Backward = in.Skip('<'); !arc.Backward && !in.Skip('>') {
		in.Fail("an arc such as 4>7")
	}
	if arc.To = in.Natural(); in.Skip(':') {
		arc.Weight = in.Natural()
	}
	return arc
}

// An ArcSender packs arcs into long lines, since Hadoop charges by the line. A
// line's key routes it to the reducer that owns a range of sources.
type ArcSender struct {
	out      *stream.Writer
	router   *stream.Router
	starts   []int64
	lines    [][]byte // by range
	lineSize int
}

// NewArcSender sends to the ranges of vertices that begin at 0 and at each of starts.
func NewArcSender(t *stream.Task, starts []int64) *ArcSender {
	ranges := len(starts) + 1
	return &ArcSender{
		out: t.Out, router: t.Router(), starts: starts,
		lines: make([][]byte, ranges), lineSize: min(32*bytesize.KiB, 4*bytesize.MiB/ranges),
	}
}

// Send queues one arc.
func (s *ArcSender) Send(arc Arc) {
	owner, _ := slices.BinarySearch(s.starts, arc.From+1)
	line := s.lines[owner]
	if len(line) > 0 {
		line = append(line, ' ')
	}
	direction := byte('>')
	if arc.Backward {
		direction = '<'
	}
	line = strconv.AppendInt(append(strconv.AppendInt(line, arc.From, 10), direction), arc.To, 10)
	if arc.Weight != Unweighted && arc.From != arc.To {
		line = strconv.AppendInt(append(line, ':'), arc.Weight, 10)
	}
	if s.lines[owner] = line; len(line) >= s.lineSize {
		s.flush(owner)
	}
}

// SendEdge queues the arcs of both ends, or the one arc of a loop.
func (s *ArcSender) SendEdge(from, to, weight int64) {
	s.Send(Arc{From: from, To: to, Weight: weight})
	if from != to {
		s.Send(Arc{From: to, To: from, Backward: true, Weight: weight})
	}
}

// Flush writes what is queued.
func (s *ArcSender) Flush() {
	for owner := range s.lines {
		s.flush(owner)
	}
}

func (s *ArcSender) flush(owner int) {
	if line := s.lines[owner]; len(line) > 0 {
		s.out.Bytes(s.router.Key(owner)).Tab().Bytes(line).End()
		s.lines[owner] = line[:0]
	}
}

// Merger is the rule, named by the setting "merge", that joins the weights of
// parallel arcs: their sum, unless the setting is "max" or "min".
func Merger(t *stream.Task) func(a, b int64) int64 {
	switch t.Setting("merge") {
	case "max":
		return func(a, b int64) int64 { return max(a, b) }
	case "min":
		return func(a, b int64) int64 { return min(a, b) }
	default:
		return func(a, b int64) int64 { return a + b }
	}
}
