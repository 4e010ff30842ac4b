package job

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Binaries names the stages that are Sunder's own: all but cat and command lines.
func (s Stages) Binaries() []string {
	return slices.DeleteFunc([]string{s.Mapper, s.Reducer}, func(command string) bool {
		return command == "" || command == "cat" || strings.Contains(command, " ")
	})
}

// Binaries lists the folders in which to look for Sunder's programs.
type Binaries []string

// Installed is where the programs for this machine are: beside this program or in
// ../libexec/sunder, and else in those places for the command or a stage on the PATH.
func Installed() Binaries {
	return InstalledFor(runtime.GOOS, runtime.GOARCH)
}

// InstalledFor is where the programs for a system and a CPU are, by Go's names
// for them. Those for another machine are in ../libexec/sunder/SYSTEM-CPU.
func InstalledFor(system, cpu string) (binaries Binaries) {
	driver, err := os.Executable()
	if err != nil {
		driver = os.Args[0]
	}
	for _, program := range []string{driver, "sunder", "graph-arcs"} {
		if path, err := exec.LookPath(program); err == nil {
			binaries = append(binaries, slices.DeleteFunc(near(path, system, cpu), func(dir string) bool { return slices.Contains(binaries, dir) })...)
		}
	}
	return binaries
}

func near(driver, system, cpu string) Binaries {
	if target, err := filepath.EvalSymlinks(driver); err == nil {
		driver = target
	}
	beside := filepath.Dir(driver)
	libexec := filepath.Join(beside, "..", "libexec", "sunder")
	foreign := filepath.Join(libexec, system+"-"+cpu)
	if system == runtime.GOOS && cpu == runtime.GOARCH {
		return Binaries{beside, libexec, foreign}
	}
	return Binaries{foreign}
}

// FindCommand is Find for a mapper or reducer, which may be a tool on the PATH.
func (b Binaries) FindCommand(name string) (path string, onPath bool, err error) {
	if path, err = b.Find(name); err != nil {
		if tool, _ := exec.LookPath(name); tool != "" {
			return tool, true, nil
		}
	}
	return path, false, err
}

// Find is the absolute path of a program.
func (b Binaries) Find(name string) (string, error) {
	for _, dir := range b {
		path := filepath.Join(dir, name)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Mode()&0o111 != 0 {
			return filepath.Abs(path)
		}
	}
	return "", fmt.Errorf("the program %s is not in %s; run 'make build', or unpack the whole release", name, strings.Join(b, " or "))
}
