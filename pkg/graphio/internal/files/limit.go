package files

import (
	"fmt"
	"io"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
)

// MaxDepth is how deep the lists of GML and JSON, or the elements of XML, may nest.
const MaxDepth = 1000

var errLongToken = fmt.Errorf("a tag, record or text is longer than the limit of %s; check that this is a graph file", bytesize.Format(MaxRow))

// A TokenLimit stops the decoders of XML and JSON, which would hold a token of any size.
type TokenLimit struct {
	in   io.Reader
	left int
}

// NewTokenLimit lets a decoder read MaxRow bytes between calls of Reset.
func NewTokenLimit(in io.Reader) *TokenLimit { return &TokenLimit{in, MaxRow} }

// Reset starts the count for the next token.
func (l *TokenLimit) Reset() { l.left = MaxRow }

func (l *TokenLimit) Read(buffer []byte) (int, error) {
	if l.left <= 0 {
		return 0, errLongToken
	}
	n, err := l.in.Read(buffer[:min(len(buffer), l.left)])
	l.left -= n
	return n, err
}
