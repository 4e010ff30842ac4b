package shard

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

// A Folder is where shards go, on the local disk or HDFS. Its Path is absolute,
// and Overwrite lets them replace earlier shards.
type Folder table.Destination

// ownFile matches what Write makes, by its path within the folder.
var ownFile = regexp.MustCompile(`^(manifest\.json|_SUCCESS|part-\d+(/(vertices|edges|halo)\.[a-z]+)?)$`)

// Check refuses, before any work, a folder that Write would refuse.
func (f Folder) Check(ctx context.Context) error {
	if f.Format == table.Metis {
		return fault.New("shards are tables, which the metis format cannot hold; give --output-format tsv, csv, avro or parquet")
	}
	found, err := storage.Stat(ctx, f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !found.IsDir():
		return fault.At(f.Path, 0, "this is a file; name a folder that is new or empty")
	}
	return f.checkContent(ctx, "")
}

func (f Folder) checkContent(ctx context.Context, within string) error {
	entries, err := storage.List(ctx, storage.Join(f.Path, within))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := path.Join(within, entry.Name())
		if !ownFile.MatchString(name) || entry.IsDir() != strings.HasPrefix(entry.Name(), "part-") {
			return fault.At(f.Path, 0, "this holds %s, which is no shard; name a folder that is new or empty", fault.Quote(name))
		}
		if entry.IsDir() {
			if err := f.checkContent(ctx, name); err != nil {
				return err
			}
		}
	}
	if within == "" && len(entries) > 0 && !f.Overwrite {
		return fault.At(f.Path, 0, "this holds shards already; name another folder, or pass --overwrite")
	}
	return nil
}

// Write fills a hidden folder and renames it, so that the shards appear all at
// once or not at all. That many workers write a part each.
func (f Folder) Write(ctx context.Context, shape Shape, workers int, source Source) (Totals, error) {
	draft := f.sibling()
	defer func() { _ = storage.RemoveAll(context.WithoutCancel(ctx), draft) }()

	m := newManifest(cmp.Or(f.Format, table.TSV), shape)
	if err := m.writeParts(ctx, draft, workers, source); err != nil {
		return Totals{}, err
	}
	m.addUp()
	text, err := json.MarshalIndent(m, "", "  ")
	if err == nil {
		err = storage.WriteFile(ctx, storage.Join(draft, manifestName), append(text, '\n'))
	}
	if err == nil && !storage.IsLocal(draft) {
		err = storage.WriteFile(ctx, storage.Join(draft, "_SUCCESS"), nil)
	}
	if err != nil {
		return Totals{}, err
	}
	return m.Totals, f.replaceBy(context.WithoutCancel(ctx), draft)
}

// sibling is a new name beside the folder, which Hadoop and ls pass over.
func (f Folder) sibling() string {
	parent, _ := path.Split(f.Path)
	return parent + ".sunder-" + rand.Text()
}

// replaceBy deletes earlier shards only once the new ones stand in their place.
func (f Folder) replaceBy(ctx context.Context, draft string) error {
	if err := f.Check(ctx); err != nil { // someone may have written there meanwhile
		return err
	}
	if _, err := storage.Stat(ctx, f.Path); err != nil {
		return storage.Rename(ctx, draft, f.Path)
	}
	old := f.sibling()
	if err := storage.Rename(ctx, f.Path, old); err != nil {
		return err
	}
	if err := storage.Rename(ctx, draft, f.Path); err != nil {
		return errors.Join(err, storage.Rename(ctx, old, f.Path))
	}
	return storage.RemoveAll(ctx, old)
}

func (m *manifest) writeParts(ctx context.Context, dir string, workers int, source Source) error {
	var guards guardWatcher
	work, stop := context.WithCancelCause(progress.Watched(ctx, &guards))
	defer stop(nil)
	parallel.Each(workers, m.K, func(worker, part int) {
		if work.Err() != nil {
			return
		}
		progress.Percent(ctx, 100*part/m.K)
		if err := m.writePart(work, dir, worker, int32(part), source); err != nil {
			stop(err)
		}
	})
	if guards.seen.Load() {
		progress.Note(ctx, "ids that a spreadsheet would run as formulas have a ' in front in the csv files; tsv, avro and parquet keep them exact")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return context.Cause(work)
}

// A guardWatcher swallows the note that each of thousands of csv files may give.
type guardWatcher struct{ seen atomic.Bool }

func (*guardWatcher) Phase(string)       {}
func (*guardWatcher) Percent(int)        {}
func (*guardWatcher) Figure(string, any) {}
func (g *guardWatcher) Note(string)      { g.seen.Store(true) }
