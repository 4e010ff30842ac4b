// Multilevel-group sends vertices to the groups in which multilevel-refine
// improves them. The key fields are a route, the vertex, and which of its lines
// this is; then come the group and the neighbours. With 7's part in group 2:
//
//	in:  7	8 9
//	out: 000002	000000000007	000000000000	2	8 9
//
// If the side file "groups" gives each part a group, a vertex goes with its part.
// If it gives -1, because parts are too large for that, only vertices on a border
// are sent, and both sides of a border go to one group.
//
// Settings: seed, k, groups (how many). Side files: parts (by vertex), groups.
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	parts, groupOf := side.Open(t, "parts"), side.Scan(t, "groups").Column(0)
	if len(groupOf) == 0 {
		return nil // the file's error fails the task
	}
	k, router := len(groupOf), t.Router()
	borders := borders{seed: t.Seed(), k: int64(k), groups: max(t.Int("groups", 1), 1), vertices: parts.Rows(), linked: links.New(k)}
	var own, theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		if p.Fragment { // such a hub fits no group, and stays where it is
			return nil
		}
		if own = side.Parts(t, parts, own, p.Vertices, k); groupOf[0] == record.None {
			theirs = side.Parts(t, parts, theirs, p.Targets, k)
		}
		for i, vertex := range p.Vertices {
			group := groupOf[max(own[i], 0)]
			if group == record.None {
				p.Link(borders.linked, i, theirs)
				group = borders.groupOf(vertex, own[i])
			}
			if group != record.None {
				p.WriteLines(i, func(line int) *stream.Writer {
					return t.Out.Bytes(router.Key(int(group))).Tab().Key(vertex).Tab().Key(int64(line)).Tab().Int(group).Tab()
				})
			}
		}
		return nil
	})
}

type borders struct {
	seed                uint64
	k, groups, vertices int64
	linked              *links.Links
}

// groupOf picks by the vertex's part and the other part that it has most edge
// weight into. With few parts, each border is cut into runs of vertices, so that
// every group gets several.
func (b borders) groupOf(vertex, own int64) int64 {
	other, most := int64(record.None), int64(0)
	for _, part := range b.linked.Parts() {
		if int64(part) != own && b.linked.To(part) > most {
			other, most = int64(part), b.linked.To(part)
		}
	}
	if other == record.None {
		return record.None
	}
	const runsPerGroup = 4
	runs := runsPerGroup*b.groups/max(b.k*(b.k-1)/2, 1) + 1
	border := random.Hash(b.seed, min(own, other)*b.k+max(own, other))
	return int64(random.Below(random.Hash(border, vertex/(b.vertices/runs+1)), int(b.groups)))
}
