package main

import (
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

// shares divides among the groups what the whole partition has to spare.
type shares struct {
	room          balance.Loads
	groupOf       []int64 // by part
	groups, moves int64
}

func newShares(t *stream.Task) shares {
	s := shares{groupOf: side.Scan(t, "groups").Column(0), groups: max(t.Int("groups", 1), 1), moves: t.Int("moves", 0)}
	room := side.Scan(t, "room")
	for column := range room.Columns() {
		s.room = append(s.room, room.Column(column))
	}
	if int(room.Rows()) != len(s.groupOf) {
		s.groupOf = nil // a file's error fails the task
	}
	return s
}

// An allowance is what a group may still add to each part, and the moves that it
// may still make. What one piece leaves goes to the next.
type allowance struct {
	group int64
	room  balance.Loads
	moves int64
}

// of gives a group all the room of its own parts, or else an even share of every part's.
func (s shares) of(group int64) allowance {
	a := allowance{group: group, room: balance.NewLoads(len(s.room), len(s.groupOf)), moves: evenShare(s.moves, group, s.groups)}
	for column, rooms := range s.room {
		for part, room := range rooms {
			switch s.groupOf[part] {
			case group:
				a.room[column][part] = room
			case record.None:
				a.room[column][part] = evenShare(room, (group+int64(part))%s.groups, s.groups)
			}
		}
	}
	return a
}

// evenShare is the i-th of count whole shares that add up to total.
func evenShare(total, i, count int64) int64 {
	if total < 0 {
		return -evenShare(-total, i, count)
	}
	return (total + i) / count
}

// release puts what a piece holds at its disposal, as its limits.
func (a *allowance) release(sub *subproblem) {
	a.account(sub, +1)
	sub.Limits = balance.NewLoads(len(a.room), len(sub.names))
	for column, limits := range sub.Limits {
		for local, part := range sub.names {
			limits[local] = max(a.room[column][part], 0)
		}
	}
	sub.MaxMoves = max(a.moves, 0)
}

// charge takes back what the piece holds now.
func (a *allowance) charge(sub *subproblem) { a.account(sub, -1) }

func (a *allowance) account(sub *subproblem, sign int64) {
	for column, loads := range balance.LoadsOf(sub.Graph, sub.parts, len(sub.names)) {
		for local, part := range sub.names {
			a.room[column][part] += sign * loads[local]
		}
	}
	if sub.Previous != nil {
		a.moves = max(a.moves+sign*sub.Moves(sub.parts), 0)
	}
}
