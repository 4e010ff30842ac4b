// Package bytesize reads and prints amounts of memory such as "64MiB".
//
// It serves Sunder's own binaries and is not a stable API.
package bytesize

import (
	"math"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Binary units.
const (
	KiB = 1 << 10
	MiB = 1 << 20
	GiB = 1 << 30
	TiB = 1 << 40
)

var units = []struct {
	name  string
	bytes float64
}{{"TiB", TiB}, {"GiB", GiB}, {"MiB", MiB}, {"KiB", KiB}, {"B", 1}}

// Parse reads a positive number of plain bytes, KiB, MiB, GiB or TiB.
func Parse(text string) (int64, error) {
	number, unit := strings.ToLower(text), 1.0
	for _, u := range units {
		if rest, found := strings.CutSuffix(number, strings.ToLower(u.name)); found {
			number, unit = rest, u.bytes
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	bytes := value * unit
	if err != nil || math.IsNaN(bytes) || bytes < 1 || bytes > 1<<60 {
		return 0, fault.New("%s is not an amount of memory; give plain bytes, KiB, MiB or GiB, as in 512MiB", fault.Quote(text))
	}
	return int64(bytes), nil
}

// Format prints bytes to one decimal, in the largest unit that they fill.
func Format(bytes int64) string {
	for _, u := range units {
		if float64(bytes) >= u.bytes {
			return strconv.FormatFloat(math.Round(float64(bytes)/u.bytes*10)/10, 'f', -1, 64) + u.name
		}
	}
	return "0B"
}
