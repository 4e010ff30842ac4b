package option

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

type inner struct {
	IDs     string
	Weights string `option:",read"`
}

type request struct {
	SkipBadLines bool
	Inner        inner    `omit:"ids"`
	Paths        []string `option:"input,argument,read"`
	Sizes        []float64
	Seed         *uint64 `default:"1"`
	Memory       int64   `option:",bytes" default:"2KiB"`
	K            int
	Hook         func() `option:"-"`
}

func fill(settings string) (r request, err error) {
	options := Of(&r)
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		for _, o := range options {
			if o.Name == name {
				err = errors.Join(err, o.Set(value))
			}
		}
	}
	err = errors.Join(err, options.Complete())
	return r, err
}

func TestTextFillsARequest(t *testing.T) {
	got, err := fill("skip-bad-lines=true weights=w input=a,b input=c sizes=1,2.5 seed=0 k=010")
	want := request{SkipBadLines: true, Inner: inner{Weights: "w"}, Paths: []string{"a,b", "c"}, Sizes: []float64{1, 2.5}, Seed: new(uint64(0)), Memory: 2048, K: 10}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
	if paths := Of(&got).Paths(Read); !reflect.DeepEqual(paths, []string{"a,b", "c", "w"}) {
		t.Errorf("the request reads %q", paths)
	}
}

func TestRefusals(t *testing.T) {
	for setting, want := range map[string]string{
		"k=0": "-k is 0", "k=1.5": "a whole number", "seed=-1": "of 0 or more", "sizes=1,x": `--sizes holds "x"`,
		"memory=2GB": "not an amount of memory", "ids=label": "cannot honour --ids",
	} {
		if _, err := fill(setting); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", setting, err, want)
		}
	}
}
