package pipes

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
)

const pipeBuffer = 64 << 10

// lineFeeds reads text as Hadoop does: LF, CRLF, a lone CR and the end of the
// input all end a line. It gives each line with a plain LF.
type lineFeeds struct {
	in      io.Reader
	afterCR bool
	midLine bool
	ended   bool
}

func (r *lineFeeds) Read(text []byte) (int, error) {
	if r.ended {
		if !r.midLine {
			return 0, io.EOF
		}
		r.midLine = false
		return copy(text, "\n"), nil
	}
	n, err := r.in.Read(text)
	if r.afterCR || bytes.IndexByte(text[:n], '\r') >= 0 {
		n = r.replaceCRs(text[:n])
	}
	if n > 0 {
		r.midLine = text[n-1] != '\n'
	}
	if r.ended = errors.Is(err, io.EOF); r.ended {
		err = nil
	}
	return n, err
}

func (r *lineFeeds) replaceCRs(text []byte) int {
	n := 0
	for _, c := range text {
		secondHalf := r.afterCR && c == '\n'
		if r.afterCR = c == '\r'; r.afterCR {
			c = '\n'
		}
		if !secondHalf {
			text[n] = c
			n++
		}
	}
	return n
}

// eachLine calls visit with each line of in, without its end.
func eachLine(in io.Reader, visit func(line []byte) error) error {
	lines := bufio.NewScanner(&lineFeeds{in: in})
	lines.Buffer(make([]byte, pipeBuffer), math.MaxInt32)
	for lines.Scan() {
		if err := visit(lines.Bytes()); err != nil {
			return err
		}
	}
	return lines.Err()
}

// keyLength is the place of the tab after the key, or the length of a line that
// has too few tabs and so is all key.
func keyLength(line []byte, keyFields int) int {
	end := -1
	for range keyFields {
		tab := bytes.IndexByte(line[end+1:], '\t')
		if tab < 0 {
			return len(line)
		}
		end += 1 + tab
	}
	return end
}
