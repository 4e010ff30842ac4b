// Package side opens the arrays that a job puts in its tasks' working directory.
// A file that cannot be read fails the task when it ends.
//
// It serves Sunder's own binaries and is not a stable API.
package side

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

// Budget is the task's memory budget.
func Budget(t *stream.Task) budget.Bytes { return budget.Bytes(t.Memory()) }

// Open opens an array for lookups in any order, with Gather or Find.
func Open(t *stream.Task, name string) *array.File {
	return checked(t, array.Open(name, Budget(t).Window()))
}

// Scan opens an array that is short, or is read in rising order with At.
func Scan(t *stream.Task, name string) *array.File {
	return checked(t, array.Open(name, array.ScanWindow))
}

// OrIdentity is Open, but a missing file stands for the array whose row i holds
// i. That lets a stage run by hand, with no side files.
func OrIdentity(t *stream.Task, name string) Values {
	return orRule(t, name, func(row int64) int64 { return row })
}

// OrOnes is OrIdentity for an array whose rows all hold 1.
func OrOnes(t *stream.Task, name string) Values {
	return orRule(t, name, func(int64) int64 { return 1 })
}

// Values is an array or the rule that stands in for it.
type Values interface {
	// Gather is that of array.File.
	Gather(values, rows []int64, column int) []int64
}

type rule func(row int64) int64

func (r rule) Gather(values, rows []int64, _ int) []int64 {
	values = values[:0]
	for _, row := range rows {
		values = append(values, r(row))
	}
	return values
}

func orRule(t *stream.Task, name string, fallback rule) Values {
	if file := Optional(t, name); file != nil {
		return file
	}
	return fallback
}

func checked(t *stream.Task, file *array.File) *array.File {
	t.AtEnd(file.Err)
	return file
}

// Optional is Open, but gives nil if the file is missing, as when a stage runs by hand.
func Optional(t *stream.Task, name string) *array.File {
	file := array.Open(name, Budget(t).Window())
	if errors.Is(file.Err(), fs.ErrNotExist) {
		return nil
	}
	return checked(t, file)
}

// ArcSender sends arcs by the side file "ranges", or all to one reducer without it.
func ArcSender(t *stream.Task) *record.ArcSender {
	if ranges := Optional(t, "ranges"); ranges != nil {
		return record.NewArcSender(t, ranges.Column(0))
	}
	return record.NewArcSender(t, nil)
}

// Parts looks up the part of each of vertices, reusing parts. A value outside
// record.None..k-1 fails the task.
func Parts(t *stream.Task, table Values, parts, vertices []int64, k int) []int64 {
	parts = table.Gather(parts, vertices, 0)
	for i, part := range parts {
		if part < record.None || part >= int64(k) {
			vertex := vertices[i]
			t.AtEnd(func() error { return fmt.Errorf("vertex %d is in part %d, and there are %d parts", vertex, part, k) })
			clear(parts)
			break
		}
	}
	return parts
}
