package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
)

func TestAtNamesThePlaceAndKeepsTheCause(t *testing.T) {
	err := fmt.Errorf("reading: %w", At("g.txt", 7, "%w; check the name", fs.ErrNotExist))
	if got, want := err.Error(), "reading: g.txt:7: file does not exist; check the name"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if !errors.Is(err, ErrInput) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v should match ErrInput and its cause", err)
	}
	if got := At("g.txt", 0, "empty").Error(); got != "g.txt: empty" {
		t.Errorf("got %q for the whole file", got)
	}
}

func TestQuoteEscapesAndCuts(t *testing.T) {
	if got := Quote("a\tb"); got != `"a\tb"` {
		t.Errorf("got %s", got)
	}
	if got := Quote([]byte(strings.Repeat("x", 1000))); got != `"`+strings.Repeat("x", 80)+`"...` {
		t.Errorf("got %s", got)
	}
}
