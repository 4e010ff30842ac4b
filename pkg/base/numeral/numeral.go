// Package numeral prints numbers for a person to read.
//
// It serves Sunder's own binaries and is not a stable API.
package numeral

import (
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
