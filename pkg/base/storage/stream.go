package storage

import (
	"cmp"
	"context"
	"os"
	"strconv"
	"syscall"
)

// IsStream reports whether path is "-", a pipe, a device, or a name such as
// /dev/stdout. Those are read once, and written through: a rename would replace them.
func IsStream(path string) bool {
	if path == "-" || !IsLocal(path) {
		return path == "-"
	}
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || descriptorPath.MatchString(RealPath(path)))
}

// A Stream is a file whose reads and writes may wait for ever, and so give up
// when a context ends. It is a File and a Draft.
type Stream struct {
	File
	ctx    context.Context
	file   *os.File
	buffer []byte // a call that was given up may still use it
}

// Interruptible makes a Stream of an open file.
func Interruptible(ctx context.Context, file *os.File) *Stream {
	return &Stream{File: file, ctx: ctx, file: file}
}

func readStream(ctx context.Context, path string) (*Stream, error) {
	if path == "-" {
		return duplicate(ctx, int(os.Stdin.Fd()), "standard input")
	}
	return openStream(ctx, path, os.O_RDONLY)
}

// createStream writes to one of our descriptors itself. Opened anew, a file behind
// it would be written from its start.
func createStream(ctx context.Context, path string) (*Stream, error) {
	if match := descriptorPath.FindStringSubmatch(RealPath(path)); match != nil && sameFile(path, "/dev/fd/"+match[1]) {
		descriptor, _ := strconv.Atoi(match[1])
		return duplicate(ctx, descriptor, path)
	}
	return openStream(ctx, path, os.O_WRONLY|os.O_APPEND)
}

func sameFile(a, b string) bool {
	one, err := os.Stat(a)
	other, otherErr := os.Stat(b)
	return err == nil && otherErr == nil && os.SameFile(one, other)
}

// openStream may wait, as for the other end of a named pipe.
func openStream(ctx context.Context, path string, flags int) (*Stream, error) {
	file, err := await(ctx, func() (*os.File, error) { return os.OpenFile(path, flags, 0) })
	if err != nil {
		return nil, err
	}
	return Interruptible(ctx, file), nil
}

func duplicate(ctx context.Context, descriptor int, name string) (*Stream, error) {
	syscall.ForkLock.RLock() // so that no child inherits the copy
	defer syscall.ForkLock.RUnlock()
	copied, err := syscall.Dup(descriptor)
	if err != nil {
		return nil, &os.PathError{Op: "open", Path: name, Err: err}
	}
	syscall.CloseOnExec(copied)
	return Interruptible(ctx, os.NewFile(uintptr(copied), name)), nil
}

// await returns when call does or ctx ends. In that case call is left to itself.
func await[T any](ctx context.Context, call func() (T, error)) (none T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (s *Stream) Read(data []byte) (int, error) {
	const most = 1 << 20
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	if size := min(len(data), most); cap(s.buffer) < size {
		s.buffer = make([]byte, size)
	}
	buffer := s.buffer[:min(len(data), most)]
	n, err := await(s.ctx, func() (int, error) { return s.file.Read(buffer) })
	return copy(data, buffer[:n]), err
}

func (s *Stream) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	s.buffer = append(s.buffer[:0], data...)
	return await(s.ctx, func() (int, error) { return s.file.Write(s.buffer) })
}

// Fd is the file's descriptor.
func (s *Stream) Fd() uintptr { return s.file.Fd() }

// Commit closes the stream. What was written cannot be taken back in any case.
func (s *Stream) Commit() error { return cmp.Or(s.ctx.Err(), s.Close()) }

// Discard closes the stream.
func (s *Stream) Discard() { _ = s.Close() }
