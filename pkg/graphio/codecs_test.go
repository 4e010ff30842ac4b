package graphio_test

import (
	"bytes"
	"compress/zlib"
	"io"
	"testing"

	"github.com/klauspost/compress/snappy"
	"github.com/pierrec/lz4/v4"
)

func compressedBy[W io.WriteCloser](pack func(io.Writer) W, text string) string {
	var out bytes.Buffer
	w := pack(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestHadoopsCodecs(t *testing.T) {
	const edges, want = "1 2\n2 3\n", "1-2 2-3"
	// Each chunk is a run of literals: after their count for snappy, and after a token for lz4.
	for name, whole := range map[string]string{
		"snappy":  "\x00\x00\x00\x04" + "\x00\x00\x00\x03\x01\x001" + "\x00\x00\x00\x05\x03\x08 2\n" + "\x00\x00\x00\x04" + "\x00\x00\x00\x06\x04\x0c2 3\n",
		"lz4":     "\x00\x00\x00\x08" + "\x00\x00\x00\x06\x501 2\n2" + "\x00\x00\x00\x04\x30 3\n",
		"deflate": compressedBy(zlib.NewWriter, "1 2\n") + compressedBy(zlib.NewWriter, "2 3\n"),
	} {
		cases := []readCase{
			{name: "whole", text: whole, want: want, says: name},
			{name: "not packed", text: edges, want: want},
		}
		for lost := 1; lost < 9; lost++ {
			cases = append(cases, readCase{name: "cut", text: whole[:len(whole)-lost], want: "!the " + name + " data is cut short"})
		}
		runCases(t, "part-00000."+name, cases)
	}
	framed := compressedBy(lz4.NewWriter, edges)
	runCases(t, "g.snappy", []readCase{
		{name: "an empty part", text: "\x00\x00\x00\x00", want: "!the input is empty"},
		{name: "a huge chunk", text: "\x00\x00\x00\x04\xff\xff\xff\xff", want: "!corrupt"},
		{name: "more than its block", text: "\x00\x00\x00\x02\x00\x00\x00\x06\x04\x0c2 3\n", want: "!corrupt"},
		{name: "snappy's own frames", text: compressedBy(snappy.NewBufferedWriter, edges), want: want, says: "snappy"},
		{name: "lz4's own frames", text: framed, want: want, says: "lz4"},
		{name: "those without their end", text: framed[:len(framed)-8], want: "!cut short"},
	})
}
