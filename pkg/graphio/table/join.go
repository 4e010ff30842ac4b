package table

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// Join writes the rows of several files as one. A Writer must have written each,
// uncompressed, in that format and with those columns. Only NumPy's arrays are decoded.
func Join(ctx context.Context, out io.Writer, format Format, columns []Column, paths []string) error {
	if format == NPY || format == NPZ {
		return joinArrays(ctx, out, format, columns, paths)
	}
	if format == Parquet {
		joined := newParquet(out, columns).file
		if err := eachFile(ctx, paths, func(file storage.File, listed files.File) error { return copyRowGroups(joined, file, listed.Size) }); err != nil {
			return err
		}
		return joined.Close()
	}
	// In the other formats a file is the table of no rows, and then its rows.
	var header bytes.Buffer
	empty, err := NewWriter(ctx, &header, format, columns...)
	if err == nil {
		err = empty.Close()
	}
	if err == nil {
		_, err = out.Write(header.Bytes())
	}
	if err != nil {
		return err
	}
	start := make([]byte, header.Len())
	return eachFile(ctx, paths, func(file storage.File, _ files.File) error {
		if _, err := io.ReadFull(file, start); err != nil {
			return err
		}
		if !bytes.Equal(start, header.Bytes()) {
			return fmt.Errorf("it does not start with the %s header of these columns", format)
		}
		_, err := io.Copy(out, file)
		return err
	})
}

func joinArrays(ctx context.Context, out io.Writer, format Format, columns []Column, paths []string) error {
	joined, err := NewWriter(ctx, out, format, columns...)
	if err != nil {
		return err
	}
	err = eachFile(ctx, paths, func(_ storage.File, listed files.File) error {
		stream, err := files.Open(ctx, listed)
		if err != nil {
			return err
		}
		defer stream.Close()
		arrays, err := columnar.OpenNumPy(stream)
		if err != nil {
			return err
		}
		var all []int
		for column := range min(len(arrays.Columns()), len(columns)) {
			all = append(all, column)
		}
		return arrays.Each(all, func(row columnar.Row) error { return joined.encoder.write(row.Fields) })
	})
	if err != nil {
		return err
	}
	return joined.Close()
}

// eachFile visits the files that have any bytes.
func eachFile(ctx context.Context, paths []string, visit func(storage.File, files.File) error) error {
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return err
		}
		info, err := storage.Stat(ctx, path)
		if err != nil {
			return err
		}
		if info.Size() == 0 {
			continue
		}
		file, err := storage.Open(ctx, path)
		if err != nil {
			return err
		}
		err = visit(file, files.File{Path: path, Size: info.Size()})
		if _ = file.Close(); err != nil {
			return fmt.Errorf("joining %s: %w", path, err)
		}
	}
	return nil
}

// copyRowGroups copies compressed pages as they are, since both files have the same settings.
func copyRowGroups(to *parquet.GenericWriter[any], from io.ReaderAt, size int64) error {
	file, err := parquet.OpenFile(from, size)
	if err != nil {
		return err
	}
	for _, group := range file.RowGroups() {
		if _, err := to.WriteRowGroup(group); err != nil {
			return err
		}
	}
	return nil
}
