// Graph-dictionary lists each of the ids from graph-ids once, by rising key,
// with its degree and, if it is a text, the text. The driver merges these lists
// and numbers the vertices in that order.
//
//	in:  000000	000000000000	7:1 9:1
//	out: 7	1
//
// Counter: collisions (two texts with one key).
package main

import (
	"bytes"
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	b := block{task: t, places: make([]int32, record.KeysPerBlock)}
	for in := t.In; in.Next(); {
		in.Field() // the route
		if precision, found := record.ReadPrecision(in); found {
			record.WritePrecision(t.Out, precision)
			continue
		}
		for in.Field(); in.More(); {
			id := record.ID{Key: in.Natural()}
			if !in.Skip(':') {
				in.Fail("a key and its degree, such as 7:1")
			}
			if id.Degree = in.Natural(); ident.IsText(id.Key) {
				id.Text = in.Field()
			}
			b.add(id)
		}
	}
	b.flush()
	return nil
}

// A block gathers the ids of one block of keys.
type block struct {
	task   *stream.Task
	ids    []record.ID
	places []int32 // by key within the block: its index in ids, plus 1
}

func (b *block) add(id record.ID) {
	if len(b.ids) > 0 && id.Key/record.KeysPerBlock != b.ids[0].Key/record.KeysPerBlock {
		b.flush()
	}
	place := &b.places[id.Key%record.KeysPerBlock]
	if *place == 0 {
		id.Text = bytes.Clone(id.Text)
		b.ids = append(b.ids, id)
		*place = int32(len(b.ids))
		return
	}
	known := &b.ids[*place-1]
	if known.Degree += id.Degree; !bytes.Equal(known.Text, id.Text) {
		b.task.Count("collisions", 1)
	}
}

func (b *block) flush() {
	slices.SortFunc(b.ids, func(x, y record.ID) int { return int(x.Key - y.Key) })
	for _, id := range b.ids {
		id.Write(b.task.Out)
		b.places[id.Key%record.KeysPerBlock] = 0
	}
	b.ids = b.ids[:0]
}
