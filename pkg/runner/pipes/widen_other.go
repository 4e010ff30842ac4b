//go:build !linux

package pipes

func widen(any) {}
