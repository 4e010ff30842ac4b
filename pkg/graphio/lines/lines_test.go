package lines_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

func TestWeightInAnySpelling(t *testing.T) {
	const refused = -1
	for _, c := range []struct {
		text    string
		decimal byte
		want    float64
	}{
		{"12", 0, 12}, {" +1.5e2 ", 0, 150}, {",5", 0, 0.5}, {"0,125", 0, 0.125}, {"1.234", 0, 1.234}, {"1.234", ',', 1234},
		{"1,234", '.', 1234}, {"1,234", ',', 1.234}, {"1,234.5", 0, 1234.5}, {"1.234.567", 0, 1234567}, {"1234,567", 0, 1234.567},
		{"1,234", 0, refused}, {"1.2.3", 0, refused}, {"1,23.4", 0, refused}, {"", 0, refused}, {"inf", 0, refused}, {"0x10", 0, refused},
		{"1_0", 0, refused}, {"1e999", 0, refused}, {"-0.1", 0, refused}, {"9007199254740993", 0, refused},
	} {
		if got, err := lines.Weight([]byte(c.text), c.decimal); (err != nil) != (c.want == refused) || err == nil && got != c.want {
			t.Errorf("%q with %q: got %v, %v; want %v", c.text, c.decimal, got, err, c.want)
		}
	}
}

func TestPrecisionKeepsWhatFits(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		want    int
	}{{[]float64{3, 0}, 0}, {[]float64{0.1, 2.125}, 3}, {[]float64{1e-12}, 12}, {[]float64{1.0 / 3, 1000}, 12}, {[]float64{0.5, 1 << 52}, 0}} {
		var p lines.Precision
		for _, weight := range c.weights {
			p.Observe(weight)
		}
		if got := p.Decimals(); got != c.want {
			t.Errorf("%v: got %d decimals, want %d", c.weights, got, c.want)
		}
	}
}

func TestPrecisionIgnoresOrderAndSplits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		weights := rapid.SliceOf(rapid.Float64Range(0, 1e9)).Draw(t, "weights")
		var whole lines.Precision
		var halves [2]lines.Precision
		for i, weight := range rapid.Permutation(weights).Draw(t, "shuffled") {
			whole.Observe(weights[i])
			halves[i%2].Observe(weight)
		}
		if halves[1].Merge(halves[0]); halves[1] != whole {
			t.Fatalf("got %+v, want %+v", halves[1], whole)
		}
	})
}

var quoted = lines.Dialect{Syntax: lines.Syntax{Separator: ';'}, Preamble: [][]byte{[]byte("\xe9;b;c")}, Columns: []int{0, 1, 2}, Decimal: ','}

func TestDialectSurvivesJSON(t *testing.T) {
	text, _ := json.Marshal(quoted)
	var again lines.Dialect
	if err := json.Unmarshal(text, &again); err != nil || !reflect.DeepEqual(again, quoted) {
		t.Errorf("%s gives %+v, %v", text, again, err)
	}
}

func TestParserDoesNotAllocate(t *testing.T) {
	parser, line := lines.NewParser(quoted), []byte("\"a \"\"b\"\"\";\xe9;0,5")
	allocations := testing.AllocsPerRun(10, func() {
		if records, err := parser.Parse(line); err != nil || string(records[0].From) != `a "b"` || string(records[0].To) != "é" || records[0].Weight != 0.5 {
			t.Fatalf("got %+v, %v", records, err)
		}
	})
	if allocations > 0 {
		t.Errorf("a line takes %v allocations", allocations)
	}
}
