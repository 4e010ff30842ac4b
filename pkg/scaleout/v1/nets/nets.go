// Package nets tells tasks that place edges where the vertices have copies. It uses
// the words of package hyper: a favourite vertex is a node, and any other a net.
//
// It serves Sunder's own binaries and is not a stable API.
package nets

import (
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// A Batch is the vertices that take part in one pass.
type Batch struct {
	seed     uint64
	from, to int
}

// BatchOf reads the settings "from" and "to". Without them every vertex takes part.
func BatchOf(t *stream.Task) Batch {
	return Batch{t.Seed(), int(t.Int("from", 0)), int(t.Int("to", 100))}
}

// Has reports whether the vertex's draw, of 100, lies in [from, to).
func (b Batch) Has(vertex int64) bool {
	draw := random.Below(random.Hash(b.seed, vertex), 100)
	return b.from <= draw && draw < b.to
}

// BitsPerWord is the number of parts in each column of an array of bitmaps.
const BitsPerWord = 56

// BitmapShape is the number of columns and the largest value of an array that has
// a bit for each of k parts.
func BitmapShape(k int) (columns int, largest int64) {
	return (k + BitsPerWord - 1) / BitsPerWord, 1<<min(k, BitsPerWord) - 1
}

// A Line takes one net to a shard. It is written
//
//	route<TAB>net<TAB>fragment<TAB>copies part:pins part:pins<TAB>pin pin
//
// with the copies of the whole net, but only the shard's own pins.
type Line struct {
	Route []byte
	// Fragment numbers the pieces of a hub that is too large for a task. Each
	// stands for a net of its own.
	Net, Fragment int64
	Copies        []hyper.Copy
	Pins          []int64
}

// Write writes the line.
func (l *Line) Write(out *stream.Writer) {
	out.Bytes(l.Route).Tab().Key(l.Net).Tab().Key(l.Fragment).Tab().Int(int64(len(l.Copies)))
	for _, c := range l.Copies {
		out.Space().Int(int64(c.Part)).Mark(':').Int(int64(c.Pins))
	}
	mark := byte('\t')
	for _, pin := range l.Pins {
		out.Mark(mark).Int(pin)
		mark = ' '
	}
	out.End()
}

// read reuses the line's memory.
func (l *Line) read(in *stream.Reader, k int) {
	l.Route, l.Net, l.Fragment = in.Field(), in.Natural(), in.Natural()
	l.Copies, l.Pins = l.Copies[:0], l.Pins[:0]
	for range in.Below(int64(k) + 1) {
		part := in.Below(int64(k))
		in.Skip(':')
		l.Copies = append(l.Copies, hyper.Copy{Part: int32(part), Pins: int32(in.Below(1 << 31))})
	}
	for in.More() {
		l.Pins = append(l.Pins, in.Natural())
	}
}
