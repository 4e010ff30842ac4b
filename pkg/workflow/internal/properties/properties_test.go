package properties

import (
	"maps"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	got := Parse("# comment\r\n! another\n a = 1\r\nb:x=y\nc  two \\\n   lines\nd\\=e=\\u00e9\\ud83d\\ude00\\\\\nempty\nlast=\\tz")
	want := map[string]string{"a": "1", "b": "x=y", "c": "two lines", "d=e": "é😀\\", "empty": "", "last": "\tz"}
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyValueComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.StringOf(rapid.RuneFrom([]rune("\\u0n \t\r\n\f=:#é"))).Draw(t, "value")
		if want := map[string]string{"a": value, "b": "x"}; !maps.Equal(Parse(Format(want)), want) {
			t.Fatalf("got %q", Parse(Format(want)))
		}
	})
}
