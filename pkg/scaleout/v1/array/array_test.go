package array

import (
	"bufio"
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func encode(largest int64, rows ...[]int64) []byte {
	var file bytes.Buffer
	out := bufio.NewWriter(&file)
	w := NewWriter(out, len(rows[0]), largest)
	for _, row := range rows {
		w.Add(row...)
	}
	_ = out.Flush()
	return file.Bytes()
}

func TestVersion1IsStable(t *testing.T) {
	want := "SUNDARR1\x02\x00\x00\x00\x02\x00\x00\x00" + "\x00\x00\x00\x01" + "\x01\x00\x08\x00"
	if got := encode(255, []int64{-1, 255}, []int64{0, 7}); string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryWindowSizeGivesTheSameValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		largest := rapid.SampledFrom([]int64{40, 1000, 1 << 40, math.MaxInt64}).Draw(t, "largest")
		keys := rapid.SliceOfNDistinct(rapid.Int64Range(0, largest), 1, 40, rapid.ID).Draw(t, "keys")
		slices.Sort(keys)
		var rows [][]int64
		for _, key := range keys {
			rows = append(rows, []int64{key, key/2 - 1})
		}
		f := New("test", bytes.NewReader(encode(largest, rows...)), rapid.Int64Range(1, 700).Draw(t, "memory"))
		asked := rapid.SliceOf(rapid.Int64Range(0, int64(len(keys)-1))).Draw(t, "rows")
		for i, value := range f.Gather(nil, asked, 1) {
			if want := rows[asked[i]][1]; value != want || f.At(asked[i], 1) != want {
				t.Fatalf("row %d: got %d, want %d", asked[i], value, want)
			}
		}
		sought := append(rapid.SliceOf(rapid.Int64Range(0, largest)).Draw(t, "sought"), keys...)
		for i, row := range f.Find(nil, sought) {
			if want := slices.Index(keys, sought[i]); row != int64(want) {
				t.Fatalf("key %d: got row %d, want %d", sought[i], row, want)
			}
		}
		if f.Err() != nil {
			t.Fatal(f.Err())
		}
	})
}

func TestDamageAndMissingRowsAreErrors(t *testing.T) {
	whole := encode(1000, []int64{5}, []int64{6})
	for _, damaged := range [][]byte{whole[:5], whole[:len(whole)-1], append([]byte("X"), whole[1:]...)} {
		if New("test", bytes.NewReader(damaged), 100).Err() == nil {
			t.Errorf("%q was accepted", damaged)
		}
	}
	f := New("test", bytes.NewReader(whole), 100)
	if f.Gather(nil, []int64{0, 2}, 0); f.Err() == nil {
		t.Error("row 2 of 2 was accepted")
	}
}
