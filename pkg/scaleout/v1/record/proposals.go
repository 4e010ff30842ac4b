package record

import "github.com/sunder-graph/sunder/pkg/runner/stream"

// None is the part or cluster of a vertex that has none.
const None = -1

// A Move asks the driver to put a vertex in another part. Its line is
// "vertex<TAB>from to priority", and the driver takes high priorities first.
type Move struct {
	Vertex, From, To, Priority int64
}

// Write writes the move's line.
func (m Move) Write(out *stream.Writer) {
	out.Int(m.Vertex).Tab().Int(m.From).Space().Int(m.To).Space().Int(m.Priority).End()
}

// ReadMove reads a move's line.
func ReadMove(in *stream.Reader) Move {
	return Move{Vertex: in.Natural(), From: in.Int(), To: in.Int(), Priority: in.Int()}
}

// A Choice asks the driver to put a vertex in another cluster. Its line is
// "vertex<TAB>cluster", or "vertex<TAB>cluster beside".
type Choice struct {
	Vertex, Cluster int64
	// Beside marks a vertex that is alone and found no cluster with room. It is
	// grouped with others whose favourite was the same cluster, or None.
	Beside bool
}

const besideWord = "beside"

// Write writes the choice's line.
func (c Choice) Write(out *stream.Writer) {
	if out.Int(c.Vertex).Tab().Int(c.Cluster); c.Beside {
		out.Space().Bytes([]byte(besideWord))
	}
	out.End()
}

// ReadChoice reads a choice's line.
func ReadChoice(in *stream.Reader) Choice {
	return Choice{Vertex: in.Natural(), Cluster: in.Int(), Beside: string(in.Rest()) == besideWord}
}
