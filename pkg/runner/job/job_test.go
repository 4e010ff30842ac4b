package job

import (
	"errors"
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

func TestWords(t *testing.T) {
	for command, want := range map[string][]string{
		"  a  b ":          {"a", "b"},
		`--x="a b"c`:       {"--x=", "a b", "c"},
		`sh -c 'say "hi"'`: {"sh", "-c", `say "hi"`},
		`a '' "open`:       {"a", "open"},
	} {
		if got := Words(command); !slices.Equal(got, want) {
			t.Errorf("%s gave %q, want %q", command, got, want)
		}
	}
}

func TestUsersPropertiesCannotChangeTheResult(t *testing.T) {
	if err := CheckProperties(map[string]string{ReducersProperty: "3"}); !errors.Is(err, fault.ErrInput) {
		t.Errorf("got %v", err)
	}
	users := map[string]string{LeastSplitProperty: "1", "mapreduce.map.memory.mb": "4096"}
	got := Job{Stages: Stages{WholeFiles: true}, Extra: map[string]string{"mapreduce.map.memory.mb": "512"}}.Properties(1, users)
	if CheckProperties(users) != nil || got[LeastSplitProperty] == "1" || got["mapreduce.map.memory.mb"] != "4096" {
		t.Errorf("got %v", got)
	}
}
