package balance

import "math/big"

// Fill is a part's load over its limit, in the column where that is highest.
func (l Loads) Fill(part int32, limits Loads) (fill float64) {
	for column, loads := range l {
		fill = max(fill, float64(loads[part])/float64(max(limits[column][part], 1)))
	}
	return fill
}

// Shares deals total out in proportion to limits, in whole units that add up to
// it. If the limits are all 0, so are the shares.
func Shares(total int64, limits []int64) []int64 {
	var room, scaled big.Int
	for _, limit := range limits {
		room.Add(&room, big.NewInt(limit))
	}
	shares := make([]int64, len(limits))
	for part, limit := range limits {
		if limit > 0 {
			scaled.Mul(big.NewInt(total), big.NewInt(limit))
			shares[part] = scaled.Div(&scaled, &room).Int64()
			total -= shares[part]
			room.Sub(&room, big.NewInt(limit))
		}
	}
	return shares
}
