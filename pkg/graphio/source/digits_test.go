package source

import (
	"strconv"
	"testing"
)

func TestScanDigitsStopsAtAnyOtherByte(t *testing.T) {
	const digits = "9081726354"
	for count := range len(digits) {
		want, _ := strconv.Atoi("0" + digits[:count])
		for c := range 256 {
			text := append([]byte("x"+digits[:count]), byte(c), 0xff, '7', '7', '7', '7', '7', '7', '7', '7', '7')
			if value, end := scanDigits(text, 1); (c < '0' || c > '9' || count == 9) && (int(value) != want || end != 1+count) {
				t.Fatalf("%q: got %d up to %d", text, value, end)
			}
		}
	}
}
