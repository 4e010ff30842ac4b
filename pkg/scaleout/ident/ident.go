// Package ident gives each of the user's ids a key of 63 bits, so that jobs sort
// and look up numbers and never texts.
//
// A whole number is its own key, which keeps whatever locality the user's numbering has.
// Any other id is hashed. Among n texts about n^2 / 2^62 pairs collide. The job that builds
// the graph notices those, and they alone get other keys.
//
// It serves Sunder's own binaries and is not a stable API.
package ident

import (
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

const (
	textBit  = 1 << 61
	rightBit = 1 << 62
)

// Key is the key of an id. right is set for the right side of a two-sided graph,
// whose keys all follow those of the left.
func Key(id []byte, right bool, salt uint64) int64 {
	key, whole := lines.Integer(id)
	if !whole || key >= textBit {
		key = textBit | int64(random.HashText(salt, id)%textBit)
	}
	if right {
		key |= rightBit
	}
	return key
}

// IsText reports whether the key's id has to be stored beside it.
func IsText(key int64) bool { return key&textBit != 0 }

// IsRight reports whether the key belongs to the right side.
func IsRight(key int64) bool { return key&rightBit != 0 }

// AppendID appends the id of a key that is not a text's.
func AppendID(buffer []byte, key int64) []byte {
	return strconv.AppendInt(buffer, key%textBit, 10)
}

// FirstRight is the lowest key of the right side.
const FirstRight = rightBit

// Clusters that no one vertex stands for take their ids from the keys of the right
// side. Only one-sided graphs have groups and pins.

// Group is the id of the user's group of that name.
func Group(name []byte) int64 { return Drawn(random.HashText(0, name)) }

// Drawn is an id made of a hash.
func Drawn(hash uint64) int64 { return rightBit | int64(hash%textBit) }

// Pinned is the id of the cluster of all the vertices that are fixed to a part.
func Pinned(part int32) int64 { return rightBit | textBit | int64(part) }
