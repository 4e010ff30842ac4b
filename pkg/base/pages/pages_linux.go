package pages

import "syscall"

// preferHuge gives advice, which the kernel is free to refuse. Go puts a large
// allocation at the start of a page, as madvise requires.
func preferHuge(block []byte) { _ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) }
