package main

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

const (
	// A log gets a phase's percentage no more often than this.
	logInterval = 10 * time.Second
	// A terminal's line is drawn this often, and stays away this long after other output.
	redrawInterval, pause = 100 * time.Millisecond, time.Second
)

// A display shows progress on standard error: plain lines in a log, and on a
// terminal one line that a clock redraws, so that it moves whatever the run does.
type display struct {
	quiet, terminal bool

	mu     sync.Mutex
	latest sunder.Event
	bar    *progressbar.ProgressBar
	// Until then, a log shows no percentage and a terminal no line.
	silentUntil time.Time
	closed      bool
}

func newDisplay(quiet bool) *display {
	d := &display{quiet: quiet, latest: sunder.Event{Phase: "working", Percent: -1}}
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
		if starts || d.latest.Percent < 0 {
			d.endBar()
		}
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
	if size := 100; d.bar == nil {
		if d.latest.Percent < 0 {
			size = -1 // a spinner
		}
		d.bar = progressbar.NewOptions(size,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(d.latest.Phase),
			progressbar.OptionSetWidth(15),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(true),
			progressbar.OptionSpinnerType(14),
			progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionClearOnFinish(),
		)
	}
	_ = d.bar.Set(min(max(d.latest.Percent, 0), 99)) // at 100 the bar would vanish before the phase ends
	return true
}

// print writes text that stays on the screen.
func (d *display) print(text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.endBar(); !d.quiet {
		fmt.Fprint(os.Stderr, text)
	}
}

// giveWay takes the line off the screen for a while.
func (d *display) giveWay() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.endBar()
	d.silentUntil = time.Now().Add(pause)
}

// close takes the line off the screen for good.
func (d *display) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.endBar()
	d.closed = true
}

func (d *display) endBar() {
	if d.bar != nil {
		_ = d.bar.Finish()
		d.bar = nil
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
