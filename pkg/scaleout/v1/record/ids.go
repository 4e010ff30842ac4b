package record

import (
	"encoding/json"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// An ID is a line of the dictionary: "key<TAB>degree", and a third field with
// the id itself if that is a text. The degree counts repeated edges too.
type ID struct {
	Key, Degree int64
	Text        []byte // escaped
}

// Write writes the id's line.
func (id ID) Write(out *stream.Writer) {
	if out.Int(id.Key).Tab().Int(id.Degree); len(id.Text) > 0 {
		out.Tab().Bytes(id.Text)
	}
	out.End()
}

// ReadID reads an id's line.
func ReadID(in *stream.Reader) ID {
	return ID{Key: in.Natural(), Degree: in.Natural(), Text: in.Field()}
}

// PrecisionMark opens the dictionary's other kind of line, which tells what
// weights one mapper saw: "~<TAB>" and a lines.Precision as JSON. It sorts last.
const PrecisionMark = '~'

// WritePrecision writes such a line.
func WritePrecision(out *stream.Writer, precision lines.Precision) {
	encoded, _ := json.Marshal(precision) // weights are finite
	out.Mark(PrecisionMark).Tab().Bytes(encoded).End()
}

// ReadPrecision reads such a line, if the current line is one.
func ReadPrecision(in *stream.Reader) (precision lines.Precision, found bool) {
	if !in.Skip(PrecisionMark) {
		return precision, false
	}
	if json.Unmarshal(in.Rest(), &precision) != nil {
		in.Fail("the weights' precision as JSON")
	}
	return precision, true
}

// KeysPerBlock is how many consecutive keys share a place in the shuffle, and so
// the most ids that the dictionary's reducer holds.
const KeysPerBlock = 1 << 16
