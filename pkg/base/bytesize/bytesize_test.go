package bytesize

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{"147064": 147064, "2MiB": 2 << 20, "1.5 gib": 3 << 29, "64KiB": 65536} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "0", "-1MiB", "2GB", "lots", "NaN", "1e30"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q: got %d, want an error", text, got)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[int64]string{0: "0B", 1023: "1023B", 1536: "1.5KiB", 2 << 30: "2GiB"} {
		if got := Format(bytes); got != want {
			t.Errorf("%d: got %q, want %q", bytes, got, want)
		}
	}
}
