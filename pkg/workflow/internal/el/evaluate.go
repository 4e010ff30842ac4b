package el

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// A Scope gives names their meaning. A value is nil, a bool, an int64, a string
// or a map[string]any.
type Scope interface {
	Variable(name string) (any, error)
	Call(function string, arguments []any) (any, error)
}

// Evaluate fills in the text's expressions.
func (t Text) Evaluate(scope Scope) (string, error) {
	var result strings.Builder
	for _, e := range t {
		value, err := e.evaluate(scope)
		if err != nil {
			return "", err
		}
		result.WriteString(String(value))
	}
	return result.String(), nil
}

// String is a value as text, in which null is empty.
func String(value any) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(value)
}

func (e *Expression) evaluate(scope Scope) (any, error) {
	switch e.Kind {
	case Literal:
		return e.Value, nil
	case Variable:
		return scope.Variable(e.Name)
	}
	values := make([]any, len(e.Arguments))
	for i, argument := range e.Arguments {
		var err error
		if values[i], err = argument.evaluate(scope); err != nil {
			return nil, err
		}
		if e.Kind == Operator && (e.Name == "and" && !truth(values[i]) || e.Name == "or" && truth(values[i])) {
			return e.Name == "or", nil
		}
	}
	if e.Kind == Function {
		return scope.Call(e.Name, values)
	}
	return apply(e.Name, values[0], values[len(values)-1])
}

// apply is given the one operand of a unary operator twice.
func apply(operator string, left, right any) (any, error) {
	switch operator {
	case "and", "or":
		return truth(right), nil
	case "not":
		return !truth(left), nil
	case "empty":
		return String(left) == "", nil
	case "[":
		entries, _ := left.(map[string]any)
		return entries[String(right)], nil
	case "+", "-", "*":
		a, b, err := numbers(left, right)
		return map[string]int64{"+": a + b, "-": a - b, "*": a * b}[operator], err
	default:
		return compare(operator, left, right)
	}
}

// compare takes both sides for numbers if either is one, and else for text. Null
// equals only null, and is neither above nor below anything.
func compare(operator string, left, right any) (bool, error) {
	if (left == nil) != (right == nil) {
		return operator == "ne", nil
	}
	order := strings.Compare(String(left), String(right))
	_, leftIsNumber := left.(int64)
	if _, rightIsNumber := right.(int64); leftIsNumber || rightIsNumber {
		a, b, err := numbers(left, right)
		if err != nil {
			return false, err
		}
		order = cmp.Compare(a, b)
	}
	return map[string]bool{"eq": order == 0, "ne": order != 0, "lt": order < 0, "le": order <= 0, "gt": order > 0, "ge": order >= 0}[operator], nil
}

func truth(value any) bool { return strings.EqualFold(String(value), "true") }

func numbers(left, right any) (a, b int64, err error) {
	if a, err = number(left); err == nil {
		b, err = number(right)
	}
	return a, b, err
}

func number(value any) (int64, error) {
	n, err := strconv.ParseInt(cmp.Or(String(value), "0"), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number", String(value))
	}
	return n, nil
}
