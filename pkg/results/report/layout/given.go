package layout

import (
	"math"
	"slices"
)

// PlaceAt puts each dot at the mean of its vertices' coordinates, with y upwards, and
// fits the whole into the unit square. A vertex without coordinates has NaN. It
// returns nil if the dots would all lie in one spot.
func (s Sketch) PlaceAt(places []Point) []Point {
	points, counts := make([]Point, s.Dots.Vertices()), make([]float64, s.Dots.Vertices())
	var middle Point
	placed := 0.0
	for v, place := range places {
		if dot := s.DotOf[v]; !math.IsNaN(place.X) {
			place.Y = -place.Y
			counts[dot]++
			placed++
			points[dot], middle = points[dot].plus(1/counts[dot], place.plus(-1, points[dot])), middle.plus(1/placed, place.plus(-1, middle))
		}
	}
	for dot := range int32(len(points)) {
		if counts[dot] > 0 {
			continue
		}
		points[dot] = middle
		for _, neighbour := range s.Dots.Neighbours(dot) {
			if counts[neighbour] > 0 {
				points[dot] = points[neighbour]
			}
		}
	}
	if !slices.ContainsFunc(points, func(p Point) bool { return p != points[0] }) {
		return nil
	}
	return square(points)
}
