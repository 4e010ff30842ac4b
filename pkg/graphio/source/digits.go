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
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text[start:]) ^ '0'*each
	// A byte's top bit gets set if it is now above 9. A carry spoils only later bytes.
	count := bits.TrailingZeros64(((word+(0x80-10)*each)|word)&(0x80*each)) / 8
	word <<= uint(64 - 8*count) // the bytes that come in are leading zeros
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	value = uint32(word*10000 + word>>32)
	if count == 8 && text[start+8]-'0' <= 9 {
		return value*10 + uint32(text[start+8]-'0'), start + 9
	}
	return value, start + count
}
