package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// An input is a graph file: METIS, or an edge list of distinct edges between
// the vertices 0..n-1.
type input struct{ name, path string }

const (
	metisFile = ".graph"
	edgeList  = ".tsv"
)

// generated makes a graph the first time that it is asked for.
func (b *bench) generated(extension, family string, vertices int, flags ...any) input {
	vertices = int(float64(vertices) * b.scale)
	name := fmt.Sprintf("%s-%d", family, vertices)
	switch {
	case vertices%1_000_000 == 0:
		name = fmt.Sprintf("%s-%dm", family, vertices/1_000_000)
	case vertices%1000 == 0:
		name = fmt.Sprintf("%s-%dk", family, vertices/1000)
	}
	path := b.path(name + strings.ReplaceAll(fmt.Sprint(flags...), "=", "") + extension)
	if _, err := os.Stat(path); err != nil {
		b.execute(b.sunder, append([]any{"generate", family, "--vertices", vertices, "-o", path}, flags...)...)
	}
	return input{name, path}
}

// smallWorld has 5.5 edges a vertex, and ids that do not give its ring away.
func (b *bench) smallWorld(extension string, vertices int) input {
	return b.generated(extension, "ws", vertices, "--scramble")
}

// large is the graph that several sections share their runs on.
func (b *bench) large() input { return b.smallWorld(metisFile, 2_000_000) }

// suite is the user's files as METIS files, which every tool reads, or else one
// generated graph of each kind.
func (b *bench) suite() []input {
	if len(b.files) == 0 {
		return []input{
			b.smallWorld(metisFile, 500_000),
			b.generated(metisFile, "plc", 100_000, "--scramble"),
			b.generated(metisFile, "rmat", 200_000, "--scramble"),
			b.generated(metisFile, "grid", 1_000_000, "--dimensions=3"),
		}
	}
	var inputs []input
	for i, file := range b.files {
		name, _, _ := strings.Cut(filepath.Base(file), ".")
		in := input{name, b.path(fmt.Sprint("file-", i, metisFile))}
		b.execute(b.sunder, "convert", file, "-o", in.path)
		inputs = append(inputs, in)
	}
	return inputs
}

// withTextIDs copies an edge list, with a name in place of each number.
func (b *bench) withTextIDs(in input) input {
	named := input{in.name, b.path("named" + edgeList)}
	b.fail(storage.Write(b.ctx, named.path, func(out *bufio.Writer) error {
		return eachLine(in.path, func(ends []int64) {
			fmt.Fprintf(out, "user-%x\tuser-%x\n", ends[0], ends[1])
		})
	}))
	return named
}
