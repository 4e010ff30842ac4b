package parallel

import "sync"

// A Pool keeps the scratch space of threads from one loop to the next, so that many
// small loops make little garbage. The zero T must be ready for use, and so must a used one.
type Pool[T any] struct{ spare sync.Pool }

// Take returns scratch space for each of that many threads.
func (p *Pool[T]) Take(threads int) []*T {
	spaces := make([]*T, max(threads, 1))
	for i := range spaces {
		if spaces[i], _ = p.spare.Get().(*T); spaces[i] == nil {
			spaces[i] = new(T)
		}
	}
	return spaces
}

// Return gives back what Take returned.
func (p *Pool[T]) Return(spaces []*T) {
	for _, space := range spaces {
		p.spare.Put(space)
	}
}
