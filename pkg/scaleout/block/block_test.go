package block

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

func written(fill func(*Outbox)) []byte {
	var text bytes.Buffer
	lines := stream.NewWriter(&text)
	out := NewOutbox(lines, 3)
	fill(out)
	out.Close()
	_ = lines.Flush()
	return text.Bytes()
}

func TestALineByHand(t *testing.T) {
	got := written(func(out *Outbox) {
		out.SetSender(17)
		// The keys step by +5 and -2, which are 10 and 3. 200 is 72 + 128.
		out.Table("parts").Row(2).Key(5).Int(200).Text([]byte("a\tb"))
		out.Table("parts").Row(2).Key(3)
	})
	if want := "3-parts\t2\t00001100000000\t*\xc8!a\\tb\t#\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

type row struct {
	key, natural, signed int64
	text                 string
}

func TestRowsComeBackAndHoldNoLineBreak(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.Custom(func(t *rapid.T) row {
			natural := rapid.Int64Min(0)
			return row{natural.Draw(t, "key"), natural.Draw(t, "natural"), rapid.Int64().Draw(t, "signed"), string(rapid.SliceOf(rapid.Byte()).Draw(t, "text"))}
		})).Draw(t, "rows")
		// Enough copies fill several blocks.
		rows = slices.Repeat(rows, rapid.SampledFrom([]int{1, 300}).Draw(t, "copies"))
		list := slices.Repeat(rapid.SliceOf(rapid.Int64Range(math.MinInt64/2, math.MaxInt64/2)).Draw(t, "list"), 700)
		text := written(func(out *Outbox) {
			for _, r := range rows {
				out.Table("rows").Row(1).Key(r.key).Int(r.natural).Signed(r.signed).Text([]byte(r.text))
			}
			WriteList(out.Table("list"), 0, list)
		})
		read := func(table string) *Reader {
			return ReadTagged(stream.NewReader(bytes.NewReader(text)), Tag(3, table), new(int), func(err error) {
				if err != nil {
					t.Fatal(err)
				}
			})
		}
		var got []row
		for in := read("rows"); in.Next(); {
			got = append(got, row{in.Key(), in.Int(), in.Signed(), string(in.Text())})
		}
		if !slices.Equal(got, rows) || !slices.Equal(ReadList[int64](read("list")), list) || bytes.ContainsRune(text, '\r') {
			t.Fatal("the rows differ, or Hadoop would break a line")
		}
	})
}

func TestABlockThatIsCutShortIsAnError(t *testing.T) {
	for name, take := range map[string]func(*Reader){
		"number": func(r *Reader) { r.Int(); r.Int() },
		"text":   func(r *Reader) { r.Text() },
		"list":   func(r *Reader) { ReadList[int32](r) },
	} {
		var got error
		if take(ReadBlock([]byte("#\xc8"), func(err error) { got = err })); !errors.Is(got, errShortRow) {
			t.Errorf("a %s gave the error %v", name, got)
		}
	}
}

func TestAnInboxGivesTheSameRowsFromMemoryAndFromDisk(t *testing.T) {
	router := stream.NewRouter(1, 2)
	lines := strings.SplitAfter(string(written(func(out *Outbox) {
		for _, sender := range []int{16, 9} {
			out.SetSender(sender)
			for to := range 2 {
				out.Routed("a", router).Row(to).Int(int64(100*to + sender))
			}
		}
		out.Routed("b", router).Row(1).Int(7)
	})), "\n")
	slices.Sort(lines)
	for _, memory := range []int64{0, 1 << 20} {
		var got string
		err := EachInbox(stream.NewReader(strings.NewReader(strings.Join(lines, ""))), memory, func(in *Inbox) error {
			for _, table := range []string{"b", "a", "a"} {
				for rows := in.Table(table); rows.Next(); {
					got += fmt.Sprintf("%d%s%d ", in.Range, table, rows.Int())
				}
			}
			return nil
		})
		if want := "0a9 0a16 0a9 0a16 1b7 1a109 1a116 1a109 1a116 "; got != want || err != nil {
			t.Errorf("with %d bytes: got %q and %v, want %q", memory, got, err, want)
		}
	}
}

func TestShortReportsAreReadFromTheTailAlone(t *testing.T) {
	long := slices.Repeat([]int64{1 << 40, 0}, 5000)
	text := written(func(out *Outbox) {
		WriteList(out.Report("short"), 0, []int64{4, 2})
		WriteList(out.Report("long"), 0, long)
		WriteList(out.Table("data"), 0, long)
	})
	reports, err := ReadReports(bytes.NewReader(text), int64(len(text)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string][]int64{"short": {4, 2}, "long": long, "data": nil} {
		var got []int64
		opened := false
		rows, err := reports.Table(name, func() (io.ReaderAt, error) { opened = true; return bytes.NewReader(text), nil }, func(error) {})
		if err == nil && rows.Next() {
			got = ReadList[int64](rows)
		}
		if !slices.Equal(got, want) || opened != (name == "long") {
			t.Errorf("%s: got %d values and %v; the file was opened: %v", name, len(got), err, opened)
		}
	}
}
