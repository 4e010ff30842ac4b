package source

import (
	"bytes"
	"context"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

type placesKey struct{}

// WithPlaces returns a context under which a Source tells visit the coordinates, as
// text, that its file gives a vertex. It suits GML, GraphML, GEXF, JSON and Pajek.
func WithPlaces(ctx context.Context, visit func(id string, place [2]string)) context.Context {
	return context.WithValue(ctx, placesKey{}, visit)
}

func (s *Source) tellPlace(id string, place [2]string) {
	if place[0] == "" || place[1] == "" {
		return
	}
	if visit, ok := s.ctx.Value(placesKey{}).(func(string, [2]string)); ok {
		visit(id, place)
	}
}

// setCoordinate keeps a value whose name is that of a coordinate.
func (e *element) setCoordinate(name string, value []byte) {
	if axis := sniff.Axis(name); axis >= 0 {
		e.place[axis] = string(value)
	}
}

// tellPajekPlace reads a label, and the coordinates that may follow.
func (p *pajekReader) tellPajekPlace(vertex int64, text []byte) {
	if p.ctx.Value(placesKey{}) == nil {
		return
	}
	if text = bytes.TrimSpace(text); bytes.HasPrefix(text, []byte(`"`)) {
		_, text, _ = bytes.Cut(text[1:], []byte(`"`))
	} else {
		_, text = nextWord(text)
	}
	x, text := nextWord(text)
	y, _ := nextWord(text)
	p.tellPlace(string(p.appendID(nil, p.labels, vertex)), [2]string{string(x), string(y)})
}
