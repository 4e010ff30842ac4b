package main

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

const (
	// A log gets a phase's percentage no more often than this.
	logInterval = 10 * time.Second
	// A terminal's line is drawn this often, and stays away this long after other output.
	redrawInterval, pause = 200 * time.Millisecond, time.Second

	eraseLine = "\r\x1b[K"
)

// A display shows progress on standard error: plain lines in a log, and on a
// terminal one line that a clock redraws, so that it moves whatever the run does.
type display struct {
	quiet, terminal bool
	start           time.Time

	mu     sync.Mutex
	latest sunder.Event
	// Until then, a log shows no percentage and a terminal no line.
	silentUntil   time.Time
	drawn, closed bool
}

func newDisplay(quiet bool) *display {
	d := &display{quiet: quiet, start: time.Now(), latest: sunder.Event{Phase: "working", Percent: -1}}
	if d.terminal = !quiet && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"; d.terminal {
		d.silentUntil = time.Now().Add(redrawInterval)
		go func() {
			for d.redraw() {
				time.Sleep(redrawInterval)
			}
		}()
	}
	return d
}

func (d *display) show(event sunder.Event) {
	if event.Note != "" {
		d.print("note: " + event.Note + "\n")
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	switch starts := event.Percent < 0; {
	case d.quiet:
	case d.terminal:
		d.latest = event
	case starts:
		d.silentUntil = time.Now().Add(logInterval)
		fmt.Fprintln(os.Stderr, event.Phase)
	case time.Now().After(d.silentUntil):
		d.silentUntil = time.Now().Add(logInterval)
		fmt.Fprintf(os.Stderr, "%s: %d%%\n", event.Phase, event.Percent)
	}
}

// redraw reports whether the display is still open.
func (d *display) redraw() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.closed || time.Now().Before(d.silentUntil) {
		return !d.closed
	}
	line := fmt.Sprintf("%3.0f s  %s", time.Since(d.start).Seconds(), d.latest.Phase)
	if d.latest.Percent >= 0 {
		line += fmt.Sprintf(", %d%%", d.latest.Percent)
	}
	if width, _, _ := term.GetSize(int(os.Stderr.Fd())); width > 0 {
		line = fmt.Sprintf("%.*s", width-1, line) // a line that wraps could not be erased
	}
	fmt.Fprint(os.Stderr, eraseLine+line)
	d.drawn = true
	return true
}

// print writes text that stays on the screen.
func (d *display) print(text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.erase(); !d.quiet {
		fmt.Fprint(os.Stderr, text)
	}
}

// giveWay takes the line off the screen for a while.
func (d *display) giveWay() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.erase()
	d.silentUntil = time.Now().Add(pause)
}

// close takes the line off the screen for good.
func (d *display) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.erase()
	d.closed = true
}

func (d *display) erase() {
	if d.drawn {
		fmt.Fprint(os.Stderr, eraseLine)
		d.drawn = false
	}
}

// stdout keeps the progress line from mixing with a result on the same screen.
type stdout struct {
	*storage.Stream
	display           *display
	terminal, written bool
}

func newStdout(stream *storage.Stream, d *display) *stdout {
	return &stdout{Stream: stream, display: d, terminal: term.IsTerminal(int(stream.Fd()))}
}

func (s *stdout) Write(data []byte) (int, error) {
	if s.terminal || !s.written { // a pipe may lead to head, which shows the first lines
		s.display.giveWay()
	}
	s.written = true
	n, err := s.Stream.Write(data)
	if errors.Is(err, syscall.EPIPE) {
		err = fault.ErrClosedOutput
	}
	return n, err
}
