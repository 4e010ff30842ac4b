package table

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// compressors pack a local file whose name has their suffix.
var compressors = map[string]func(io.Writer) (io.WriteCloser, error){
	".gz": func(out io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(out), nil },
	".zst": func(out io.Writer) (io.WriteCloser, error) {
		return zstd.NewWriter(out, zstd.WithEncoderConcurrency(1))
	},
}

// A Destination is where a result goes: standard output if Path is empty, a
// file on the local disk, or on HDFS a folder with a part file and _SUCCESS.
type Destination struct {
	Path   string `json:"path"`
	Format Format `json:"format"`
	// Overwrite lets the result replace an earlier one on HDFS.
	Overwrite bool `json:"overwrite"`
}

// Check refuses, before any work, a destination that Write would refuse.
func (d Destination) Check(ctx context.Context) error {
	if suffix := strings.ToLower(path.Ext(d.Path)); suffix == ".bz2" || suffix == ".zip" || suffix == ".xz" {
		return fault.At(d.Path, 0, "Sunder does not write %s; end the name in .gz or .zst, or in neither", suffix)
	}
	if storage.IsLocal(d.Path) {
		return nil
	}
	return d.checkFolder(ctx)
}

// checkFolder lets a result replace only another result, and only on request.
func (d Destination) checkFolder(ctx context.Context) error {
	found, err := storage.Stat(ctx, d.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !d.Overwrite:
		return fault.At(d.Path, 0, "this exists already; name another folder, or pass --overwrite")
	case !found.IsDir():
		return fault.At(d.Path, 0, "this is a file, and --overwrite replaces only an earlier result; name another folder")
	}
	entries, err := storage.List(ctx, d.Path)
	for _, entry := range entries {
		if name := entry.Name(); entry.IsDir() || name != "_SUCCESS" && !strings.HasPrefix(name, "part-") {
			return fault.At(d.Path, 0, "this holds %s, and --overwrite replaces only an earlier result; name another folder", fault.Quote(name))
		}
	}
	return err
}

// Write writes the rows that fill gives, whole or not at all.
func Write(ctx context.Context, to Destination, columns []Column, fill func(*Writer) error) error {
	return to.Write(ctx, func(out io.Writer) error {
		rows, err := NewWriter(ctx, out, to.Format, columns...)
		if err != nil {
			return err
		}
		if err := fill(rows); err != nil {
			return err
		}
		return rows.Close()
	})
}

// Write writes the bytes that fill gives, whole or not at all. Standard output
// cannot be taken back, so fill should fail only if writing does.
func (d Destination) Write(ctx context.Context, fill func(io.Writer) error) error {
	if d.Path == "" {
		return fill(os.Stdout)
	}
	if err := d.Check(ctx); err != nil {
		return err
	}
	packing := strings.ToLower(path.Ext(d.Path))
	compressor := compressors[packing]
	content := func(out *bufio.Writer) error {
		if compressor == nil {
			return fill(out)
		}
		packed, err := compressor(out)
		if err != nil {
			return err
		}
		return cmp.Or(fill(packed), packed.Close())
	}
	if storage.IsLocal(d.Path) {
		return storage.Write(ctx, d.Path, content)
	}
	name := "part-00000." + string(cmp.Or(d.Format, TSV))
	if compressor != nil {
		name += packing
	}
	return d.writeFolder(ctx, name, content)
}

// writeFolder fills a hidden folder beside the destination, and renames it.
func (d Destination) writeFolder(ctx context.Context, name string, content func(*bufio.Writer) error) error {
	final := strings.TrimRight(d.Path, "/")
	draft := final[:strings.LastIndexByte(final, '/')+1] + "_sunder-" + rand.Text()
	if err := storage.MkdirAll(ctx, draft); err != nil {
		return err
	}
	defer func() { _ = storage.RemoveAll(context.WithoutCancel(ctx), draft) }()
	if err := storage.Write(ctx, storage.Join(draft, name), content); err != nil {
		return err
	}
	if err := storage.WriteFile(ctx, storage.Join(draft, "_SUCCESS"), nil); err != nil {
		return err
	}
	if err := d.checkFolder(ctx); err != nil { // someone may have written there meanwhile
		return err
	}
	if d.Overwrite {
		if err := storage.RemoveAll(ctx, final); err != nil {
			return err
		}
	}
	return storage.Rename(ctx, draft, final)
}
