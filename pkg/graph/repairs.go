package graph

// Repairs counts what was changed to make a graph simple and undirected.
type Repairs struct {
	// Loops counts the edges from a vertex to itself, which were dropped.
	Loops int64 `json:"loops"`
	// Repeats counts the edges given again in the same direction, which were merged.
	Repeats int64 `json:"repeats"`
	// Reversed counts the edges given in both directions, which were merged.
	Reversed int64 `json:"reversed"`
	// OneWay counts the edges that only one end listed where both should have.
	OneWay int64 `json:"one_way"`
}

// A Listing is how often an edge was given in one direction, and with what weight in all.
type Listing struct{ Count, Weight int64 }

// Merge makes one edge of the listings between two vertices, counts the repairs
// that this takes, and returns the edge's weight. That is the sum of both
// directions or, for a mirrored format, which lists each edge from both ends,
// the larger.
func (r *Repairs) Merge(forward, backward Listing, mirrored bool) int64 {
	r.Repeats += max(forward.Count-1, 0) + max(backward.Count-1, 0)
	both := forward.Count > 0 && backward.Count > 0
	if mirrored {
		if !both {
			r.OneWay++
		}
		return max(forward.Weight, backward.Weight)
	}
	if both {
		r.Reversed++
	}
	return forward.Weight + backward.Weight
}
