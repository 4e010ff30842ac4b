package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// volume is the objective that counts the copies of nets. A vertex's affinity to a part
// is the number of its nets that have another pin there, in units of hyper.Unit.
type volume struct {
	*hyper.Placement
	curve *hyper.Curve
}

func newVolume(p method.Problem, parts []int32) *volume {
	return &volume{hyper.NewPlacement(p.Nets, p.K(), 0, slices.Clone(parts)), hyper.Exact}
}

func (o *volume) cost([]int32) int64 { return o.Mirrors() * hyper.Unit }

func (o *volume) gain(_ []int32, v, to int32) int64 { return o.Gain(v, to, o.curve) }

func (o *volume) follow(v, part int32) {
	if o.Parts[v] != part {
		o.Move(v, part)
	}
}

func (o *volume) newRater() rater { return volumeRater{o, hyper.NewAffinities(o.K())} }

type volumeRater struct {
	*volume
	sums *hyper.Affinities
}

func (r volumeRater) weigh(l *links.Links, v, _, _ int32) (work int) {
	r.sums.Sum(r.Placement, v, r.curve)
	l.Clear()
	for _, part := range r.sums.Parts {
		l.Add(part, r.sums.Towards[part])
	}
	return len(r.Nets.Of(v)) * (1 + min(len(r.sums.Parts), 32)/4)
}

// stake is a fifth of the own affinity, since a vertex at a border keeps most of that.
func (r volumeRater) stake(l *links.Links, own, _ int32) int64 { return l.To(own) / 5 }

// Smoothed calls refine under a volume in which a part that holds few pins of a net
// counts for less; see hyper.Smooth. The exact volume changes only as a net's last pin
// leaves a part, so most moves gain nothing by it. The problem must have nets.
func (s *State) Smoothed(leaveChance float64, refine func()) {
	o := s.objective.(*volume)
	o.curve = hyper.Smooth(leaveChance)
	refine()
	o.curve = hyper.Exact
	s.recount()
}
