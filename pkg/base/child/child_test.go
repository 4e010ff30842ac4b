package child

import (
	"slices"
	"strings"
	"testing"
)

func TestTail(t *testing.T) {
	trace := strings.Repeat("frame\n", 20)
	for printed, want := range map[string]Tail{
		"one\r\n\n\tat a.Java(Frame)\nunended":    {"one", "unended"},
		"first\n" + trace:                         slices.Repeat(Tail{"frame"}, 10),
		trace + "panic: cause\n" + trace:          append(Tail{"panic: cause"}, slices.Repeat(Tail{"frame"}, 9)...),
		strings.Repeat("x", 5*longestLine) + "\n": {strings.Repeat("x", longestLine)},
	} {
		var got Tail
		log := &Log{Line: got.Add}
		for piece := range slices.Chunk([]byte(printed), 3) {
			_, _ = log.Write(piece)
		}
		if log.Flush(); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
