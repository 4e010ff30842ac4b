//go:build !linux

package child

import "syscall"

// Only Linux offers this. Elsewhere an orphan ends when it finds its pipes closed.
func dieWithParent(*syscall.SysProcAttr) {}
