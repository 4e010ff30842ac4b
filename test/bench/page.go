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

// ratio lists a figure that compares two runs. One with a missing peer is not finite.
func (p *page) ratio(figure string, value float64) {
	measured := fmt.Sprintf("%.3g", value)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		measured = "not measured"
	}
	p.row("figure | ratio", "%s | %s", figure, measured)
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
