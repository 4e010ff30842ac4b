package columnar

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// The library knows only the newer of Parquet's two LZ4 codecs, and on a damaged
// page of that one it doubles its buffer without end. So we unpack LZ4 pages here.

func isLZ4(chunk format.ColumnChunk) bool {
	return chunk.MetaData.Codec == format.Lz4 || chunk.MetaData.Codec == format.Lz4Raw
}

// uncompressedTwin opens a footer like the file's that says that no chunk is
// compressed. The library then decodes the pages that an lz4Pages gives it.
func uncompressedTwin(file *parquet.File) (*parquet.File, error) {
	twin := format.FileMetaData{Version: 1, Schema: file.Metadata().Schema, NumRows: file.NumRows()}
	for _, group := range file.Metadata().RowGroups {
		group.Columns = slices.Clone(group.Columns)
		for i := range group.Columns {
			chunk := &group.Columns[i].MetaData
			chunk.Codec, chunk.DictionaryPageOffset, chunk.DataPageOffset, chunk.TotalCompressedSize = format.Uncompressed, 0, 0, math.MaxInt64
		}
		twin.RowGroups = append(twin.RowGroups, group)
	}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &twin)
	if err != nil {
		return nil, err
	}
	content := slices.Concat([]byte("PAR1"), footer, binary.LittleEndian.AppendUint32(nil, uint32(len(footer))), []byte("PAR1"))
	return parquet.OpenFile(bytes.NewReader(content), int64(len(content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
}

// lz4Pages gives the pages of one column chunk unpacked, from first to last.
type lz4Pages struct {
	in     *bufio.Reader
	packed bytes.Buffer
	unread []byte
	offset int64
}

func newLZ4Pages(file *parquet.File, chunk format.ColumnMetaData) *lz4Pages {
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset > 0 {
		start = chunk.DictionaryPageOffset
	}
	return &lz4Pages{in: bufio.NewReader(io.NewSectionReader(file, start, chunk.TotalCompressedSize))}
}

func (r *lz4Pages) ReadAt(buffer []byte, offset int64) (n int, err error) {
	if offset != r.offset {
		return 0, errors.New("the LZ4 pages are out of order")
	}
	for n < len(buffer) && err == nil {
		if len(r.unread) == 0 {
			r.unread, err = r.nextPage()
		}
		copied := copy(buffer[n:], r.unread)
		r.unread, n = r.unread[copied:], n+copied
	}
	r.offset += int64(n)
	return n, err
}

func (r *lz4Pages) nextPage() ([]byte, error) {
	var header format.PageHeader
	if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(r.in)).Decode(&header); err != nil {
		return nil, err
	}
	r.packed.Reset()
	if _, err := io.CopyN(&r.packed, r.in, int64(header.CompressedPageSize)); err != nil {
		return nil, err
	}
	packed, size, plain := r.packed.Bytes(), int(header.UncompressedPageSize), 0
	if v2 := header.DataPageHeaderV2.V; header.Type == format.DataPageV2 { // its levels are never compressed
		if plain = int(v2.RepetitionLevelsByteLength + v2.DefinitionLevelsByteLength); v2.IsCompressed.Valid && !v2.IsCompressed.V {
			plain = len(packed)
		}
	}
	if size > 256*len(packed) || header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(packed) { // LZ4 packs at most 255 to 1
		return nil, errors.New("an LZ4 page has the wrong size or checksum")
	}
	header.CompressedPageSize, header.CRC = header.UncompressedPageSize, 0
	page, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
	if err != nil {
		return nil, err
	}
	page = append(page, make([]byte, size)...)
	data := page[len(page)-size:]
	if err := unpackLZ4(data[copy(data, packed[:plain]):], packed[plain:]); err != nil {
		return nil, err
	}
	return page, nil
}

// unpackLZ4 fills data from Hadoop's frames, each with its two sizes in front, or from one bare block.
func unpackLZ4(data, packed []byte) error {
	out, in := data, packed
	for len(in) >= 8 {
		size, packedSize := int(binary.BigEndian.Uint32(in)), int(binary.BigEndian.Uint32(in[4:]))
		if size > len(out) || packedSize > len(in)-8 {
			break
		}
		if n, err := lz4.UncompressBlock(in[8:8+packedSize], out[:size]); err != nil || n != size {
			break
		}
		out, in = out[size:], in[8+packedSize:]
	}
	if len(out) == 0 {
		return nil
	}
	n, err := lz4.UncompressBlock(packed, data)
	if err == nil && n != len(data) {
		err = errors.New("an LZ4 page has the wrong size")
	}
	return err
}
