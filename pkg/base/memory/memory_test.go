package memory

import (
	"errors"
	"math"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

func TestTheTightestLimitCounts(t *testing.T) {
	files := fstest.MapFS{}
	for _, step := range []struct {
		add  map[string]string
		want int64
	}{
		{nil, math.MaxInt64},
		{map[string]string{"proc/meminfo": "MemFree: 1 kB\nMemAvailable:   90 kB\nSwapFree: 10 kB\n"}, 100 << 10},
		{map[string]string{
			"proc/self/limits": "Max data size     unlimited  unlimited  bytes\nMax address space   51200  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t  10 kB\n",
		}, 30 << 10},
		{map[string]string{
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "9000\n",
			"sys/fs/cgroup/a/memory.current": "5000\n", "sys/fs/cgroup/a/memory.stat": "inactive_file 700\nactive_file 300\n",
		}, 5000},
		{map[string]string{"proc/self/cgroup": "4:memory:/elsewhere\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "800\n"}, 800},
	} {
		for name, text := range step.add {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := available(system{files}); got != step.want {
			t.Errorf("with %v: got %d, want %d", step.add, got, step.want)
		}
	}
}

func TestCheckRefusesAnExabyte(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells")
	}
	if err := Check(1<<60, "this"); !errors.Is(err, fault.ErrInput) {
		t.Errorf("got %v", err)
	}
}
