package storage

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path, broken := filepath.Join(dir, "file"), errors.New("broken")
	if err := WriteFile(t.Context(), path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Write(t.Context(), path, func(out *bufio.Writer) error {
		out.WriteString("new")
		return errors.Join(out.Flush(), broken)
	})
	content, _ := ReadFile(t.Context(), path)
	if entries, _ := List(t.Context(), dir); !errors.Is(err, broken) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v, the content %q and %d files", err, content, len(entries))
	}
}

func TestOnlyALiveLeaseHoldsAFolder(t *testing.T) {
	ended := exec.Command("true")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	host, _ := os.Hostname()
	for _, c := range []struct {
		holder string
		age    time.Duration
		holds  bool
	}{
		{"1@elsewhere", 0, true},
		{"1@elsewhere", 2 * leaseTerm, false},
		{fmt.Sprint(os.Getppid(), "@", host), 0, true},
		{fmt.Sprint(ended.Process.Pid, "@", host), 0, false},
	} {
		dir := t.TempDir()
		rival, then := filepath.Join(dir, leasePrefix+c.holder), time.Now().Add(-c.age)
		if err := errors.Join(os.WriteFile(rival, nil, 0o666), os.Chtimes(rival, then, then)); err != nil {
			t.Fatal(err)
		}
		unlock, err := lease(t.Context(), dir)
		if err == nil {
			unlock()
		}
		if entries, _ := List(t.Context(), dir); errors.Is(err, ErrLocked) != c.holds || len(entries) != 1 {
			t.Errorf("%+v: got %v, and %d files", c, err, len(entries))
		}
	}
}

func TestOnlyAbandonedDraftsOfTheSameResultAreRemoved(t *testing.T) {
	ctx, dir := t.Context(), t.TempDir()
	final := filepath.Join(dir, "result")
	abandoned, err1 := NewDraftFolder(ctx, final)
	ofAnother, err2 := NewDraftFolder(ctx, final+"2")
	live, err3 := Create(ctx, final)
	if err := errors.Join(err1, err2, err3); err != nil {
		t.Fatal(err)
	}
	RemoveDrafts(ctx, final)
	if err := errors.Join(live.Commit(), PublishFolder(ctx, ofAnother, final+"2")); err != nil {
		t.Errorf("a draft in use was removed: %v", err)
	}
	// A writer that goes on makes the folder again, without its earlier files.
	if err := os.Mkdir(abandoned, 0o777); err != nil || PublishFolder(ctx, abandoned, final) == nil {
		t.Errorf("the abandoned draft stayed (%v), or was published though it is not whole", err)
	}
}

func TestAWaitOnAPipeEndsWithTheContext(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o666); err != nil {
		t.Fatal(err)
	}
	interrupt := func(name string, wait func(context.Context) error) {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		if err := wait(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s gave %v", name, err)
		}
	}
	read := func(ctx context.Context) error { _, err := ReadFile(ctx, pipe); return err }
	interrupt("opening", read)
	idle, err := os.OpenFile(pipe, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer idle.Close()
	interrupt("reading", read)
	interrupt("writing", func(ctx context.Context) error { return WriteFile(ctx, pipe, make([]byte, 4<<20)) })
}
