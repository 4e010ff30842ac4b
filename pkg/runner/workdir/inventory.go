package workdir

import (
	"cmp"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// An inventory lists the work files that are still needed: by folder within
// OwnFolder, then by name. Swept files leave it, so it does not grow with a run.
type inventory map[string]map[string]stamp

// A stamp is a file's size, and its CRC-32C on the local disk. On a cluster the
// second number is the time of change in milliseconds: HDFS checks its own blocks,
// and the driver must not read them.
type stamp [2]int64

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Checksummer is a step's result that knows the checksums of some of the step's
// files, by their paths within its folder. Those files are not read again.
type Checksummer interface {
	FileChecksums() map[string]uint32
}

// record adds the files beneath a folder, if it exists, and syncs them.
func (f *Folder) record(ctx context.Context, folder string, checksums map[string]uint32) error {
	entries, err := storage.List(ctx, f.Path(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	top, _, _ := strings.Cut(folder, "/")
	entries = slices.DeleteFunc(entries, func(entry fs.FileInfo) bool { return strings.HasPrefix(entry.Name(), ".") })
	files := slices.DeleteFunc(slices.Clone(entries), fs.FileInfo.IsDir)
	stamps, err := f.stamps(ctx, folder, files, func(name string) (uint32, bool) {
		checksum, known := checksums[strings.TrimPrefix(folder+"/"+name, top+"/")]
		return checksum, known
	})
	if err != nil {
		return err
	}
	f.manifest.Files[folder] = stamps
	for _, entry := range entries {
		if entry.IsDir() {
			err = cmp.Or(err, f.record(ctx, folder+"/"+entry.Name(), checksums))
		}
	}
	if err != nil || !storage.IsLocal(f.root) {
		return err
	}
	return storage.Sync(f.Path(folder))
}

func (f *Folder) stamps(ctx context.Context, folder string, files []fs.FileInfo, known func(name string) (uint32, bool)) (map[string]stamp, error) {
	found := make([]stamp, len(files))
	var reads errgroup.Group
	reads.SetLimit(4)
	for i, file := range files {
		if found[i] = (stamp{file.Size(), file.ModTime().UnixMilli()}); !storage.IsLocal(f.root) {
			continue
		}
		reads.Go(func() (err error) {
			name := f.Path(folder + "/" + file.Name())
			checksum, isKnown := known(file.Name())
			if !isKnown {
				checksum, err = checksumOf(ctx, name)
			}
			found[i][1] = int64(checksum)
			return cmp.Or(err, storage.Sync(name))
		})
	}
	err := reads.Wait()
	stamps := make(map[string]stamp, len(files))
	for i, file := range files {
		stamps[file.Name()] = found[i]
	}
	return stamps, err
}

func checksumOf(ctx context.Context, name string) (uint32, error) {
	file, err := os.Open(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	checksum := crc32.New(castagnoli)
	for err == nil {
		_, err = io.CopyN(checksum, file, 64<<20)
		err = cmp.Or(err, ctx.Err())
	}
	if !errors.Is(err, io.EOF) {
		return 0, err
	}
	return checksum.Sum32(), nil
}

// damaged lists the recorded files that are gone or changed, by their paths within OwnFolder.
func (f *Folder) damaged(ctx context.Context) (names []string, err error) {
	for _, folder := range slices.Sorted(maps.Keys(f.manifest.Files)) {
		recorded := f.manifest.Files[folder]
		entries, err := storage.List(ctx, f.Path(folder))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		entries = slices.DeleteFunc(entries, func(entry fs.FileInfo) bool {
			was, isRecorded := recorded[entry.Name()]
			return !isRecorded || entry.IsDir() || entry.Size() != was[0]
		})
		stamps, err := f.stamps(ctx, folder, entries, func(string) (uint32, bool) { return 0, false })
		if err != nil {
			return nil, err
		}
		for _, name := range slices.Sorted(maps.Keys(recorded)) {
			if now, found := stamps[name]; !found || now != recorded[name] {
				names = append(names, folder+"/"+name)
			}
		}
	}
	return names, nil
}

// prune drops the folders and files that are not wanted, and reports whether there were any.
func (v inventory) prune(wanted func(name string) bool) (pruned bool) {
	for folder, files := range v {
		if wanted(folder) {
			continue
		}
		before := len(files)
		maps.DeleteFunc(files, func(name string, _ stamp) bool { return !wanted(path.Join(folder, name)) })
		if pruned = pruned || len(files) < before; len(files) == 0 {
			delete(v, folder)
		}
	}
	return pruned
}
