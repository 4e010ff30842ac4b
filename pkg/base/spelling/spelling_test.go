package spelling

import "testing"

func TestNearest(t *testing.T) {
	choices := []string{"k", "partition", "partition-edges", "imbalance", "edge-imbalance", "pulp", "pulp-m", "csv", "tsv", "work-dir"}
	for word, want := range map[string]string{
		"partiton": "partition", "partition-edge": "partition-edges", "inbalence": "imbalance", "PULP": "pulp", "plup": "pulp",
		"cvs": "csv", "part": "partition", "workdir": "work-dir", "dir": "work-dir", "K": "k",
		"x": "", "": "", "frobnicate": "", "metis": "",
	} {
		if got := Nearest(word, choices); got != want {
			t.Errorf("%q is nearest to %q, want %q", word, got, want)
		}
	}
}
