package multilevel

import "github.com/sunder-graph/sunder/pkg/method/refine"

// A Preset says how much effort each phase gets.
type Preset struct {
	// Growth and Rounds set the pace of coarsening; see coarsen.Pace.
	Growth float64
	Rounds int
	// Top is the number of vertices at which coarsening stops, and PerBlock is
	// the fewest that a block may be left with by a split on a coarse level.
	Top, PerBlock int
	// Each split takes the best of Bisections, each the best of Tries on its own top graph.
	Bisections, Tries int
	// Jet and FM refine each level, in that order.
	Jet                 []refine.JetRound
	FM                  refine.FMEffort
	JetBudget, FMBudget refine.Budget
	Degree              int
	BisectionWork       float64
	TrustCore           bool
	// Starts is the number of partitions made from nothing, and Cycles is the number
	// of V-cycles that the best of them gets.
	Starts, Cycles int
	// Sweeps bounds each stage of lowering the largest cut of one part.
	Sweeps int
	// PricedCycles is the number of V-cycles that search for the best use of a move budget.
	PricedCycles int
}

// The presets.
var (
	Fast = Preset{
		Growth: 32, Rounds: 1, Top: 2000, PerBlock: 60, Bisections: 1, BisectionWork: 0.1, Tries: 4, Starts: 1, Degree: 16, TrustCore: true, Sweeps: 3, PricedCycles: 2, JetBudget: refine.Budget{Credit: 1, Reward: 1},
		Jet: []refine.JetRound{{Temperature: 0.4, Patience: 2}},
	}
	Default = Preset{
		Growth: 32, Rounds: 1, Top: 2000, PerBlock: 60, Bisections: 2, BisectionWork: 0.5, Tries: 8, Starts: 1, Degree: 32, TrustCore: true, Sweeps: 8, PricedCycles: 4, JetBudget: refine.Budget{Credit: 3, Reward: 4}, FMBudget: refine.Budget{Credit: 0.3, Reward: 4},
		Jet: []refine.JetRound{{Temperature: 0.5, Patience: 5}},
		FM:  refine.FMEffort{Rounds: 3, Patience: 50, Seeds: 5, Alpha: 4, Heat: 0.75},
	}
	Strong = Preset{
		Growth: 16, Rounds: 2, Top: 2000, PerBlock: 60, Bisections: 4, BisectionWork: 1, Tries: 8, Starts: 3, Cycles: 1, Degree: 64, Sweeps: 16, PricedCycles: 8, JetBudget: refine.Budget{Credit: 10, Reward: 20}, FMBudget: refine.Budget{Credit: 1, Reward: 20},
		Jet: []refine.JetRound{{Temperature: 0.75, Patience: 8}, {Temperature: 0.3, Patience: 8}},
		FM:  refine.FMEffort{Rounds: 5, Patience: 100, Seeds: 5, Alpha: 8, Heat: 1},
	}
)

// Presets holds the presets by name. The empty name means the default.
var Presets = map[string]Preset{"": Default, "fast": Fast, "default": Default, "strong": Strong}
