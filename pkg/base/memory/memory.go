// Package memory finds how much more memory the process can take, so that work
// that cannot fit is refused before the kernel kills it.
//
// It serves Sunder's own binaries and is not a stable API.
package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Less than this is not worth asking the system about.
const negligible = 16 * bytesize.MiB

// A Shortage is the error of Check.
type Shortage struct{ error }

func (s Shortage) Unwrap() error { return s.error }

// Check refuses work that needs more bytes, on top of those in use, than are
// available. What names the work, as in "reading the graph".
func Check(bytes int64, what string) error {
	if bytes < negligible || bytes <= Available() {
		return nil
	}
	debug.FreeOSMemory() // our own garbage counts as used until it is handed back
	if available := Available(); bytes > available {
		return Shortage{fault.New("%s needs about %s more memory, and %s is available; use --engine pipes, which works from disk, or --engine hadoop",
			what, bytesize.Format(bytes), bytesize.Format(available))}
	}
	return nil
}

// Available is the least that the machine, the control groups and the process's
// limits have left. It is math.MaxInt64 on a system that does not tell.
func Available() int64 { return available(system{os.DirFS("/")}) }

// WithoutSwap is Available for work that has a choice. On macOS, which swaps rather than
// refuse, it is three quarters of the machine's memory.
func WithoutSwap() int64 {
	s := system{os.DirFS("/")}
	left := min(available(s), installed()/4*3)
	if kib, ok := s.number("proc/meminfo", "MemAvailable:"); ok {
		left = min(left, kib*bytesize.KiB)
	}
	return left
}

func available(s system) int64 {
	left := int64(math.MaxInt64)
	if kib, ok := s.number("proc/meminfo", "MemAvailable:"); ok {
		swap, _ := s.number("proc/meminfo", "SwapFree:")
		left = (kib + swap) * bytesize.KiB
	}
	for limit, use := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most, ok := s.number("proc/self/limits", limit); ok {
			kib, _ := s.number("proc/self/status", use)
			// These limits also count the gaps in the heap, which hold no memory.
			left = min(left, (most-kib*bytesize.KiB)/4*3)
		}
	}
	for line := range strings.Lines(s.text("proc/self/cgroup")) {
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			left = min(left, s.leftInGroup(version2, fields[2]))
		case strings.Contains(fields[1], "memory"):
			left = min(left, s.leftInGroup(version1, fields[2]))
		}
	}
	return max(left, 0)
}

// A hierarchy names the files of one version of control groups.
type hierarchy struct{ root, limit, usage, statPrefix string }

var (
	version1 = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
	version2 = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", ""}
)

// system reads the kernel's files.
type system struct{ files fs.FS }

// leftInGroup is the least that a group or any above it has left. Cached files
// count as free, because the kernel drops them before it kills.
func (s system) leftInGroup(h hierarchy, group string) int64 {
	left := int64(math.MaxInt64)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		dir := path.Join(h.root, group)
		if limit, ok := s.number(dir+"/"+h.limit, ""); ok {
			used, _ := s.number(dir+"/"+h.usage, "")
			active, _ := s.number(dir+"/memory.stat", h.statPrefix+"active_file ")
			inactive, _ := s.number(dir+"/memory.stat", h.statPrefix+"inactive_file ")
			left = min(left, limit-max(used-active-inactive, 0))
		}
		if group == "/" {
			return left
		}
	}
}

func (s system) text(name string) string {
	content, _ := fs.ReadFile(s.files, name) // a missing file sets no limit
	return string(content)
}

// number reads what follows label at the start of a line. "max" and "unlimited" are no numbers.
func (s system) number(name, label string) (int64, bool) {
	for line := range strings.Lines(s.text(name)) {
		if rest, found := strings.CutPrefix(line, label); found {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseInt(word, 10, 64)
			return value, err == nil
		}
	}
	return 0, false
}
