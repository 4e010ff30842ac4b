package lines

import (
	"fmt"
	"math"
)

// Powers of ten up to this one are exact in a float64.
const maxDecimals = 22

// Precision decides how many decimals the weights keep when they become whole
// numbers. The order in which weights are observed or merged does not matter.
type Precision struct {
	// Places is the most decimals that any weight has.
	Places  int     `json:"places"`
	Largest float64 `json:"largest"`
	Count   int64   `json:"count"`
}

// Observe takes one weight into account.
func (p *Precision) Observe(weight float64) {
	p.Count++
	p.Largest = max(p.Largest, weight)
	places := 0
	for scale := 1.0; places <= maxDecimals && math.Round(weight*scale)/scale != weight; scale *= 10 {
		places++
	}
	p.Places = max(p.Places, places)
}

// Merge takes the weights that other has observed into account.
func (p *Precision) Merge(other Precision) {
	p.Places, p.Largest, p.Count = max(p.Places, other.Places), max(p.Largest, other.Largest), p.Count+other.Count
}

// Decimals is Places, or fewer if the total weight could otherwise pass 2^53.
func (p Precision) Decimals() int {
	decimals := min(p.Places, maxDecimals)
	for decimals > 0 && p.Largest*float64(p.Count)*math.Pow10(decimals) > MaxWeight {
		decimals--
	}
	return decimals
}

// RoundingNote tells the user that weights lose decimals, or is "" if they do not.
func (p Precision) RoundingNote() string {
	if p.Decimals() >= p.Places {
		return ""
	}
	return fmt.Sprintf("edge weights are rounded to %d decimals", p.Decimals())
}

// Scale turns a weight into a whole number of units of 10^-decimals. A weight
// above 0 stays above 0.
func Scale(weight float64, decimals int) int64 {
	if weight == 0 {
		return 0
	}
	return max(int64(math.Round(weight*math.Pow10(decimals))), 1)
}
