package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A log gets a phase's percentage no more often than this.
const logInterval = 10 * time.Second

// A display shows progress on standard error: one line that redraws itself on a
// terminal, and plain lines elsewhere.
type display struct {
	quiet, terminal bool

	mu        sync.Mutex
	bar       *progressbar.ProgressBar
	measured  bool // the bar shows a percentage, not a spinner
	phase     string
	lastShown time.Time
	figures   map[string]any
}

func newDisplay(quiet bool) *display {
	terminal := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	return &display{quiet: quiet, terminal: terminal, figures: map[string]any{}}
}

func (d *display) Phase(name string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.phase, d.lastShown = name, time.Now()
	switch {
	case d.quiet:
	case d.terminal:
		d.startBar(false)
	default:
		fmt.Fprintln(os.Stderr, name)
	}
}

func (d *display) Percent(done int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.quiet:
	case d.terminal:
		if d.bar == nil || !d.measured {
			d.startBar(true)
		}
		_ = d.bar.Set(min(done, 99)) // at 100 the bar would vanish before the phase ends
	case time.Since(d.lastShown) >= logInterval:
		d.lastShown = time.Now()
		fmt.Fprintf(os.Stderr, "%s: %d%%\n", d.phase, done)
	}
}

func (d *display) Note(text string) {
	d.print("note: " + text + "\n")
}

func (d *display) Figure(name string, value any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.figures[name] = value
}

// print writes text that stays on the screen.
func (d *display) print(text string) {
	d.clear()
	if !d.quiet {
		fmt.Fprint(os.Stderr, text)
	}
}

// clear takes the progress line off the screen.
func (d *display) clear() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.endBar()
}

func (d *display) startBar(measured bool) {
	d.endBar()
	size := -1
	if d.measured = measured; measured {
		size = 100
	}
	d.bar = progressbar.NewOptions(size,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(d.phase),
		progressbar.OptionSetWidth(15),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSpinnerType(14),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionClearOnFinish(),
	)
}

func (d *display) endBar() {
	if d.bar != nil {
		_ = d.bar.Finish()
		d.bar = nil
	}
}
