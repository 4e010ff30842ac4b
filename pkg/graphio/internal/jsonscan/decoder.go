package jsonscan

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A Decoder walks down one JSON document, and holds one value of it at a time.
type Decoder struct {
	json  *json.Decoder
	limit *files.TokenLimit
	value json.RawMessage
}

// NewDecoder starts at the top of a document.
func NewDecoder(in io.Reader) *Decoder {
	limit := files.NewTokenLimit(in)
	d := &Decoder{json: json.NewDecoder(limit), limit: limit}
	d.json.UseNumber()
	return d
}

// Open reads the next token, and returns '{' or '[' if it opens a value. For a scalar it returns 0.
func (d *Decoder) Open() (json.Delim, error) {
	token, err := d.token()
	bracket, _ := token.(json.Delim)
	return bracket, err
}

func (d *Decoder) token() (json.Token, error) {
	d.limit.Reset()
	token, err := d.json.Token()
	return token, explain(err)
}

// More reports whether the open object or array has another member. If not, it closes it.
func (d *Decoder) More() (bool, error) {
	if d.json.More() {
		return true, nil
	}
	_, err := d.token()
	return false, err
}

// Key reads the name of the next member of an object.
func (d *Decoder) Key() (string, error) {
	token, err := d.token()
	key, _ := token.(string)
	return key, err
}

// Value reads a whole value, which is valid until the next.
func (d *Decoder) Value() ([]byte, error) {
	d.limit.Reset()
	err := d.json.Decode(&d.value)
	return d.value, explain(err)
}

// Skip passes over the rest of what Open has opened, whatever its size.
func (d *Decoder) Skip() error {
	for depth := 1; depth > 0; {
		bracket, err := d.Open()
		switch {
		case err != nil:
			return err
		case bracket == '{' || bracket == '[':
			depth++
		case bracket != 0:
			depth--
		}
		if depth > files.MaxDepth {
			return fmt.Errorf("the JSON nests deeper than the limit of %d; check the brackets", files.MaxDepth)
		}
	}
	return nil
}

// End refuses anything after the document.
func (d *Decoder) End() error {
	if _, err := d.json.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the JSON document; keep one in the file, or write a record on each line")
	}
	return nil
}

func explain(err error) error {
	_, broken := errors.AsType[*json.SyntaxError](err)
	if broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the JSON is broken (" + err.Error() + "); check that the file is whole")
	}
	return err
}
