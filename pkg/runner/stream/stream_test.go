package stream

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestReducerOfIsHadoopsHash(t *testing.T) {
	const all = 1 << 31
	for key, want := range map[string][2]int{"42": {2623, 1662}, "4294967295": {1835750894, all - 662265043}, "é": {all - 1017, all - 1978}} {
		if got := [2]int{ReducerOf([]byte(key), 1, all), ReducerOf([]byte(key), 2, all)}; got != want {
			t.Errorf("%q: got %v, want %v", key, got, want)
		}
	}
}

func TestRouterDealsBucketsInTurnAndInOrder(t *testing.T) {
	for _, reducers := range []int{1, 2, 31, 64, 961} {
		for keyFields := 1; keyFields <= 2; keyFields++ {
			router := NewRouter(keyFields, reducers)
			for bucket := range 200 {
				if got := ReducerOf(router.Key(bucket), keyFields, reducers); got != bucket%reducers {
					t.Fatalf("bucket %d goes to reducer %d of %d", bucket, got, reducers)
				}
				if bytes.Compare(router.Key(bucket), router.Key(bucket+1)) >= 0 {
					t.Fatalf("bucket %d sorts after the next", bucket)
				}
			}
		}
	}
}

func TestAnyTextAndNumberSurviveALine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOf(rapid.SampledFrom([]byte("a\\\t\n\r\xeftnrb \x00"))).Draw(t, "text")
		number := rapid.Int64Min(-1<<63+1).Draw(t, "number")
		var line bytes.Buffer
		out := NewWriter(&line)
		out.Escaped(text).Tab().Int(number).Space().Key(42).End()
		if err := out.Flush(); err != nil {
			t.Fatal(err)
		}
		in := NewReader(&line)
		if !in.Next() || !bytes.Equal(Unescape(in.Field()), text) || in.Int() != number || in.Int() != 42 || in.More() || in.Next() {
			t.Fatalf("misread %q: %v", in.Line(), in.Err())
		}
	})
}

func sum(t *Task) error {
	total := t.Int("start", 0)
	for t.In.Next() {
		for t.In.More() {
			total += t.In.Int()
		}
		t.Count("lines", 1)
	}
	t.Out.Int(total).End()
	return nil
}

func TestRunReadsSettingsAndLongLines(t *testing.T) {
	var out bytes.Buffer
	env := map[string]string{"sunder_start": "5"}
	input := strings.Repeat("1 ", 100_000) + "\r\n\n2\t"
	counters, err := Run(sum, strings.NewReader(input), &out, func(name string) string { return env[name] })
	if err != nil || out.String() != "100007\n" || counters["lines"] != 2 {
		t.Errorf("got %q, %v, %v", out.String(), counters, err)
	}
}

func TestAMalformedLineFailsTheTaskAndIsQuoted(t *testing.T) {
	_, err := Run(sum, strings.NewReader("1\n2\tx\n"), &bytes.Buffer{}, func(string) string { return "" })
	if want := `malformed line "2\tx": expected a whole number at byte 3`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestHelpIsTheOpeningComment(t *testing.T) {
	if got := Help("// A stage.\n//\n//\tin: 1\npackage main\n// no\n"); got != "A stage.\n\n\tin: 1\n" {
		t.Errorf("got %q", got)
	}
}
