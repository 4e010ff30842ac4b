// Package numeral prints numbers.
//
// It serves Sunder's own binaries and is not a stable API.
package numeral

import (
	"encoding/binary"
	"math/bits"
	"strconv"
	"strings"
)

// Grouped prints a number that is not negative with commas between its thousands.
func Grouped[T int | int64 | float64](number T) string {
	text := strconv.FormatFloat(float64(number), 'f', -1, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Append is strconv.AppendInt in base 10. It makes up to eight digits at once, by halving the number thrice.
func Append(text []byte, n int64) []byte {
	if uint64(n) >= 1e8 || cap(text)-len(text) < 8 {
		return strconv.AppendInt(text, n, 10)
	}
	word := uint64(n)/1e4 | uint64(n)%1e4<<32
	high := word * 10486 >> 20 & 0x7f_0000007f // over 100
	word = high | (word-100*high)<<16
	high = word * 103 >> 10 & 0xf_000f_000f_000f // over 10
	word = high | (word-10*high)<<8
	zeros := bits.TrailingZeros64(word|1<<56) / 8
	return binary.LittleEndian.AppendUint64(text, (word|0x30303030_30303030)>>(8*zeros))[:len(text)+8-zeros]
}
