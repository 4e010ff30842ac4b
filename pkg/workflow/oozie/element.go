package oozie

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/el"
)

// An element is a piece of a workflow file that remembers where it stands.
type element struct {
	name, namespace string
	attributes      map[string]string
	text            string
	children        []*element

	file string
	line int
}

func readXML(path string) (*element, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.New("%w; name a folder that 'sunder workflow export' wrote, or one like it", err)
	}
	decoder := xml.NewDecoder(bytes.NewReader(content))
	open := []*element{{}}
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(open[0].children) == 1 {
			return open[0].children[0], nil
		} else if err != nil {
			return nil, malformed(path, decoder, err)
		}
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			e := &element{name: token.Name.Local, namespace: token.Name.Space, attributes: map[string]string{}, file: path, line: line}
			for _, attribute := range token.Attr {
				if attribute.Name.Space == "" && attribute.Name.Local != "xmlns" {
					e.attributes[attribute.Name.Local] = attribute.Value
				}
			}
			parent.children, open = append(parent.children, e), append(open, e)
		case xml.EndElement:
			parent.text, open = strings.TrimSpace(parent.text), open[:len(open)-1]
		case xml.CharData:
			parent.text += string(token)
		}
	}
}

func malformed(path string, decoder *xml.Decoder, err error) error {
	line, _ := decoder.InputPos()
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	} else if errors.Is(err, io.EOF) {
		cause = "there must be one root element"
	}
	return fault.At(path, int64(line), "this is not well-formed XML: %s", cause)
}

func (e *element) fault(format string, args ...any) error {
	return fault.At(e.file, int64(e.line), format, args...)
}

// all is the children with a name. Like child, it takes a nil element for an empty one.
func (e *element) all(name string) []*element {
	var found []*element
	if e != nil {
		for _, child := range e.children {
			if child.name == name {
				found = append(found, child)
			}
		}
	}
	return found
}

// child is the first child with a name, or nil.
func (e *element) child(name string) *element {
	if found := e.all(name); found != nil {
		return found[0]
	}
	return nil
}

func (e *element) textOf(name string) string {
	if child := e.child(name); child != nil {
		return child.text
	}
	return ""
}

// walk visits the element and all within it, until visit fails.
func (e *element) walk(visit func(*element) error) error {
	if err := visit(e); err != nil {
		return err
	}
	for _, child := range e.children {
		if err := child.walk(visit); err != nil {
			return err
		}
	}
	return nil
}

// settings is the properties in a configuration, but for the empty ones, which Oozie drops.
func (e *element) settings() map[string]string {
	settings := map[string]string{}
	for _, property := range e.child("configuration").all("property") {
		if value := property.textOf("value"); value != "" {
			settings[property.textOf("name")] = value
		}
	}
	return settings
}

// filled is a copy of the element with every expression replaced by its value.
func (e *element) filled(scope el.Scope) (*element, error) {
	fill := func(source string) (string, error) {
		text, err := el.Parse(source)
		if err != nil {
			return "", err
		}
		return text.Evaluate(scope)
	}
	filled := *e
	filled.attributes, filled.children = map[string]string{}, make([]*element, len(e.children))
	var err error
	filled.text, err = fill(e.text)
	for name, value := range e.attributes {
		if err == nil {
			filled.attributes[name], err = fill(value)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", e.file, e.line, err)
	}
	for i, child := range e.children {
		if filled.children[i], err = child.filled(scope); err != nil {
			return nil, err
		}
	}
	return &filled, nil
}
