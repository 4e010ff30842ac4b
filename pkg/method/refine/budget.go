package refine

// A Budget lets a refiner go on for as long as it pays. Work is counted in arcs
// visited and never by the clock, so that runs repeat.
type Budget struct {
	// Credit is the work that may be spent in a row for nothing.
	Credit float64
	// Reward is the work that lowering the cut by 1% earns back.
	Reward float64
}

// A meter charges the work of a State to a Budget.
type meter struct {
	Budget
	left       float64
	work, cost int64 // at the last reading
}

func (s *State) newMeter(b Budget) meter { return meter{b, b.Credit, s.work, s.cost} }

// pays takes the work done so far and the best cost reached, and reports whether to go on.
func (m *meter) pays(work, cost int64) bool {
	percent := 100 * float64(max(m.cost-cost, 0)) / float64(max(m.cost, 1))
	m.left = min(m.left-float64(work-m.work)+percent*m.Reward, m.Credit)
	m.work, m.cost = work, cost
	return m.left > 0
}
