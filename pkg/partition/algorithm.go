package partition

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
	"github.com/sunder-graph/sunder/pkg/method"
)

const defaultAlgorithm = "multilevel"

// An algorithm is one entry of the catalogue.
type algorithm struct {
	name string
	// honours lists the flags of Options.given that it takes.
	honours []string
	// settle, if not nil, checks the options that are its own and fills in their defaults.
	settle func(*Options) error
	run    solver
	// bytes is about the memory that run needs beside the graph.
	bytes func(method.Problem) int64
}

type solver func(context.Context, method.Problem, Options) ([]int32, error)

// linear is the bytes of an algorithm that needs so many for each vertex and arc. The
// catalogue's figures bound the peaks on a star, a grid and a dense graph with hubs.
func linear(perVertex, perArc int64) func(method.Problem) int64 {
	return func(p method.Problem) int64 {
		return perVertex*int64(p.Graph.Vertices()) + perArc*int64(p.Graph.ArcCount())
	}
}

// Algorithms lists the values of Options.Algorithm.
func Algorithms() []string { return namesOf(func(algorithm) bool { return true }) }

func namesOf(wanted func(algorithm) bool) (names []string) {
	for _, a := range catalogue {
		if wanted(a) {
			names = append(names, a.name)
		}
	}
	return names
}

func algorithmNamed(name string) (algorithm, error) {
	at := slices.Index(Algorithms(), cmp.Or(name, defaultAlgorithm))
	if at < 0 {
		return algorithm{}, fault.New("there is no algorithm %s; choose one of %s", spelling.Quote(name, Algorithms()...), strings.Join(Algorithms(), ", "))
	}
	return catalogue[at], nil
}

func (a algorithm) check(o Options) error {
	for _, flag := range o.given() {
		if !slices.Contains(a.honours, flag) {
			takers := namesOf(func(other algorithm) bool { return slices.Contains(other.honours, flag) })
			return fault.New("%s cannot honour --%s; drop the flag, or use --algorithm %s", a.name, flag, strings.Join(takers, " or "))
		}
	}
	if a.settle == nil {
		return nil
	}
	return a.settle(&o)
}
