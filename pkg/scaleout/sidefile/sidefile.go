// Package sidefile sends the rows of the user's side files to the ranges of their vertices.
// Tasks do that for a file that can be split, and the driver for any other.
//
// It serves Sunder's own binaries and is not a stable API.
package sidefile

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgeparts"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
)

// A Split is a piece of a side file, and the table that gets its rows. It is a line of
// input-tables, as JSON.
type Split struct {
	Table string
	Rows  table.Split
}

// ContentOf says what the rows of a table hold.
func ContentOf(name string) table.Content {
	switch name {
	case protocol.GivenWeights:
		return table.Weights
	case protocol.GivenGroups:
		return table.Groups
	case protocol.EdgeParts:
		return table.EdgeParts
	default:
		return table.Parts
	}
}

// A Sender turns rows into those of the tables protocol.Given and protocol.EdgeParts.
// Close must follow the last.
type Sender struct {
	format  intake.Format
	layout  *ranges.Layout
	out     *block.Outbox
	edges   *edgeparts.Sender
	largest int64 // part of an edge
}

// NewSender sends to the ranges of a layout.
func NewSender(format intake.Format, layout *ranges.Layout, out *block.Outbox) *Sender {
	return &Sender{format: format, layout: layout, out: out, edges: edgeparts.NewSender(layout, out)}
}

// Send sends a row that starts with an id, or with two.
func (s *Sender) Send(name string, row table.Row) error {
	key := s.format.Key(row.Fields[0], false)
	if name == protocol.EdgeParts {
		return s.sendEdge(key, row)
	}
	return s.SendTo(s.layout.Owner(key), key, name, row)
}

// SendTo is Send for a given range and key. A row of one field has no id.
func (s *Sender) SendTo(owner int, key int64, name string, row table.Row) error {
	first := min(len(row.Fields)-1, 1)
	if name != protocol.GivenWeights && len(row.Fields) > 2 {
		return row.Fault("found %d fields; give a vertex and one value", len(row.Fields))
	}
	values := make([]int64, 0, 8)
	for field := first; field < len(row.Fields); field++ {
		if name == protocol.GivenGroups {
			values = append(values, ident.Group(row.Fields[field]))
			continue
		}
		value, err := row.Natural(field)
		if err != nil {
			return err
		}
		if value > math.MaxInt32 && name != protocol.GivenWeights {
			return row.Fault("the number %d is too large; count from 0", value)
		}
		values = append(values, value)
	}
	out := s.out.Table(name).Row(owner).Key(key).Int(int64(len(values)))
	for _, value := range values {
		out.Int(value)
	}
	return nil
}

func (s *Sender) sendEdge(from int64, row table.Row) error {
	if len(row.Fields) != 3 {
		return row.Fault("found %d fields; give two vertices and a part", len(row.Fields))
	}
	part, err := row.Natural(2)
	if err != nil {
		return err
	}
	if part >= math.MaxInt32 {
		return row.Fault("the part %d is too large; count from 0", part)
	}
	s.largest = max(s.largest, part)
	if to := s.format.Key(row.Fields[1], true); to != from { // the graph has dropped its loops
		s.edges.Send(from, to, int32(part))
	}
	return nil
}

// Close sends what is left, and reports the largest part of an edge.
func (s *Sender) Close() {
	s.edges.Flush()
	block.WriteList(s.out.Report(protocol.Largest+protocol.EdgeParts), 0, []int64{s.largest})
}
