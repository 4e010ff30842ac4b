// Bench measures Sunder beside whichever of METIS, KaMinPar and Mt-KaHyPar are
// installed, and prints Markdown. docs/benchmarks.md describes the method.
//
//	make bench BENCH='-sections presets -k 64 road.mtx.gz'
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// A section is a group of figures that can be asked for by name.
type section struct {
	name, title string
	measure     func(*bench)
	onRequest   bool // too long for every run, or in need of a cluster
}

var sections = []section{
	{"presets", "The presets beside the peers", presets, false},
	{"scaling", "Threads, size and many parts", scaling, false},
	{"serial", "What more cores cannot shorten", serialShare, false},
	{"reading", "Reading a file", reading, false},
	{"msp", "MSP on its paper's small world", msp, false},
	{"pulp", "The cost of PuLP", pulp, false},
	{"bifennel", "The cost of edge partitions", bifennel, false},
	{"wdfs", "WDFS on a long path", wdfs, false},
	{"memory-cap", "A graph beyond the memory budgets", memoryCap, false},
	{"beyond-memory", "A hundred million edges on pipes", beyondMemory, true},
	{"compressed", "A billion edges on a laptop", compressed, true},
	{"hadoop", "A run on Hadoop beside empty jobs", onHadoop, true},
}

type settings struct {
	sunder, python, plot string
	k, threads           int
	scale                float64
	files                []string
}

func main() {
	var s settings
	var usual, others []string
	for _, section := range sections {
		if section.onRequest {
			others = append(others, section.name)
		} else {
			usual = append(usual, section.name)
		}
	}
	names := flag.String("sections", "", "the sections to run, with commas between: "+strings.Join(usual, ", ")+
		" (the default without files); "+strings.Join(others, ", ")+" (only when named)")
	flag.StringVar(&s.sunder, "sunder", "bin/sunder", "the binary to measure")
	flag.StringVar(&s.python, "python", os.Getenv("PEERS_PYTHON"), "a Python that has kaminpar and mtkahypar (default $PEERS_PYTHON, else python3)")
	flag.StringVar(&s.plot, "plot", "", "draw the presets' cut against time into this SVG `file`")
	flag.IntVar(&s.k, "k", 16, "the number of parts")
	flag.IntVar(&s.threads, "threads", 2, "threads for every tool that has them")
	flag.Float64Var(&s.scale, "scale", 1, "multiply the size of every generated graph")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: bench [flags] [GRAPH...]\nGraph files replace the generated ones in the sections presets and hadoop.")
		flag.PrintDefaults()
	}
	flag.Parse()
	if s.files = flag.Args(); *names != "" {
		usual = strings.Split(*names, ",")
	} else if len(s.files) > 0 {
		usual = []string{"presets"}
	}
	if err := run(s, usual); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(s settings, names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			return fmt.Errorf("there is no section %q; see -help", name)
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	dir, err := os.MkdirTemp("", "sunder-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	b := newBench(ctx, s, dir)
	if fmt.Println(b.setting()); b.err != nil {
		return b.err
	}
	var failures []error
	for _, section := range sections {
		if !slices.Contains(names, section.name) || ctx.Err() != nil {
			continue
		}
		b.page, b.err = page{}, nil
		if section.measure(b); b.err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", section.name, b.err))
			continue
		}
		fmt.Printf("\n### %s\n%s", section.title, b.page.markdown())
	}
	return errors.Join(failures...)
}
