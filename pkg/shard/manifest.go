package shard

import "github.com/sunder-graph/sunder/pkg/graphio/table"

const manifestName = "manifest.json"

// A Manifest is the content of manifest.json. Its own counts are those of the
// whole graph, in which a cut edge counts once.
type Manifest struct {
	Version int          `json:"version"`
	Format  table.Format `json:"format"`
	Shape
	Counts
	Columns map[string][]string `json:"columns"`
	Parts   []Part              `json:"parts"`
}

// A Part is one folder, with the numbers of rows in its tables.
type Part struct {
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

func newManifest(format table.Format, shape Shape) *Manifest {
	m := &Manifest{Version: 1, Format: format, Shape: shape, Columns: map[string][]string{}, Parts: make([]Part, shape.K)}
	for t, name := range tableNames {
		for _, column := range shape.columns(Table(t)) {
			m.Columns[name] = append(m.Columns[name], column.Name)
		}
	}
	return m
}

func (m *Manifest) addUp() {
	for _, part := range m.Parts {
		m.Vertices += part.Vertices
		m.Edges += part.Edges
		m.CutEdges += part.CutEdges
		m.Halo += part.Halo
	}
	m.CutEdges /= 2
	m.Edges -= m.CutEdges
}
