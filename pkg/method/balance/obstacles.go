package balance

import "github.com/sunder-graph/sunder/pkg/base/fault"

// CheckK refuses more parts than there are vertices.
func CheckK(k int, vertices int64) error {
	if int64(k) > vertices {
		return fault.New("k is %d but the graph has %d vertices; no part may be empty, so ask for at most %d", k, vertices, vertices)
	}
	return nil
}
