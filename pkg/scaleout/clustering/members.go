package clustering

import (
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// Members is a row of the table protocol.Members: those of a cluster that lie in one range.
type Members struct {
	Cluster int64
	Range   int
	// Fixed is the part that one of them is fixed to, or method.Free.
	Fixed   int32
	Weights []int64
}

// Write adds the row.
func (m *Members) Write(row *block.Writer) {
	row.Key(m.Cluster).Int(int64(m.Range)).Signed(int64(m.Fixed))
	for _, weight := range m.Weights {
		row.Int(weight)
	}
}

// Read takes a row with as many weights as m has.
func (m *Members) Read(row *block.Reader) {
	m.Cluster, m.Range, m.Fixed = row.Key(), int(row.Int()), int32(row.Signed())
	for column := range m.Weights {
		m.Weights[column] = row.Int()
	}
}

// JoinPin gives a cluster the pin of a member, and reports a conflict with the one that it has.
func JoinPin(t *stage.Task, cluster int64, pin *int32, other int32) {
	if *pin != method.Free && other != method.Free && *pin != other {
		t.Report(protocol.Conflict, cluster, int64(min(*pin, other)), int64(max(*pin, other)))
	}
	*pin = max(*pin, other)
}

// EachMembers visits the rows that range-build has kept of those: the cluster's local number,
// the finer range, and the first weight.
func EachMembers(t *stage.Task, visit func(v int32, finer int, weight int64)) {
	for rows := t.In.Table(protocol.Members); rows.Next(); {
		finer := int(rows.Int())
		visit(int32(rows.Key()), finer, rows.Int())
	}
}
