package storage

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// ErrLocked says that another process holds a folder.
var ErrLocked = errors.New("in use by another run")

const (
	leasePrefix  = hiddenPrefix + "lease-"
	leaseRenewal = 20 * time.Second
	leaseTerm    = 3 * leaseRenewal
)

// Lock holds a folder until unlock is first called or the process ends.
func Lock(ctx context.Context, dir string) (unlock func(), err error) {
	if unlock, err = lockLocal(dir); errors.Is(err, errors.ErrUnsupported) {
		return lease(ctx, dir)
	}
	return unlock, err
}

func lockLocal(path string) (unlock func(), err error) {
	if !IsLocal(path) {
		return nil, errors.ErrUnsupported
	}
	folder, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		_ = folder.Close()
		if errors.Is(err, syscall.EWOULDBLOCK) {
			return nil, ErrLocked
		}
		return nil, errors.ErrUnsupported // some network file systems cannot lock a folder
	}
	return sync.OnceFunc(func() {
		// Closing is not enough while a child that has just been forked shares the folder.
		_ = syscall.Flock(int(folder.Fd()), syscall.LOCK_UN)
		_ = folder.Close()
	}), nil
}

// lease locks where the file system cannot. Each rival writes a file named for
// its process before it looks for the others', so two never both get through.
func lease(ctx context.Context, dir string) (unlock func(), err error) {
	host, err := os.Hostname()
	if err != nil {
		return nil, err
	}
	own := Join(dir, fmt.Sprintf("%s%d@%s", leasePrefix, os.Getpid(), host))
	if err := WriteFile(ctx, own, nil); err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx)
	if err := checkLeases(ctx, dir, own, host); err != nil {
		_ = RemoveAll(ctx, own)
		return nil, err
	}
	stop := make(chan struct{})
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for {
			select {
			case <-stop:
				_ = RemoveAll(ctx, own)
				return
			case <-time.After(leaseRenewal):
				_ = WriteFile(ctx, own, nil) // the run's own writes report a lost file system
			}
		}
	})
	return sync.OnceFunc(func() { close(stop); renewing.Wait() }), nil
}

// checkLeases fails if a lease other than own is alive. Ages are told by the
// file system's clock, and a process of this host is simply looked up.
func checkLeases(ctx context.Context, dir, own, host string) error {
	now, err := Stat(ctx, own)
	if err != nil {
		return err
	}
	entries, err := List(ctx, dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		holder, isLease := strings.CutPrefix(entry.Name(), leasePrefix)
		if !isLease || entry.Name() == now.Name() || now.ModTime().Sub(entry.ModTime()) > leaseTerm {
			continue
		}
		process, itsHost, _ := strings.Cut(holder, "@")
		if id, err := strconv.Atoi(process); err == nil && itsHost == host && errors.Is(syscall.Kill(id, 0), syscall.ESRCH) {
			continue
		}
		return fmt.Errorf("%w (process %s on %s)", ErrLocked, process, itsHost)
	}
	return nil
}
