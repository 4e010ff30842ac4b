// Package el reads the part of the JSP expression language that workflows need:
// text with ${...} in it, holding names, numbers, strings, calls, indexing,
// whole-number arithmetic, comparisons and logic.
package el

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Expression is a tree. Operators are calls of functions with their name, so
// a + b is "+" with two arguments, and m['key'] is "[" with two.
type Expression struct {
	Kind      Kind
	Name      string // of a variable, function or operator
	Value     any    // of a literal: nil, bool, int64 or string
	Arguments []*Expression
}

// Kind tells the nodes of an Expression apart.
type Kind int

// The kinds of node.
const (
	Literal Kind = iota
	Variable
	Function
	Operator
)

// A Text is literal pieces and expressions, to be joined.
type Text []*Expression

// Parse reads a text.
func Parse(source string) (Text, error) {
	var text Text
	for {
		before, rest, found := strings.Cut(source, "${")
		if before != "" {
			text = append(text, &Expression{Value: before})
		}
		if !found {
			return text, nil
		}
		p := &parser{rest: rest}
		p.advance()
		text = append(text, p.binary(0))
		if p.token != "}" {
			p.fail()
		}
		if p.err != nil {
			return nil, p.err
		}
		source = p.rest
	}
}

// levels lists the binary operators, the loosest first.
var levels = [][]string{{"or"}, {"and"}, {"eq", "ne"}, {"lt", "le", "gt", "ge"}, {"+", "-"}, {"*"}}

var (
	token    = regexp.MustCompile(`^\s*([A-Za-z_]\w*(?::[A-Za-z_]\w*)?|\d+|'[^'\\]*'|"[^"\\]*"|[=!<>]=|&&|\|\||\S)`)
	name     = regexp.MustCompile(`^[A-Za-z_]`)
	synonyms = map[string]string{"||": "or", "&&": "and", "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "!": "not"}
	words    = map[string]any{"true": true, "false": false, "null": nil}
)

// A parser keeps its first error, after which it sees no more tokens.
type parser struct {
	token, rest string
	err         error
}

func (p *parser) advance() {
	p.token = ""
	if match := token.FindStringSubmatch(p.rest); match != nil && p.err == nil {
		p.token, p.rest = match[1], p.rest[len(match[0]):]
		if word, found := synonyms[p.token]; found {
			p.token = word
		}
	}
}

func (p *parser) fail() {
	switch {
	case p.err != nil:
	case p.token == "":
		p.err = errors.New("an expression lacks its closing }")
	default:
		p.err = fmt.Errorf("%q is not understood at this place of an expression", p.token)
	}
	p.token = ""
}

func (p *parser) accept(token string) bool {
	found := p.token == token
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail()
	}
}

func operator(name string, arguments ...*Expression) *Expression {
	return &Expression{Kind: Operator, Name: name, Arguments: arguments}
}

func (p *parser) binary(level int) *Expression {
	if level == len(levels) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for slices.Contains(levels[level], p.token) {
		name := p.token
		p.advance()
		left = operator(name, left, p.binary(level+1))
	}
	return left
}

func (p *parser) unary() *Expression {
	switch {
	case p.accept("not"):
		return operator("not", p.unary())
	case p.accept("empty"):
		return operator("empty", p.unary())
	case p.accept("-"):
		return operator("-", &Expression{Value: int64(0)}, p.unary())
	}
	e := p.primary()
	for p.accept("[") {
		e = operator("[", e, p.binary(0))
		p.expect("]")
	}
	return e
}

func (p *parser) primary() *Expression {
	if p.accept("(") {
		defer p.expect(")")
		return p.binary(0)
	}
	e := &Expression{}
	word, isWord := words[p.token]
	switch number, err := strconv.ParseInt(p.token, 10, 64); {
	case isWord:
		e.Value = word
	case err == nil:
		e.Value = number
	case len(p.token) > 1 && (p.token[0] == '\'' || p.token[0] == '"'):
		e.Value = p.token[1 : len(p.token)-1]
	case name.MatchString(p.token):
		e.Kind, e.Name = Variable, p.token
	default:
		p.fail()
	}
	p.advance()
	if e.Kind == Variable && p.accept("(") {
		for e.Kind = Function; p.err == nil && !p.accept(")"); {
			if len(e.Arguments) > 0 {
				p.expect(",")
			}
			e.Arguments = append(e.Arguments, p.binary(0))
		}
	}
	return e
}

// Walk visits every node of the text, until visit fails.
func (t Text) Walk(visit func(*Expression) error) error {
	for _, e := range t {
		if err := visit(e); err != nil {
			return err
		}
		if err := Text(e.Arguments).Walk(visit); err != nil {
			return err
		}
	}
	return nil
}
