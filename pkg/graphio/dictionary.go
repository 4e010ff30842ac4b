package graphio

import (
	"bytes"
	"hash/maphash"
	"runtime"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Entries are numbered as they come, so a seed that differs between runs changes
// no result, and no file can be made to collide.
var hashSeed = maphash.MakeSeed()

func hashOf(text []byte) uint32 { return uint32(maphash.Bytes(hashSeed, text)) }

// A dictionary numbers distinct texts. It is a hash table with linear probing
// and no pointers, so the garbage collector never walks it.
type dictionary struct {
	arena []byte  // the texts, back to back
	ends  []int64 // where each entry's text ends
	slots []slot  // a power of two, at most half of them in use
}

// A slot is empty while its span is 0. It repeats where the text is, which
// spares each lookup a cache miss in ends.
type slot struct {
	hash  uint32
	entry int32
	span  uint64 // the text's start, shifted by lengthBits, and its length
}

const lengthBits = 20 // more than lines.MaxID needs

func (d *dictionary) len() int { return len(d.ends) }

func (d *dictionary) bytes() int64 { return int64(len(d.arena) + 8*len(d.ends) + 16*len(d.slots)) }

func (d *dictionary) text(entry int) []byte {
	if entry == 0 {
		return d.arena[:d.ends[0]]
	}
	return d.arena[d.ends[entry-1]:d.ends[entry]]
}

func (d *dictionary) home(hash uint32) *slot { return &d.slots[int(hash)&(len(d.slots)-1)] }

// find returns the slot that holds text, or the empty one where it belongs.
func (d *dictionary) find(text []byte, hash uint32) *slot {
	for probe := hash; ; probe++ {
		s := d.home(probe)
		if s.span == 0 || s.hash == hash && bytes.Equal(d.arena[s.span>>lengthBits:][:s.span&(1<<lengthBits-1)], text) {
			return s
		}
	}
}

func (d *dictionary) lookup(text []byte) (entry int32, found bool) {
	if d.len() == 0 {
		return 0, false
	}
	s := d.find(text, hashOf(text))
	return s.entry, s.span != 0
}

// intern returns the entry of a text that is not empty, and adds it if it is new.
func (d *dictionary) intern(text []byte, hash uint32) int32 {
	if 2*d.len() >= len(d.slots) {
		d.grow()
	}
	s := d.find(text, hash)
	if s.span == 0 {
		*s = slot{hash, int32(d.len()), uint64(len(d.arena))<<lengthBits | uint64(len(text))}
		if len(d.arena)+len(text) > cap(d.arena) {
			d.arena = append(pages.Make[byte](2*len(d.arena) + len(text))[:0], d.arena...)
		}
		d.arena = append(d.arena, text...)
		d.ends = append(d.ends, int64(len(d.arena)))
	}
	return s.entry
}

func (d *dictionary) grow() {
	old := d.slots
	d.slots = pages.Make[slot](max(2*len(old), 64))
	for _, s := range old {
		if s.span != 0 {
			probe := s.hash
			for d.home(probe).span != 0 {
				probe++
			}
			*d.home(probe) = s
		}
	}
}

// lookahead is how many lookups wait for memory together.
const lookahead = 64

// A lookup asks for the code of a text.
type lookup struct {
	in   *dictionary
	text []byte
	hash uint32
	code *int32
}

// internAll answers lookups in order. Each would miss the cache twice, for its
// slot and its text, so it first touches those in loops whose loads can overlap.
func internAll(group []lookup) error {
	for i := range group {
		group[i].hash = hashOf(group[i].text)
	}
	var starts [lookahead]uint64
	for i := range group {
		if l := &group[i]; l.in.len() > 0 {
			starts[i] = l.in.home(l.hash).span >> lengthBits
		}
	}
	var touched byte
	for i := range group {
		if l := &group[i]; l.in.len() > 0 {
			touched += l.in.arena[starts[i]]
		}
	}
	runtime.KeepAlive(touched)
	for i := range group {
		l := &group[i]
		if l.in.len() == graph.MaxVertices {
			return errTooManyVertices
		}
		*l.code = ^l.in.intern(l.text, l.hash)
	}
	return nil
}
