package refine

// A search starts at some seeds and finds moves, of which the first best pay.
type search struct {
	seeds []int32
	moves []move
	best  int
	work  int64
	// crossed says that the moves may not gain what the search reckoned.
	crossed bool
}

func (f *fm) search(d *draft, s *search) {
	// Where gains lie everywhere, each search of a batch would else sweep the whole graph.
	const longestSearch = 16
	for _, v := range s.seeds {
		d.enqueue(v, float64(f.ratings[v].gain()))
	}
	var total, most int64
	var losses walk
	best, spent, arcs, mostArcs := 0, 0, 0, f.Patience*(8+8*f.Graph.ArcCount()/len(f.parts))
	for d.waiting.Len() > 0 && losses.steps < f.Patience && arcs < mostArcs && spent < longestSearch*mostArcs && !losses.shouldStop(f.Alpha) {
		at := d.waiting.Pop()
		v, from := d.visits[at].vertex, d.visits[at].part
		if !d.tracker.Releases(v, from) {
			continue
		}
		arcs += d.gather(at, nowhere) + len(d.links.Parts()) + 4
		to := bestFit(d.links, d.tracker, v, from)
		if to == nowhere || !d.affordable(at, to) {
			continue
		}
		gain := d.links.To(to) - d.links.To(from)
		if d.visits[at].gain = gain; !isFirst(d.waiting, at, float64(gain)) || gain <= 0 && arcs+f.Graph.Degree(v) > mostArcs {
			continue
		}
		if arcs += f.Graph.Degree(v); !d.survives(at, to) {
			continue
		}
		f.requeue(d, d.move(at, to, nowhere))
		losses.add(float64(gain))
		if total += gain; total > most {
			spent += arcs
			most, best, losses, arcs = total, len(d.moves), walk{}, 0
		}
	}
	s.moves, s.best, s.work = d.finish(s.moves[:0]), best, 2*int64(spent+arcs)
}

func (f *fm) requeue(d *draft, visits []int32) {
	for _, at := range visits {
		if f.objective == nil {
			d.waiting.Set(at, float64(d.visits[at].gain))
		} else if !f.hubs.has(d.visits[at].vertex) { // no bound is known, so it is rated at once
			d.waiting.Set(at, mostWeight)
		}
	}
}

// A walk holds the gains of the moves since a search's best point.
type walk struct {
	steps        int
	sum, squares float64
}

func (w *walk) add(gain float64) {
	w.steps++
	w.sum += gain
	w.squares += gain * gain
}

// shouldStop is Osipov and Sanders's rule: a random walk is unlikely to climb back
// once steps * mean^2 exceeds daring times its variance.
func (w *walk) shouldStop(alpha float64) bool {
	const fewestSteps = 8
	if w.steps < fewestSteps {
		return false
	}
	mean := w.sum / float64(w.steps)
	return w.sum*mean > alpha*(w.squares/float64(w.steps)-mean*mean)
}
