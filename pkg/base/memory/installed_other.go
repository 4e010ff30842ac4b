//go:build !darwin

package memory

import "math"

// Linux tells what is available, which says more.
func installed() int64 { return math.MaxInt64 }
