package links

import "github.com/sunder-graph/sunder/pkg/base/random"

// Best returns the part other than own that has most weight, and whether there is
// one. Ties go by a hash of draw.
func (l *Links) Best(own int32, draw uint64) (best int32, found bool) {
	var most int64
	for _, part := range l.Parts() {
		if weight := l.To(part); part != own && (weight > most || weight == most && random.Hash(draw, part) > random.Hash(draw, best)) {
			best, most = part, weight
		}
	}
	return best, most > 0
}
