package pipes

import "syscall"

// widen lets a pipe hold a megabyte, so that its two processes take turns less often. The
// kernel is free to refuse.
func widen(pipe any) {
	if file, ok := pipe.(syscall.Conn); ok {
		if raw, err := file.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { _, _, _ = syscall.Syscall(syscall.SYS_FCNTL, fd, syscall.F_SETPIPE_SZ, 1<<20) })
		}
	}
}
