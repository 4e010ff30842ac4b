package storage

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
