package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
)

// The linker sets these in a build by make.
var release, commit string

func version() string {
	return fmt.Sprintf("%s (commit %s, %s/%s)",
		cmp.Or(release, "development"), cmp.Or(commit, recordedCommit(), "unknown"), runtime.GOOS, runtime.GOARCH)
}

// recordedCommit is what a plain go build notes of the checkout, if anything.
func recordedCommit() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%.12s", setting.Value)
			}
		}
	}
	return ""
}
