package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/results/report/layout"
)

// palette holds a colour for each of a few parts. They read on white and on black,
// and none is red, which the page keeps for warnings.
var palette = []string{
	"#3b82d6", "#f28e2b", "#3fa654", "#1f7f6c", "#9a6dd0", "#22b5bf", "#e3bf2b", "#e88fd6",
	"#94724a", "#a5cc4a", "#5458c9", "#8b939c", "#8fc3f2", "#a03a9c", "#5d6b2f", "#f2cf9a",
	"#87862a", "#cdb0ee", "#7ddbb0", "#a86a0a", "#2f6690", "#d650d6", "#cdb98c", "#6f5a8c",
	"#4fd64a", "#0f9bd7", "#729fa0", "#7f2fc0", "#c98f16", "#4c7a2a", "#8f92f5", "#c2d9a0",
}

// redHues is how many degrees to either side of red no part's hue may lie.
const redHues = 25

// swatch is a part's colour, or empty if there are too many parts for one each.
func swatch(part, k int) string {
	if k > len(palette) {
		return ""
	}
	return palette[part]
}

// pictureSide is the width of a picture's square, less its margin.
const pictureSide = 1000

// A picture is a drawing in one partition's colours.
type picture struct {
	CutLinks string // an SVG path
	CutShade float64
	Wheel    bool // the colours follow the parts' places
	Regions  []region
}

// A region is the dots of one part, and the links among them.
type region struct {
	Part   int32
	Colour string
	Links  string
	Dots   []circle
}

type circle struct {
	X, Y, Radius int
	Name         string // if it is one vertex of a graph that is drawn whole
}

// place finds the one layout of the page, and reports whether that is the graph's own.
// Several partitions get a layout that favours none. The parts of a single one gather as
// far as they deserve to: the closer their cut is to hashing's, the more the edges
// between them pull like any other.
func (r Report) place(ctx context.Context, sketch layout.Sketch, views []view) (points []layout.Point, own bool) {
	if r.Places != nil {
		if points := sketch.PlaceAt(r.Places); points != nil {
			return points, true
		}
	}
	groupOf, across := make([]int32, sketch.Dots.Vertices()), 1.0
	if len(views) == 1 && views[0].Own.Cut < views[0].Hashed.Cut {
		groupOf, across = majorities(sketch, r.Partitions[0]), max(math.Pow(views[0].Own.Cut/views[0].Hashed.Cut, 4), 0.05)
	}
	return sketch.Place(ctx, groupOf, across), false
}

func (r Report) picture(sketch layout.Sketch, points []layout.Point, p Partition) picture {
	partOf := majorities(sketch, p)
	circles := make([]circle, len(partOf))
	byPart := map[int32][]circle{}
	for i, dot := range points {
		// The dots together cover about an eighth of the square.
		radius := 0.2 * pictureSide * math.Sqrt(float64(sketch.Dots.WeightColumn(0).At(i))/float64(len(p.Parts)))
		circles[i] = circle{int(dot.X * pictureSide), int(dot.Y * pictureSide), int(min(max(radius+0.5, 2), 18)), ""}
		if len(circles) == len(p.Parts) {
			circles[i].Name = r.name(int32(i))
		}
		byPart[partOf[i]] = append(byPart[partOf[i]], circles[i])
	}
	const cut = -1
	cutLinks := 1
	paths := map[int32][]byte{}
	for _, link := range sketch.Links {
		part, from, to := partOf[link.From], circles[link.From], circles[link.To]
		if part != partOf[link.To] {
			part = cut
			cutLinks++
		}
		paths[part] = fmt.Appendf(paths[part], "M%d %dl%d %d", from.X, from.Y, to.X-from.X, to.Y-from.Y)
	}
	result := picture{CutLinks: string(paths[cut]), CutShade: rounded(min(10/math.Sqrt(float64(cutLinks)), 0.7)), Wheel: p.K > len(palette)}
	for _, part := range slices.Sorted(maps.Keys(byPart)) {
		result.Regions = append(result.Regions, region{part, colour(part, p.K, byPart[part]), string(paths[part]), byPart[part]})
	}
	return result
}

// majorities gives each dot the part that most of its vertices are in. Ties go
// by a hash, so that they favour no part.
func majorities(sketch layout.Sketch, p Partition) []int32 {
	starts, members := parallel.Group(1, sketch.DotOf, sketch.Dots.Vertices())
	partOf, votes := make([]int32, sketch.Dots.Vertices()), make([]int, p.K)
	for dot := range partOf {
		vertices := members[starts[dot]:starts[dot+1]]
		for _, v := range vertices {
			votes[p.Parts[v]]++
		}
		partOf[dot] = p.Parts[slices.MaxFunc(vertices, func(u, v int32) int {
			return cmp.Or(cmp.Compare(votes[p.Parts[u]], votes[p.Parts[v]]), cmp.Compare(random.Hash(0, u), random.Hash(0, v)))
		})]
		for _, v := range vertices {
			votes[p.Parts[v]] = 0
		}
	}
	return partOf
}

// colour comes from the palette if that has enough. Beyond it, a colour each
// would be noise, so the hue follows the direction in which a part lies: compact
// parts form a colour wheel, and scattered ones break it up.
func colour(part int32, k int, dots []circle) string {
	if own := swatch(int(part), k); own != "" {
		return own
	}
	var x, y float64
	for _, dot := range dots {
		x, y = x+float64(dot.X-pictureSide/2), y+float64(dot.Y-pictureSide/2)
	}
	draws := random.New(uint64(part))
	turn := math.Mod(math.Atan2(y, x)/(2*math.Pi)+1+0.2*draws.Fraction(), 1)
	return fmt.Sprintf("hsl(%d 65%% %d%%)", int(redHues+turn*(360-2*redHues)), 36+draws.Below(34))
}
