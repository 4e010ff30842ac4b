package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/child"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// A shell serves any URL through "hadoop fs", at the cost of a JVM for each call.
type shell struct {
	ctx  context.Context
	site *site.Site
}

var globMarks = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)

// Literal is a pattern, in Hadoop's syntax, that matches just the given URL.
func Literal(url string) string { return globMarks.Replace(url) }

func (s shell) run(target string, arguments ...string) (string, error) {
	output, err := s.site.Output(s.ctx, append([]string{"fs"}, arguments...)...)
	if err != nil && strings.Contains(err.Error(), "No such file or directory") {
		return "", &fs.PathError{Op: strings.TrimPrefix(arguments[0], "-"), Path: target, Err: fs.ErrNotExist}
	}
	return output, err
}

// described spares a JVM for each file of a folder that has been listed. A run's
// files change only through this process, which then forgets them all.
var described sync.Map

func (s shell) change(target string, arguments ...string) error {
	defer described.Clear()
	_, err := s.run(target, arguments...)
	return err
}

// make is change for a command that makes the target. The shell takes even a new
// name for a pattern, and has no escapes for it.
func (s shell) make(target string, arguments ...string) error {
	if Literal(target) != target {
		return fault.At(target, 0, `hadoop fs cannot make a name with any of \*?[]{}; choose another`)
	}
	return s.change(target, arguments...)
}

func (s shell) MkdirAll(dir string) error    { return s.make(dir, "-mkdir", "-p", dir) }
func (s shell) Rename(from, to string) error { return s.make(to, "-mv", Literal(from), to) }
func (s shell) RemoveEmpty(dir string) error { return s.change(dir, "-rmdir", Literal(dir)) }

func (s shell) RemoveAll(path string) error {
	return s.change(path, "-rm", "-r", "-f", "-skipTrash", Literal(path))
}

func (s shell) Stat(path string) (fs.FileInfo, error) {
	if info, found := described.Load(path); found {
		return info.(fs.FileInfo), nil
	}
	infos, err := s.describe(path, Literal(path))
	if err != nil {
		return nil, err
	}
	described.Store(path, infos[0])
	return infos[0], nil
}

func (s shell) List(dir string) ([]fs.FileInfo, error) {
	infos, err := s.describe(dir, storage.Join(Literal(dir), "*"))
	if errors.Is(err, fs.ErrNotExist) {
		_, err = s.Stat(dir) // it may just be empty
	}
	for _, info := range infos {
		described.Store(storage.Join(dir, info.Name()), info)
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return strings.Compare(a.Name(), b.Name()) })
	return infos, err
}

func (s shell) describe(target, pattern string) ([]fs.FileInfo, error) {
	const mark = "entry"
	output, err := s.run(target, "-stat", mark+"/%F/%b/%Y/%n", pattern)
	if err != nil {
		return nil, err
	}
	var infos []fs.FileInfo
	for line := range strings.Lines(output) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "/")
		if len(fields) != 5 || fields[0] != mark {
			continue // some installs log to standard output
		}
		size, sizeErr := strconv.ParseInt(fields[2], 10, 64)
		changed, timeErr := strconv.ParseInt(fields[3], 10, 64)
		if err := errors.Join(sizeErr, timeErr); err != nil {
			return nil, fmt.Errorf("hadoop fs -stat printed %q: %w", line, err)
		}
		infos = append(infos, entry{fields[4], size, time.UnixMilli(changed), fields[1] == "directory"})
	}
	if infos == nil {
		return nil, fmt.Errorf("hadoop fs -stat said nothing of %s", target)
	}
	return infos, nil
}

type entry struct {
	name    string
	size    int64
	changed time.Time
	isDir   bool
}

func (e entry) Name() string       { return e.name }
func (e entry) Size() int64        { return e.size }
func (e entry) ModTime() time.Time { return e.changed }
func (e entry) IsDir() bool        { return e.isDir }
func (e entry) Sys() any           { return nil }

func (e entry) Mode() fs.FileMode {
	if e.isDir {
		return fs.ModeDir | 0o755
	}
	return 0o644
}

func (s shell) Open(path string) (storage.File, error) {
	info, err := s.Stat(path)
	if err != nil {
		return nil, err
	}
	d := &download{path: path}
	if d.cat, err = s.site.Command(s.ctx, "fs", "-cat", Literal(path)); err != nil {
		return nil, err
	}
	if d.copy, err = os.CreateTemp("", "sunder-download-"); err != nil {
		return nil, err
	}
	_ = os.Remove(d.copy.Name()) // it lives for as long as it is open
	d.cat.Stderr = &child.Log{Line: d.lastWords.Add}
	if d.stream, err = d.cat.StdoutPipe(); err == nil {
		err = d.cat.Start()
	}
	if err != nil {
		return nil, errors.Join(err, d.copy.Close())
	}
	return newFile(d, info.Size()), nil
}

// A download copies a file to the local disk, only as far as it is read.
type download struct {
	path      string
	cat       *exec.Cmd
	stream    io.Reader
	lastWords child.Tail
	copy      *os.File
	copied    int64
}

func (d *download) ReadAt(data []byte, offset int64) (int, error) {
	n, err := io.CopyN(d.copy, d.stream, max(offset+int64(len(data))-d.copied, 0))
	if d.copied += n; errors.Is(err, io.EOF) {
		_ = d.cat.Wait()
		err = fmt.Errorf("hadoop fs -cat %s ended after %d bytes%s", d.path, d.copied, d.lastWords)
	}
	if err != nil {
		return 0, err
	}
	return d.copy.ReadAt(data, offset)
}

func (d *download) Close() error {
	if d.cat.ProcessState == nil {
		_ = d.cat.Cancel()
		_ = d.cat.Wait()
	}
	return d.copy.Close()
}

func (s shell) Create(path string) (storage.Draft, error) {
	file, err := os.CreateTemp("", "sunder-upload-")
	if err != nil {
		return nil, err
	}
	return upload{file, s, path}, nil
}

// An upload gathers a file on the local disk. Piped to "hadoop fs -put", half a
// file would be committed if this process died.
type upload struct {
	*os.File
	shell shell
	path  string
}

func (u upload) Commit() error {
	defer u.Discard()
	if err := u.Close(); err != nil {
		return err
	}
	return u.shell.make(u.path, "-put", "-f", (&url.URL{Scheme: "file", Path: u.Name()}).String(), u.path)
}

func (u upload) Discard() {
	_ = u.Close()
	_ = os.Remove(u.Name())
}
