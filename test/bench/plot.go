package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A mark is one tool in the plot.
type mark struct {
	tool tool
	score
}

// The plot's size, and the edges of the area within its axes.
const (
	width, height            = 640, 380
	left, right, top, bottom = 70, 620, 20, 325
)

// An axis maps the values from low to high onto the pixels between two edges.
type axis struct{ low, high, from, to float64 }

func (a axis) at(value float64) float64 { return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from) }

// plot draws cut against time, both relative to the base tool, as SVG.
func plot(marks []mark, base string) string {
	x, y := axis{0, 0, left, right}, axis{1, 1, bottom, top}
	for _, m := range marks {
		x.low, x.high = min(x.low, math.Log2(m.time)), max(x.high, math.Log2(m.time))
		y.low, y.high = min(y.low, m.cut), max(y.high, m.cut)
	}
	step := 0.05 * math.Ceil((y.high-y.low+0.01)/0.4)
	x.low, x.high = x.low-0.4, x.high+0.3*(x.high-x.low+1) // room for the last name
	y.low, y.high = y.low-step/2, y.high+step/2

	var svg strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13" fill="#444">`, width, height)
	line(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	for power := math.Ceil(x.low); power <= x.high; power++ {
		line(`<path d="M%.1f %dV%d" stroke="#e4e4e4"/>`, x.at(power), top, bottom)
		line(`<text x="%.1f" y="%d" text-anchor="middle">%.3g</text>`, x.at(power), bottom+18, math.Exp2(power))
	}
	for cut := step * math.Ceil(y.low/step); cut <= y.high; cut += step {
		line(`<path d="M%d %.1fH%d" stroke="#e4e4e4"/>`, left, y.at(cut), right)
		line(`<text x="%d" y="%.1f" text-anchor="end">%.2f</text>`, left-8, y.at(cut)+4, cut)
	}
	line(`<text x="%d" y="%d" text-anchor="middle">time over %s's, whole process (left is faster)</text>`, (left+right)/2, height-12, base)
	line(`<text transform="translate(18 %d) rotate(-90)" text-anchor="middle">cut over %s's (lower is better)</text>`, (top+bottom)/2, base)
	var labels [][2]float64
	for _, m := range marks {
		colour := "#0b62c4"
		if m.tool.isPeer() {
			colour = "#666"
		}
		cx, cy := x.at(math.Log2(m.time)), y.at(m.cut)
		labels = append(labels, clearOf(labels, cx+10, cy+4))
		line(`<circle cx="%.1f" cy="%.1f" r="6" fill="%s"/>`, cx, cy, colour)
		line(`<text x="%.1f" y="%.1f" fill="%s">%s</text>`, cx+10, labels[len(labels)-1][1], colour, m.tool.name)
	}
	line(`</svg>`)
	return svg.String()
}

// clearOf moves a label up or down a little if that keeps it off the others.
func clearOf(others [][2]float64, x, y float64) [2]float64 {
	for _, shift := range []float64{0, -8, 8, -15, 15, -28, 28} {
		covers := func(other [2]float64) bool { return math.Abs(other[0]-x) < 90 && math.Abs(other[1]-y-shift) < 14 }
		if !slices.ContainsFunc(others, covers) {
			return [2]float64{x, y + shift}
		}
	}
	return [2]float64{x, y}
}
