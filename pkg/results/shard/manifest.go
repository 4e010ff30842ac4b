package shard

import (
	"cmp"

	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

const manifestName = "manifest.json"

// Totals describe all the shards. In their counts, a cut edge is one edge.
type Totals struct {
	Shape
	Counts
}

type manifest struct {
	Version int          `json:"version"`
	Format  table.Format `json:"format"`
	Totals
	Columns map[string][]string `json:"columns"`
	Parts   []partEntry         `json:"parts"`
}

type partEntry struct {
	Part   int32  `json:"part"`
	Folder string `json:"folder"`
	Counts
}

// Counts are numbers of rows. CutEdges are among Edges.
type Counts struct {
	Vertices int64 `json:"vertices"`
	Edges    int64 `json:"edges"`
	CutEdges int64 `json:"cut_edges"`
	Halo     int64 `json:"halo"`
}

func newManifest(format table.Format, shape Shape) *manifest {
	m := &manifest{Version: 1, Format: cmp.Or(format, table.TSV), Totals: Totals{Shape: shape}, Columns: map[string][]string{}, Parts: make([]partEntry, shape.K)}
	for part := range int32(shape.K) {
		m.Parts[part] = partEntry{Part: part, Folder: PartFolder(part)}
	}
	for t, name := range tableNames {
		for _, column := range shape.columns(Table(t)) {
			m.Columns[name] = append(m.Columns[name], column.Name)
		}
	}
	return m
}

func (m *manifest) addUp() {
	for _, part := range m.Parts {
		m.Vertices += part.Vertices
		m.Edges += part.Edges
		m.CutEdges += part.CutEdges
		m.Halo += part.Halo
	}
	m.CutEdges /= 2
	m.Edges -= m.CutEdges
}
