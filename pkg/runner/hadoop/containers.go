package hadoop

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/site"
)

// What a task's two processes need beside the stage's budget and the sort, in MiB.
const (
	stageOverhead = 64
	javaHeap      = 256
	javaOverhead  = 192
	// Both runtimes reserve address space that they never touch.
	reserved = 3328
)

// Containers is the properties that size a task's container, JVM and sort for
// the stage's budget.
func Containers(s *site.Site, taskMemory int64) map[string]string {
	budget := (taskMemory + bytesize.MiB - 1) / bytesize.MiB
	sort := min(max(budget/2, 16), 128)
	used := budget + stageOverhead + sort + javaHeap + javaOverhead
	container := strconv.FormatInt(max(used, int64(math.Ceil(float64(used+reserved)/virtualRatio(s)))), 10)
	// Without -Xmx the JVM would take four fifths of the container from the stage.
	heap := fmt.Sprintf("-Xmx%dm", sort+javaHeap)
	return map[string]string{
		"mapreduce.task.io.sort.mb":  strconv.FormatInt(sort, 10),
		"mapreduce.map.memory.mb":    container,
		"mapreduce.reduce.memory.mb": container,
		"mapreduce.map.java.opts":    heap,
		"mapreduce.reduce.java.opts": heap,
	}
}

// virtualRatio is how many times its memory a container may map.
func virtualRatio(s *site.Site) float64 {
	if s.Get("yarn.nodemanager.vmem-check-enabled") == "false" {
		return math.Inf(1)
	}
	ratio, _ := strconv.ParseFloat(s.Get("yarn.nodemanager.vmem-pmem-ratio"), 64)
	return cmp.Or(ratio, 2.1)
}
