package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A page gathers one section's Markdown tables.
type page struct{ tables []table }

type table struct {
	header string
	rows   []string
}

// row adds a row to the table with that header. Cells have " | " between them.
func (p *page) row(header, format string, cells ...any) {
	at := slices.IndexFunc(p.tables, func(t table) bool { return t.header == header })
	if at < 0 {
		at, p.tables = len(p.tables), append(p.tables, table{header: header})
	}
	p.tables[at].rows = append(p.tables[at].rows, fmt.Sprintf(format, cells...))
}

func (p *page) atMost(figure string, value, bound float64) {
	p.figure(figure, value, fmt.Sprint("at most ", bound), value <= bound)
}

func (p *page) atLeast(figure string, value, bound float64) {
	p.figure(figure, value, fmt.Sprint("at least ", bound), value >= bound)
}

// figure lists a value beside its bound. A ratio to a missing peer is not finite.
func (p *page) figure(figure string, value float64, bound string, holds bool) {
	measured, verdict := fmt.Sprintf("%.3g", value), "holds"
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		measured, verdict = "", "not measured"
	case !holds:
		verdict = "**short**"
	}
	p.row("figure | measured | bound | verdict", "%s | %s | %s | %s", figure, measured, bound, verdict)
}

func (p *page) markdown() string {
	var text strings.Builder
	for _, t := range p.tables {
		fmt.Fprintf(&text, "\n| %s |\n|%s\n", t.header, strings.Repeat("---|", strings.Count(t.header, "|")+1))
		for _, row := range t.rows {
			fmt.Fprintf(&text, "| %s |\n", row)
		}
	}
	return text.String()
}
