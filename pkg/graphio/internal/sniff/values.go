package sniff

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// values are the fields of one column in the sample.
type values []string

func columnOf(rows []Row, column int) values {
	var all values
	for _, row := range rows {
		if field := row.Field(column); field != "" {
			all = append(all, field)
		}
	}
	return all
}

// most reports whether something holds for more than half of the values.
func (v values) most(holds func(string) bool) bool { return 2*v.count(holds) > len(v) }

func (v values) all(holds func(string) bool) bool { return len(v) > 0 && v.count(holds) == len(v) }

func (v values) count(holds func(string) bool) (count int) {
	for _, value := range v {
		if holds(value) {
			count++
		}
	}
	return count
}

func (v values) distinct() values { return slices.Compact(slices.Sorted(slices.Values(v))) }

// shared lists the distinct values that other has too.
func (v values) shared(other values) values {
	other = other.distinct()
	return slices.DeleteFunc(v.distinct(), func(value string) bool {
		_, found := slices.BinarySearch(other, value)
		return !found
	})
}

func (v values) largest() float64 {
	largest := math.Inf(-1)
	for _, value := range v {
		largest = max(largest, number(value))
	}
	return largest
}

func number(field string) float64 {
	value, _ := lines.Number([]byte(field), 0)
	return value
}

var datePattern = regexp.MustCompile(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d|\d\d?/\d\d?/\d\d|\d\d?[- ][A-Za-z]{3}[- ]\d{2,4}|[A-Z][a-z]{2,8} \d\d?, \d{4}|\d\d?:\d\d(:\d\d(\.\d+)?)?)([T ]\d\d?:\d\d.*| [AP]M)?$`)

func isDate(field string) bool { return datePattern.MatchString(field) }

// isTimeNumber recognises a time since 1970, between 1995 and 2040, in seconds
// down to nanoseconds, or a day such as 20240131.
func isTimeNumber(field string) bool {
	value, err := strconv.ParseFloat(field, 64)
	if day := int(value); err == nil && len(field) == 8 && day >= 19700101 && day < 20400000 {
		return day/100%100-1 < 12 && day/100%100 > 0 && day%100 > 0 && day%100 <= 31
	}
	return err == nil && slices.ContainsFunc([]float64{1, 1e3, 1e6, 1e9}, func(unit float64) bool { return value >= 8e8*unit && value < 2.2e9*unit })
}

func isYear(field string) bool {
	return len(field) == 4 && number(field) >= 1800 && number(field) < 2100
}

func isFraction(field string) bool { return number(field) != math.Trunc(number(field)) }

func isInteger(field string) bool { return lines.IsInteger(field) }

// isSign recognises an arrow or the like.
func isSign(field string) bool { return plainName(field) == "" }
