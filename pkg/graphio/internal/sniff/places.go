package sniff

import "errors"

// ErrNoPlaces says that a table has no columns of coordinates.
var ErrNoPlaces = errors.New("no columns are named x and y, or lon and lat")

// Axis is 0 for the name of an x coordinate, 1 for that of a y, and else -1.
func Axis(name string) int {
	switch plainName(name) {
	case "x", "lon", "lng", "long", "longitude":
		return 0
	case "y", "lat", "latitude":
		return 1
	}
	return -1
}

// placeColumns lists the column of the vertex, and those of its coordinates.
func (t Table) placeColumns() ([]int, error) {
	on := func(axis int) []int { return t.where(func(column int) bool { return Axis(t.name(column)) == axis }) }
	if t.Names == nil || len(on(-1)) == 0 || len(on(0)) == 0 || len(on(1)) == 0 {
		return nil, ErrNoPlaces
	}
	ids := preferring(on(-1), func(column int) bool { return !isPandasIndex(t.name(column)) })
	ids = preferring(ids, func(column int) bool { return plainName(t.name(column)) == "id" })
	return []int{ids[0], on(0)[0], on(1)[0]}, nil
}
