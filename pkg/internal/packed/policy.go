package packed

import "context"

// A Policy reports whether a graph of at least that size is to be packed. Once it has
// said so, it must say so of every larger graph.
type Policy func(vertices, arcs int64) bool

type policyKey struct{}

// WithPolicy lets graphio.Read return a packed graph, which only Sunder's own code can take.
func WithPolicy(ctx context.Context, p Policy) context.Context {
	return context.WithValue(ctx, policyKey{}, p)
}

// PolicyOf returns the context's policy, or Never.
func PolicyOf(ctx context.Context) Policy {
	if p, ok := ctx.Value(policyKey{}).(Policy); ok {
		return p
	}
	return Never
}

// Never is the policy that packs no graph.
func Never(_, _ int64) bool { return false }
