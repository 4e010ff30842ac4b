package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// A bench runs processes for one section after another. After a section's first
// error it runs nothing more for it, so sections read as plain lists of steps.
type bench struct {
	settings
	ctx     context.Context
	dir     string
	peers   []tool // those that are installed
	results map[trial]result
	page    page
	err     error
}

func newBench(ctx context.Context, s settings, dir string) *bench {
	s.python = cmp.Or(s.python, "python3")
	b := &bench{settings: s, ctx: ctx, dir: dir, results: map[trial]result{}}
	b.findPeers()
	return b
}

func (b *bench) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// setting says what the figures were measured on.
func (b *bench) setting() string {
	machine := runtime.GOOS + "/" + runtime.GOARCH
	cpus, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(cpus); model != nil {
		machine += ", " + string(model[1])
	}
	tools := []string{strings.TrimSpace(b.execute(b.sunder, "--version").stdout)}
	for _, peer := range b.peers {
		tools = append(tools, strings.TrimSpace(peer.name+" "+b.peerVersion(peer)))
	}
	return fmt.Sprintf("Measured: %s. Machine: %s, %d CPUs, of which each tool gets %d. Scale %v.",
		strings.Join(tools, ", "), machine, runtime.NumCPU(), b.threads, b.scale)
}

// A process is what one run of a program cost, from its start to its exit.
type process struct {
	seconds        float64
	mib            float64 // the peak resident memory of the program or its largest child
	stdout, stderr string
}

// execute runs a program once. Linux starts a child's peak memory at its
// parent's, which is why this program never holds a graph.
func (b *bench) execute(program string, args ...any) process {
	return b.executeOn(nil, program, args...)
}

func (b *bench) executeOn(stdin io.Reader, program string, args ...any) process {
	if b.err != nil {
		return process{}
	}
	command := exec.CommandContext(b.ctx, program)
	for _, arg := range args {
		command.Args = append(command.Args, fmt.Sprint(arg))
	}
	var stdout, stderr bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = stdin, &stdout, &stderr
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	start := time.Now()
	if err := command.Run(); err != nil {
		b.fail(fmt.Errorf("%s: %w\n%s", command, err, cmp.Or(stderr.String(), stdout.String())))
		return process{}
	}
	p := process{seconds: time.Since(start).Seconds(), stdout: stdout.String(), stderr: stderr.String()}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if p.mib = float64(usage.Maxrss) / 1024; runtime.GOOS == "darwin" { // which counts in bytes
			p.mib /= 1024
		}
	}
	return p
}

// measure keeps the fastest of up to three runs. It repeats only short ones,
// where noise matters most.
func (b *bench) measure(label, program string, args ...any) process {
	const enoughSeconds = 6
	best := b.execute(program, args...)
	for runs, spent := 1, best.seconds; runs < 3 && spent < enoughSeconds*min(b.scale, 1); runs++ {
		again := b.execute(program, args...)
		if spent += again.seconds; again.seconds < best.seconds {
			best = again
		}
	}
	if b.err == nil {
		fmt.Fprintf(os.Stderr, "%s: %.2f s, %.0f MiB\n", label, best.seconds, best.mib)
	}
	return best
}
