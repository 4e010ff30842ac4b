// Package spelling finds the word that a user meant.
//
// It serves Sunder's own binaries and is not a stable API.
package spelling

import (
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Nearest is the choice that word is most likely a slip for, or the start of.
// It is empty if none is near.
func Nearest(word string, choices []string) string {
	word = strings.ToLower(word)
	nearest, least := "", min(len(word)-1, max(1, (len(word)+1)/3))+1
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		slips := distance(word, lower)
		if len(word) >= 3 && (strings.HasPrefix(lower, word) || strings.HasSuffix(lower, "-"+word)) {
			slips = min(slips, 1)
		}
		if slips < least {
			nearest, least = choice, slips
		}
	}
	return nearest
}

// Quote is fault.Quote for a word that is none of the choices. It adds the nearest.
func Quote(word string, choices ...string) string {
	if nearest := Nearest(word, choices); nearest != "" {
		return fault.Quote(word) + " (did you mean " + nearest + "?)"
	}
	return fault.Quote(word)
}

// distance counts the letters to add, drop, change or swap with a neighbour.
func distance(a, b string) int {
	twoAbove, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		twoAbove, above, row = above, row, twoAbove
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(above[j+1], row[j], above[j]) + 1
			if a[i] == b[j] {
				row[j+1] = above[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], twoAbove[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
