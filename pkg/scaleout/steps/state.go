package steps

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
)

// stateVersion is that of State and of the files that it names.
const stateVersion = 1

// State is what one driver step leaves for the next. Whatever grows with the
// graph is in the files that it names, and those are kept while it names them.
type State struct {
	Version int
	Request

	// What reading found. The mappers read InputFiles, under Format.
	InputFiles  []string
	Format      intake.Format
	Description source.Description
	Repairs     graph.Repairs
	Decimals    int
	// Keys is the array of each vertex's ident key, and Texts the file of those
	// ids that are texts, one a line in the same order.
	Keys, Texts string
	// Left counts the vertices of the left side, which come first. In a one-sided
	// graph that is all.
	Left int64
	// Totals holds the sum of each column of a level's Weights.
	Totals []int64

	// Levels starts with the input and ends with the level being worked on.
	Levels []Level
	Limits balance.Loads
	// Parts is the array of the parts of the last level's vertices, and Previous
	// that of the input's vertices in Request.From.
	Parts, Previous string
	// Returning counts the vertices that have a Previous part. Moved counts those
	// that have left it, and may reach MaxMoves.
	Returning, Moved, MaxMoves int64

	Fallback *Fallback `json:",omitempty"`

	// Held names further files to keep, and Own is for a plan's own variables.
	Held map[string]string          `json:",omitempty"`
	Own  map[string]json.RawMessage `json:",omitempty"`

	// For the summary.
	Quality               *measure.Quality
	Figures               map[string]any `json:",omitempty"`
	ReadAt, PartitionedAt time.Time
}

// A Fallback is a measured partition of level 0 that meets every constraint.
type Fallback struct {
	Parts   string
	Quality measure.Quality
}

// A Level is the input graph or one contracted from it.
type Level struct {
	Vertices, Edges, Arcs int64
	Weighted              bool
	// Graph is the folder of adjacency lines. Within a file, vertices rise.
	Graph string
	// Weights is the array of the vertices' weights. Its last column is the sum of
	// the input's degrees; that counts repeated edges too, until ExactDegrees.
	Weights string
	// Clusters is the array of each vertex's number on the next level, and
	// ClusterWeights that level's Weights, while clustering is under way.
	Clusters, ClusterWeights string
}

// ParseState reads the state that a step left.
func ParseState(encoded json.RawMessage) (State, error) {
	state := State{Held: map[string]string{}, Own: map[string]json.RawMessage{}, Figures: map[string]any{}}
	if err := json.Unmarshal(encoded, &state); err != nil {
		return State{}, fmt.Errorf("reading the run's state: %w", err)
	}
	if state.Version != stateVersion {
		return State{}, fmt.Errorf("the run's state has version %d, and this Sunder knows %d; resume with the release that began it", state.Version, stateVersion)
	}
	return state, nil
}

// Level is the level being worked on.
func (s *State) Level() *Level { return &s.Levels[len(s.Levels)-1] }

// Depth is the number of that level; the input's is 0.
func (s *State) Depth() int { return len(s.Levels) - 1 }

// DegreeColumn is the last column of a level's Weights.
func (s *State) DegreeColumn() int { return len(s.Totals) - 1 }

func (s *State) files() []string {
	files := append(slices.Sorted(maps.Values(s.Held)), s.Keys, s.Texts, s.Parts, s.Previous)
	if s.Fallback != nil {
		files = append(files, s.Fallback.Parts)
	}
	for _, level := range s.Levels {
		files = append(files, level.Graph, level.Weights, level.Clusters, level.ClusterWeights)
	}
	return slices.DeleteFunc(files, func(path string) bool { return path == "" })
}
