package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

//go:embed peer.py
var peerScript []byte

// A tool is a partitioner with its settings.
type tool struct {
	name   string
	module string // of a peer that is a Python package
	flags  string // Sunder's flags, or that package's preset
}

var (
	metis       = tool{name: "METIS"}
	kaminpar    = tool{"KaMinPar", "kaminpar", "default"}
	kaminparEco = tool{"KaMinPar eco", "kaminpar", "eco"}
	mtkahypar   = tool{"Mt-KaHyPar", "mtkahypar", "default"}

	fast     = sunder("fast", "--preset fast")
	standard = sunder("default", "--preset default")
	strong   = sunder("strong", "--preset strong")
)

func sunder(name, flags string) tool { return tool{name: "Sunder " + name, flags: flags} }

func (t tool) isPeer() bool { return t == metis || t.module != "" }

func (b *bench) findPeers() {
	b.fail(os.WriteFile(b.path("peer.py"), peerScript, 0o666))
	for _, peer := range []tool{metis, kaminpar, kaminparEco, mtkahypar} {
		_, err := exec.LookPath("gpmetis")
		if peer != metis {
			err = exec.CommandContext(b.ctx, b.python, "-c", "import "+peer.module).Run()
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s is not installed, so the figures that need it are left out\n", peer.name)
			continue
		}
		b.peers = append(b.peers, peer)
	}
}

func (b *bench) peerVersion(peer tool) string {
	if peer == metis {
		return "" // gpmetis has no flag that tells
	}
	return b.execute(b.python, "-c", fmt.Sprintf("import importlib.metadata as m; print(m.version(%q))", peer.module)).stdout
}

// A trial is one tool on one problem.
type trial struct {
	tool       tool
	input      input
	k, threads int
	imbalance  float64
}

func (b *bench) trial(t tool, in input) trial { return trial{t, in, b.k, b.threads, 0.03} }

// A result is all zero for a peer that is not installed.
type result struct {
	process
	count
	summary summary
}

// summary holds what a tool says of itself.
type summary struct {
	Cut           float64
	Edges         int64
	Jobs          int
	ShuffledBytes int64 `json:"shuffled_bytes"`
	Seconds       struct{ Read, Partition float64 }
}

// partition runs a trial, unless an earlier section has, and lists it on the page.
func (b *bench) partition(t trial) result {
	if b.err != nil || t.tool.isPeer() && !slices.Contains(b.peers, t.tool) {
		return result{}
	}
	r, known := b.results[t]
	if !known {
		if r = b.runTrial(t); b.err != nil {
			return result{}
		}
		b.results[t] = r
	}
	b.page.row("graph | k | tool | cut | cut % | imbalance % | seconds | peak MiB",
		"%s | %d | %s | %.0f | %.2f | %.1f | %.2f | %.0f",
		t.input.name, t.k, t.tool.name, r.cut, 100*r.cut/r.total, 100*r.imbalance, r.seconds, r.mib)
	return r
}

func (b *bench) runTrial(t trial) (r result) {
	label := fmt.Sprintf("%s, k = %d, %s", t.input.name, t.k, t.tool.name)
	parts := fmt.Sprintf("%s.part.%d", t.input.path, t.k) // where gpmetis writes
	defer os.Remove(parts)
	switch {
	case t.tool == metis:
		r.process = b.measure(label, "gpmetis", "-seed=1", fmt.Sprintf("-ufactor=%.0f", 1000*t.imbalance), t.input.path, t.k)
		if io := regexp.MustCompile(`I/O:\s+([\d.]+)`).FindStringSubmatch(r.stdout); io != nil {
			r.summary.Seconds.Read, _ = strconv.ParseFloat(io[1], 64)
		}
	case t.tool.isPeer():
		r.process = b.measure(label, b.python, b.path("peer.py"), t.tool.module, t.tool.flags, t.input.path, parts, t.k, t.imbalance, t.threads)
	default:
		format := "tsv"
		if strings.HasSuffix(t.input.path, metisFile) {
			format = "metis"
		}
		args := []any{"partition", t.input.path, "-k", t.k, "--imbalance", t.imbalance, "--output-format", format, "-o", parts}
		for flag := range strings.FieldsSeq(t.tool.flags) {
			args = append(args, flag)
		}
		r.process, r.summary = b.measureSunder(label, t.threads, args...)
	}
	if b.err != nil {
		return r
	}
	var err error
	if r.count, err = recount(t.input, parts, t.k); err == nil && !t.tool.isPeer() && r.cut != r.summary.Cut {
		err = fmt.Errorf("its summary says %.0f, and the cut is %.0f", r.summary.Cut, r.cut)
	}
	if err != nil {
		b.fail(fmt.Errorf("%s: %w", label, err))
	}
	return r
}

func (b *bench) measureSunder(label string, threads int, args ...any) (p process, s summary) {
	p = b.measure(label, b.sunder, append(args, "--threads", threads, "--quiet", "--json")...)
	b.fail(json.Unmarshal([]byte(p.stdout), &s))
	return p, s
}
