package source

import (
	"errors"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// The values of a matrix are weights only if all of them can be. One that is
// negative or vast leaves just the pattern of the entries.

// usePattern gives up the weights.
func (s *Source) usePattern() {
	s.weighted = false
	s.note("some values are negative or too large for weights, so each entry counts as an edge of weight 1")
}

// value reads the value of an entry as a weight.
func (s *Source) value(word []byte) (float64, error) {
	weight, err := lines.Weight(word, '.')
	if _, outOfRange := errors.AsType[lines.RangeError](err); outOfRange && !s.options.Weighted && (s.mayDropWeights || s.records == 0) {
		s.usePattern()
		return 1, nil
	}
	return weight, err
}

var errSettled = errors.New("the values are no weights")

// checkValues reads a file ahead, for a caller that cannot take weights back. Other faults wait for the reading itself.
func (s *Source) checkValues(file *inputFile) {
	if !s.format.hasValues || !s.weighted || s.options.Weighted || s.mayDropWeights || file.Piped {
		return
	}
	stream, err := files.Open(s.ctx, file.File)
	if err != nil {
		return
	}
	defer stream.Close()
	ahead := *s
	ahead.ctx, ahead.notes, ahead.mayDropWeights = progress.Watched(s.ctx, nil), nil, true
	_ = s.format.read(&ahead, file, stream, func(Record) error {
		if !ahead.weighted {
			return errSettled
		}
		return nil
	})
	if !ahead.weighted {
		s.usePattern()
	}
}
