package partition

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/method"
)

const defaultAlgorithm = "multilevel"

// An algorithm is one entry of the catalogue.
type algorithm struct {
	name string
	// honours lists the flags of Options.given that it takes.
	honours []string
	// unbalanced exempts it from the balance bound.
	unbalanced bool
	// settle, if not nil, checks the options that are its own and fills in their defaults.
	settle func(*Options) error
	run    func(context.Context, method.Problem, Options) ([]int32, error)
}

var catalogue = map[string]algorithm{}

func register(a algorithm) { catalogue[a.name] = a }

// Algorithms lists the values of Options.Algorithm.
func Algorithms() []string { return slices.Sorted(maps.Keys(catalogue)) }

func algorithmNamed(name string) (algorithm, error) {
	found, ok := catalogue[cmp.Or(name, defaultAlgorithm)]
	if !ok {
		return algorithm{}, fault.New("there is no algorithm %s; choose one of %s", fault.Quote(name), strings.Join(Algorithms(), ", "))
	}
	return found, nil
}

func (a algorithm) check(o Options) error {
	for _, flag := range o.given() {
		if !slices.Contains(a.honours, flag) {
			takers := slices.DeleteFunc(Algorithms(), func(name string) bool { return !slices.Contains(catalogue[name].honours, flag) })
			return fault.New("%s cannot honour --%s; drop the flag, or use --algorithm %s", a.name, flag, strings.Join(takers, " or "))
		}
	}
	if a.settle == nil {
		return nil
	}
	return a.settle(&o)
}
