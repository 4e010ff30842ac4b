package overlap

import (
	"errors"
	"os"
	"testing"
)

func TestAnOutputNeverChangesAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(
		os.MkdirAll("in/day=1", 0o777), os.Mkdir("far", 0o777), os.Mkdir("out", 0o777),
		os.WriteFile("in/day=1/a.tsv", nil, 0o666), os.WriteFile("far/b.tsv", nil, 0o666), os.WriteFile("g.csv", nil, 0o666),
		os.Symlink("../far", "in/day=2"), os.Symlink("in", "alias"), os.Symlink("../in/new.tsv", "out/dangling"), os.Link("g.csv", "hard"),
	); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		output, input string
		refused       bool
	}{
		{"in/day=1/a.tsv", "in", true},
		{"in/day=1/new.tsv", "in/", true},
		{"in/day=3/new.tsv", "in/day=*", true},
		{"alias/new.tsv", "in", true},
		{"in/new.tsv", "alias", true},
		{"far/b.tsv", "in", true},
		{"far/new.tsv", "in", true},
		{"out/dangling", "in", true},
		{"hard", "g.csv", true},
		{"parts.csv", "*.csv", true},
		{"far", "in", true},
		{"in/day=2/../g.csv", "g.csv", true},
		{"hdfs:///data", "hdfs://nn:8020/data/edges", true},
		{"hdfs://nn/data/edges/parts", "hdfs:///data//edges/", true},
		{"parts.tsv", "*.csv", false},
		{"in/_parts.tsv", "in", false},
		{"in/new.tsv", "in/day=*", false},
		{"in/day=1/new.tsv", "in/day=1/a.tsv", false},
		{"in2", "in", false},
		{"/dev/null", "/dev/null", false},
		{"hdfs://one/data", "hdfs://other/data", false},
	} {
		if err := Check(t.Context(), c.output, []string{c.input}); (err != nil) != c.refused {
			t.Errorf("-o %s with the input %s gave %v", c.output, c.input, err)
		}
	}
}
