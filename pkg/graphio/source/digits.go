package source

import (
	"encoding/binary"
	"math/bits"
)

// digitsReach is how many bytes must be left for scanDigits, and for a look at
// the separator or line end after the digits.
const digitsReach = 11

// scanDigits reads up to nine digits, and returns their value and where they end.
// It takes eight bytes at once, since a loop would mispredict each number's end.
func scanDigits(text []byte, start int) (value uint32, end int) {
	value, count := digitsOf((*[digitsReach]byte)(text[start:]))
	return value, start + count
}

func digitsOf(text *[digitsReach]byte) (value uint32, count int) {
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text[:]) ^ '0'*each
	// A byte's top bit gets set if it is now above 9. A carry spoils only later bytes.
	others := ((word + (0x80-10)*each) | word) & (0x80 * each)
	if others == 0 {
		if value = valueOf(word); text[8]-'0' <= 9 {
			return value*10 + uint32(text[8]-'0'), 9
		}
		return value, 8
	}
	width := uint(bits.TrailingZeros64(others)) &^ 7
	return valueOf(word << 8 << ((56 - width) & 63)), int(width / 8) // the bytes that come in are leading zeros
}

// valueOf joins eight digits, the first in the lowest byte.
func valueOf(word uint64) uint32 {
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return uint32(word * (10000<<32 + 1) >> 32)
}
