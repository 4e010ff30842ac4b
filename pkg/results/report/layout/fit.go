package layout

import (
	"math"
	"slices"
)

// fit turns the points so that their longest spread lies level, and centres
// them in the unit square.
func fit(points []Point) []Point {
	gather(points)
	var wider, slant float64
	for _, p := range points {
		wider, slant = wider+p.X*p.X-p.Y*p.Y, slant+2*p.X*p.Y
	}
	sin, cos := math.Sincos(math.Atan2(slant, wider) / 2)
	for i, p := range points {
		points[i] = Point{cos*p.X + sin*p.Y, cos*p.Y - sin*p.X}
	}
	return square(points)
}

// square centres the points in the unit square, and keeps their proportions.
func square(points []Point) []Point {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	side := max(high.X-low.X, high.Y-low.Y, 1e-9)
	for i, p := range points {
		points[i] = Point{0.5 + (p.X-(low.X+high.X)/2)/side, 0.5 + (p.Y-(low.Y+high.Y)/2)/side}
	}
	return points
}

// gather moves the points' mean to the origin, and draws in the farthest few,
// which would else leave the rest a small heap in the middle.
func gather(points []Point) {
	var mean Point
	for _, p := range points {
		mean = mean.plus(1/float64(len(points)), p)
	}
	distances := make([]float64, len(points))
	for i := range points {
		points[i] = points[i].plus(-1, mean)
		distances[i] = points[i].length()
	}
	rim := slices.Sorted(slices.Values(distances))[len(points)*19/20]
	for i, distance := range distances {
		if distance > rim {
			beyond := distance - rim
			points[i] = Point{}.plus((rim+beyond*rim/(rim+3*beyond))/distance, points[i])
		}
	}
}
