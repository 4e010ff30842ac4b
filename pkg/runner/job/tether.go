package job

import (
	"os/exec"
	"syscall"
	"time"
)

// Tether ties a child, made by exec.CommandContext, to this process. It gets a
// process group of its own, so Ctrl-C reaches the driver alone, and the end of
// the context kills the whole group.
func Tether(child *exec.Cmd) {
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(child.SysProcAttr)
	child.Cancel = func() error { return syscall.Kill(-child.Process.Pid, syscall.SIGKILL) }
	// A process that the child left behind may hold its pipes open for ever.
	child.WaitDelay = 10 * time.Second
}
