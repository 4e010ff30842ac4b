// Package random gives seeded randomness that is the same on every machine, Go
// release and engine. Rules that threads or tasks share draw from Hash, which
// has no state and so no order of calls.
//
// It serves Sunder's own binaries and is not a stable API.
package random

import "math/bits"

const golden = 0x9e3779b97f4a7c15

// Mix is the SplitMix64 finaliser, a bijection on 64 bits.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Integer is anything that can be hashed: a vertex, a round, another hash.
type Integer interface {
	~int | ~int32 | ~int64 | ~uint32 | ~uint64
}

// Hash draws 64 bits for x. Nest it to draw for a tuple, as in
// Hash(Hash(seed, round), vertex).
func Hash[T Integer](seed uint64, x T) uint64 {
	return Mix(bits.RotateLeft64(seed, 23)*0xd1342543de82ef95 + (uint64(x)+1)*golden)
}

// HashText draws 64 bits for a text.
func HashText[T string | []byte](seed uint64, text T) uint64 {
	hash := Hash(seed, len(text))
	for len(text) > 0 {
		var word uint64
		width := min(len(text), 8)
		for i := range width {
			word = word<<8 | uint64(text[i])
		}
		hash, text = Mix(hash+golden^word), text[width:]
	}
	return hash
}

// Below maps 64 random bits evenly to [0, n).
func Below(hash uint64, n int) int {
	high, _ := bits.Mul64(hash, uint64(n))
	return int(high)
}

// Fraction maps 64 random bits evenly to [0, 1).
func Fraction(hash uint64) float64 {
	return float64(hash>>11) / (1 << 53)
}

// A Source is a stream of draws for one goroutine.
type Source struct{ state uint64 }

// New starts the stream that belongs to seed.
func New(seed uint64) *Source { return &Source{Mix(seed)} }

// Uint64 draws 64 bits.
func (s *Source) Uint64() uint64 {
	s.state += golden
	return Mix(s.state)
}

// Below draws from [0, n).
func (s *Source) Below(n int) int { return Below(s.Uint64(), n) }

// Fraction draws from [0, 1).
func (s *Source) Fraction() float64 { return Fraction(s.Uint64()) }

// Shuffle puts values in a random order.
func Shuffle[T any](s *Source, values []T) {
	for i := len(values) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}

// Permutation draws an order of 0..n-1.
func (s *Source) Permutation(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	Shuffle(s, order)
	return order
}
