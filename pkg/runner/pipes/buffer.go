package pipes

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"syscall"
	"unsafe"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// An entry stands for a record while it is sorted.
type entry struct {
	word          uint64 // what is compared now: the reducer, or a piece of the key
	at, keyLength uint32
}

const (
	entrySize = int(unsafe.Sizeof(entry{}))
	// A word holds this many bytes of a key, and in its last byte how many are left.
	wordBytes = 7
)

// A sortBuffer fills with records from the front and their entries from the back.
// Its memory is mapped, so a small job touches little of it, the collector does
// not count it towards doubling the heap, and release returns it at once.
type sortBuffer struct {
	memory      []byte
	slots       []entry // the same memory
	used, count int
}

// reset makes the buffer empty, and maps it on first use.
func (b *sortBuffer) reset(size int64) (err error) {
	b.used, b.count = 0, 0
	if b.memory != nil {
		return nil
	}
	slots := max(int(size)/entrySize, 1)
	b.memory, err = syscall.Mmap(-1, 0, slots*entrySize, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		return fmt.Errorf("taking memory for the sort: %w", err)
	}
	b.slots = unsafe.Slice((*entry)(unsafe.Pointer(&b.memory[0])), slots)
	return nil
}

func (b *sortBuffer) release() {
	if b.memory != nil {
		_ = syscall.Munmap(b.memory)
	}
	*b = sortBuffer{}
}

func (b *sortBuffer) fits(size int) bool {
	return b.used+size+(b.count+1)*entrySize <= len(b.memory)
}

// reserve returns the place for a record that fits.
func (b *sortBuffer) reserve(size, keyLength, reducer int) []byte {
	b.count++
	b.slots[len(b.slots)-b.count] = entry{uint64(reducer), uint32(b.used), uint32(keyLength)}
	b.used += size
	return b.memory[b.used-size : b.used]
}

// drain visits the records by reducer and key, equal keys in a random order,
// and leaves the buffer empty.
func (b *sortBuffer) drain(order *random.Source, visit func(reducer int, record []byte)) {
	entries := b.slots[len(b.slots)-b.count:]
	sortByWord(entries)
	for len(entries) > 0 {
		reducer, group := int(entries[0].word), leadingEquals(entries)
		b.sortByKey(group, 0, order)
		for _, e := range group {
			_, lineLength := readHeader(b.memory[e.at:])
			visit(reducer, b.memory[e.at:][:headerSize+lineLength])
		}
		entries = entries[len(group):]
	}
	b.used, b.count = 0, 0
}

// sortByKey sorts entries whose keys agree in their first depth bytes. Taking
// keys a word at a time touches each record once a word, not once a comparison.
func (b *sortBuffer) sortByKey(entries []entry, depth uint32, order *random.Source) {
	for i := range entries {
		e := &entries[i]
		// Eight bytes can always be read, since the record's entry lies behind it.
		piece := binary.BigEndian.Uint64(b.memory[e.at+headerSize+depth:])
		left := min(e.keyLength-depth, wordBytes+1)
		e.word = piece&^(1<<(64-8*min(left, wordBytes))-1) | uint64(left)
	}
	sortByWord(entries)
	for len(entries) > 0 {
		group := leadingEquals(entries)
		if len(group) > 1 && byte(group[0].word) > wordBytes {
			b.sortByKey(group, depth+wordBytes, order)
		} else {
			random.Shuffle(order, group)
		}
		entries = entries[len(group):]
	}
}

func leadingEquals(entries []entry) []entry {
	n := 1
	for n < len(entries) && entries[n].word == entries[0].word {
		n++
	}
	return entries[:n]
}

// sortByWord is a radix sort in place, on the highest eight bits that differ.
func sortByWord(entries []entry) {
	if len(entries) <= 48 {
		insertionSort(entries)
		return
	}
	var differing uint64
	for _, e := range entries {
		differing |= e.word ^ entries[0].word
	}
	if differing == 0 {
		return
	}
	shift := max(bits.Len64(differing)-8, 0)
	var next, ends [256]int32
	for _, e := range entries {
		ends[byte(e.word>>shift)]++
	}
	for digit := 1; digit < len(ends); digit++ {
		next[digit] = ends[digit-1]
		ends[digit] += ends[digit-1]
	}
	var start int32
	for digit, end := range ends {
		for ; next[digit] < end; next[digit]++ {
			e := entries[next[digit]]
			for home := byte(e.word >> shift); int(home) != digit; home = byte(e.word >> shift) {
				e, entries[next[home]] = entries[next[home]], e
				next[home]++
			}
			entries[next[digit]] = e
		}
		if end-start > 1 {
			sortByWord(entries[start:end])
		}
		start = end
	}
}

func insertionSort(entries []entry) {
	for i, e := range entries {
		for ; i > 0 && entries[i-1].word > e.word; i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}
