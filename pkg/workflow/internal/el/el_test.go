package el

import (
	"strings"
	"testing"
)

type testScope struct{}

func (testScope) Variable(name string) (any, error) {
	return map[string]any{"nine": "9", "word": "x", "map": map[string]any{"in": map[string]any{"n": int64(3)}}}[name], nil
}

func (testScope) Call(function string, arguments []any) (any, error) {
	return function + ":" + String(arguments[len(arguments)-1]), nil
}

func evaluate(source string) (string, error) {
	text, err := Parse(source)
	if err != nil {
		return "", err
	}
	return text.Evaluate(testScope{})
}

func TestValues(t *testing.T) {
	for source, want := range map[string]string{
		"a $b {c} ${word}${ nine }.":         "a $b {c} x9.",
		"${nine + 2 * 3 - -1}":               "16",
		"${(nine + 1) * 2}":                  "20",
		"${nine lt 10} ${nine lt '10'}":      "true false",
		"${map['in'][\"n\"] >= 3}":           "true",
		"[${map['no']['n']}]":                "[]",
		"${map['no'] gt 0}${map['no'] le 0}": "falsefalse",
		"${null eq 0} ${null == null}":       "false true",
		"${not empty word and empty ''}":     "true",
		"${true || word + 1}":                "true",
		"${ns:f(1, '}')}":                    "ns:f:}",
	} {
		if got, err := evaluate(source); got != want || err != nil {
			t.Errorf("%s gave %q and %v, want %q", source, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"${a":          "closing }",
		"${}":          `"}" is not understood`,
		"${a ? b : c}": `"?" is not understood`,
		"${f(1 2)}":    `"2" is not understood`,
		"${f(":         "closing }",
		"${'open}":     `"'" is not understood`,
		"${word + 1}":  `"x" is not a whole number`,
	} {
		if _, err := evaluate(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", source, err, want)
		}
	}
}
