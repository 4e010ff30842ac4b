package report

import "slices"

const mostBusyVertices = 10

// A busyVertex is one of those with the most cut edges.
type busyVertex struct {
	Name             string
	Part             int32
	Colour           string
	CutEdges, Degree int
	OtherParts       int

	vertex int32
}

func (r Report) busiest(p Partition) []busyVertex {
	var top []busyVertex
	for v, own := range p.Parts {
		b := busyVertex{vertex: int32(v), Part: own, Degree: r.Graph.Degree(int32(v))}
		for _, u := range r.Graph.Neighbours(b.vertex) {
			if p.Parts[u] != own {
				b.CutEdges++
			}
		}
		at := len(top)
		for at > 0 && top[at-1].CutEdges < b.CutEdges {
			at--
		}
		if b.CutEdges > 0 && at < mostBusyVertices {
			top = slices.Insert(top[:min(len(top), mostBusyVertices-1)], at, b)
		}
	}
	for i := range top {
		b := &top[i]
		b.Name, b.Colour = r.name(b.vertex), swatch(int(b.Part), p.K)
		touched := map[int32]bool{b.Part: true}
		for _, u := range r.Graph.Neighbours(b.vertex) {
			touched[p.Parts[u]] = true
		}
		b.OtherParts = len(touched) - 1
	}
	return top
}
