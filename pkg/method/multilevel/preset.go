package multilevel

import (
	"time"

	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// A Preset says how much effort each phase gets. Work is counted in passes over the
// input, so a preset means the same on a graph of any size.
type Preset struct {
	// Schedule is that of coarsening.
	coarsen.Schedule
	// TrustCore skips coarsening where a dense core is all but sure to do better.
	TrustCore bool

	// PerBlock is the fewest vertices that a split may leave in a block of a coarse level.
	PerBlock int
	// A split takes the best of at least Bisections, and of more while they fit in
	// BisectionWork. Each starts from the best of Tries on a top graph of its own.
	Bisections, Tries int
	BisectionWork     float64

	// Jet, Anneal, FM and Flows refine each level, in that order, while their budgets last.
	Jet                             []refine.JetRound
	Anneal                          refine.AnnealEffort
	FM                              refine.FMEffort
	Flows                           refine.FlowEffort
	JetBudget, FMBudget, FlowBudget refine.Budget
	// FMSample bounds the size that FM's credit goes by: so many searches tell whether more will pay.
	FMSample float64
	// AnnealWork is in passes over the level. Annealing gains only at its end, and so earns no reward.
	AnnealWork float64

	// Starts is the number of partitions that are made from nothing and then combined,
	// and Cycles is the number of V-cycles that follow.
	Starts, Cycles int
	// An input below SmallSize, in arcs and 4 for each vertex, gets at least one. That takes hundredths of a second.
	SmallSize float64
	// Recut, if above 2, has groups of up to that many parts cut anew before those V-cycles.
	Recut int
	// TightCycles is the number of further V-cycles under a promised floor, several
	// columns of weights or connected parts, all of which the first cut meets poorly. The
	// volume and the outer levels of a hierarchy get half as many, and further starts.
	TightCycles int
	// PricedCycles is the number of V-cycles that seek the best use of a move budget.
	PricedCycles int
	// Sweeps bounds each stage of lowering the largest cut of one part.
	Sweeps int

	// Generations is the length of the evolutionary search that follows all else. A
	// TimeLimit above 0 sets the length in its place, and counts from the start of Partition.
	Generations int
	TimeLimit   time.Duration
}

// The presets.
var (
	Fast = Preset{
		Schedule: coarsen.Schedule{Top: 2000, Growth: 32, Rounds: 1, Degree: 16}, TrustCore: true,
		PerBlock: 60, Bisections: 1, Tries: 4, BisectionWork: 0.1,
		Jet: []refine.JetRound{{Temperature: 0.4, Patience: 2}}, JetBudget: refine.Budget{Credit: 1, Reward: 1},
		Starts: 1, SmallSize: 2.5e5, PricedCycles: 2, Sweeps: 3,
	}
	Default = Preset{
		Schedule: coarsen.Schedule{Top: 2000, Growth: 32, Rounds: 1, Degree: 32}, TrustCore: true,
		PerBlock: 60, Bisections: 2, Tries: 8, BisectionWork: 0.5,
		Jet: []refine.JetRound{{Temperature: 0.65, Patience: 5}}, JetBudget: refine.Budget{Credit: 3, Reward: 4},
		FM: refine.FMEffort{Rounds: 3, Patience: 50, Alpha: 4}, FMBudget: refine.Budget{Credit: 1, Reward: 4}, FMSample: 6e5,
		Starts: 1, SmallSize: 5e5, TightCycles: 2, PricedCycles: 4, Sweeps: 8,
	}
	Strong = Preset{
		Schedule: coarsen.Schedule{Top: 2000, Growth: 16, Rounds: 2, Degree: 64},
		PerBlock: 60, Bisections: 3, Tries: 8, BisectionWork: 1,
		Jet: []refine.JetRound{{Temperature: 0.75, Patience: 8}, {Temperature: 0.3, Patience: 8}}, JetBudget: refine.Budget{Credit: 6, Reward: 12},
		Anneal: refine.AnnealEffort{Sweeps: 1000, Hot: 1.3, Cold: 0.15}, AnnealWork: 80,
		FM: refine.FMEffort{Rounds: 5, Patience: 100, Alpha: 8}, FMBudget: refine.Budget{Credit: 1, Reward: 12}, FMSample: 2e6,
		Flows: refine.FlowEffort{Rounds: 4, Share: 0.4, Depth: 4}, FlowBudget: refine.Budget{Credit: 30, Reward: 60},
		Starts: 3, Recut: 8, TightCycles: 1, PricedCycles: 8, Sweeps: 16,
	}
	Best = func() Preset {
		p := Strong
		p.Generations = 10
		return p
	}()
)

// forVolume gives the refiners more work, since rating a vertex by its nets takes
// several times as much, and lets FM search further, since most moves gain nothing.
func (p Preset) forVolume() Preset {
	p.JetBudget.Credit, p.JetBudget.Reward = 2*p.JetBudget.Credit, 2*p.JetBudget.Reward
	p.FMBudget.Credit, p.FMBudget.Reward = 3*p.FMBudget.Credit, 3*p.FMBudget.Reward
	p.FM.Patience, p.FM.Alpha = 4*p.FM.Patience, 2*p.FM.Alpha
	return p
}

// Presets holds the presets by name. The empty name means the default.
var Presets = map[string]Preset{"": Default, "fast": Fast, "default": Default, "strong": Strong, "best": Best}
