// Shard-write writes one part's folder of the shards, in any output format, straight to its place.
//
//	reads:   shard-vertices, shard-edges, shard-halo
//	reports: shard-counts
package main

import (
	"cmp"
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Reducer(source, run) }

func run(t *stage.Task, s shard.Order) error {
	s.Shape.Decimals = s.Decimals
	counts, err := shard.WritePart(t.Ctx, s.Folder, s.Format, s.Shape, int32(t.In.Range), func(which shard.Table, out *shard.Rows) error {
		var err error
		switch which {
		case shard.Vertices:
			err = writeVertices(t.In.Table(protocol.ShardVertices), out, make([]int64, s.Shape.VertexWeights))
		case shard.Edges:
			err = writeEdges(t.In.Table(protocol.ShardEdges), out)
		case shard.Halo:
			err = writeHalo(t.In.Table(protocol.ShardHalo), out, &t.Layout)
		}
		return cmp.Or(t.In.Err(), err)
	})
	if err != nil {
		return err
	}
	t.Report(protocol.ShardCounts, int64(t.In.Range), counts.Vertices, counts.Edges, counts.CutEdges, counts.Halo)
	return t.ReportWritten(storage.Join(s.Folder, shard.PartFolder(int32(t.In.Range))))
}

func writeVertices(rows *block.Reader, out *shard.Rows, weights []int64) (err error) {
	for err == nil && rows.Next() {
		key, id := rows.Key(), rows.Text()
		for column := range weights {
			weights[column] = rows.Int()
		}
		err = out.Vertex(id, ident.IsRight(key), weights)
	}
	return err
}

func writeEdges(rows *block.Reader, out *shard.Rows) (err error) {
	for err == nil && rows.Next() {
		from, to, weight := rows.Text(), rows.Text(), rows.Int()
		err = out.Edge(from, to, weight>>1, weight&1 == 1)
	}
	return err
}

func writeHalo(rows *block.Reader, out *shard.Rows, layout *ranges.Layout) (err error) {
	hubs := map[int64]bool{} // many ranges may name one
	for err == nil && rows.Next() {
		if key, id, owner := rows.Key(), rows.Text(), rows.Int(); !hubs[key] {
			if err = out.Outsider(id, ident.IsRight(key), owner); layout.IsHub(key) {
				hubs[key] = true
			}
		}
	}
	return err
}
