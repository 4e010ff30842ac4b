// Package packing brings parts within their limits when moving single vertices
// cannot: with heavy vertices, several weights or no slack. It sees weights and
// no edges. The problem is NP-hard, so each search in it has a bounded effort.
//
// It serves Sunder's own binaries and is not a stable API.
package packing

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// Repair changes parts to the packing nearest to the bounds that it finds, trying
// first the methods that change least. Only the vertices in movable move, and
// the earlier ones by preference.
func Repair(ctx context.Context, p method.Problem, parts, movable []int32) {
	k := packer{Problem: p, movable: movable, random: random.New(p.Seed)}
	least := violation(p.Track(parts))
	for _, attempt := range []func(){
		func() {},
		func() { k.repack(true) },
		func() { k.repack(false) },
		func() { k.searchRandomly(ctx) },
	} {
		if least == 0 || len(movable) == 0 || ctx.Err() != nil {
			return
		}
		k.parts, k.tracker = slices.Clone(parts), p.Track(parts)
		attempt()
		k.exchange(ctx)
		if found := violation(k.tracker); found < least {
			least = found
			copy(parts, k.parts)
		}
	}
}

// violation is how far all parts are outside their bounds.
func violation(t *balance.Tracker) float64 { return t.Overload() + t.Shortfall() }

type packer struct {
	method.Problem
	movable []int32
	parts   []int32
	tracker *balance.Tracker
	random  *random.Source
}

func (k *packer) move(v, to int32) {
	k.tracker.Move(v, k.parts[v], to)
	k.parts[v] = to
}

// repack empties the parts and hands out the vertices again, heaviest first, each
// to the part with most room. With stay, one that fits its old part goes there.
func (k *packer) repack(stay bool) {
	// The vertices wait in one more part, which has no room.
	aside, limits := int32(k.K()), make(balance.Loads, len(k.Limits))
	for column := range limits {
		limits[column] = append(slices.Clone(k.Limits[column]), 0)
	}
	tracker := balance.NewTracker(k.Graph, k.parts, limits, 1)
	order := slices.Clone(k.movable)
	slices.Reverse(order)
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(tracker.Size(v), tracker.Size(u)) })
	for _, v := range order {
		tracker.Move(v, k.parts[v], aside)
	}
	rooms := queue.New(k.K())
	for part := range aside {
		rooms.Set(part, tracker.Room(part))
	}
	for _, v := range order {
		to := k.parts[v]
		if !stay || !tracker.Fits(v, to) {
			to, _ = rooms.Top()
		}
		tracker.Move(v, aside, to)
		rooms.Set(to, tracker.Room(to))
		k.move(v, to)
	}
}

// A rise in the violation below level is rounding.
const level = 1e-9

// noPartner stands for the second vertex of an exchange that is a plain move.
const noPartner = -1

// try moves v to a part, and u from there to v's, and returns by how much the
// violation rose. It takes the exchange back unless that is below tolerance.
func (k *packer) try(v, to, u int32, tolerance float64) float64 {
	from := k.parts[v]
	before := k.tracker.Violation(from) + k.tracker.Violation(to)
	k.move(v, to)
	if u != noPartner {
		k.move(u, from)
	}
	rise := k.tracker.Violation(from) + k.tracker.Violation(to) - before
	if rise >= tolerance {
		k.move(v, from)
		if u != noPartner {
			k.move(u, to)
		}
	}
	return rise
}
