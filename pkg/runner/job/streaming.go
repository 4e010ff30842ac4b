package job

import (
	"maps"
	"math"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// The Hadoop properties that say how a job's lines are split, sorted and dealt.
const (
	ReducersProperty    = "mapreduce.job.reduces"
	KeyFieldsProperty   = "stream.num.map.output.key.fields"
	PartitionerProperty = "mapred.partitioner.class"
	PartitionByProperty = "mapreduce.partition.keypartitioner.options"
	LeastSplitProperty  = "mapreduce.input.fileinputformat.split.minsize"
)

// Attempts is how often a task is tried before its job fails.
const Attempts = 4

// Properties is what Hadoop must be told to run the stages as they are meant.
func (s Stages) Properties() map[string]string {
	properties := map[string]string{}
	if s.KeyFields > 1 {
		properties[KeyFieldsProperty] = strconv.Itoa(s.KeyFields)
		properties[PartitionerProperty] = "org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner"
		properties[PartitionByProperty] = "-k1,1"
	}
	if s.WholeFiles {
		properties[LeastSplitProperty] = strconv.FormatInt(math.MaxInt64, 10)
	}
	return properties
}

// ReduceTasks is the number of reducers that really run.
func (j Job) ReduceTasks() int {
	if j.Reducer == "" {
		return 0
	}
	return max(j.Reducers, 1)
}

// Properties is the job as Hadoop properties, for tasks with the given budget.
func (j Job) Properties(taskMemory int64) map[string]string {
	properties := map[string]string{stream.SettingPrefix + stream.MemorySetting: strconv.FormatInt(taskMemory, 10)}
	maps.Copy(properties, j.Extra)
	maps.Copy(properties, j.Stages.Properties())
	properties[ReducersProperty] = strconv.Itoa(j.ReduceTasks())
	for name, value := range j.Settings {
		properties[stream.SettingPrefix+name] = value
	}
	return properties
}

// HeapLimit is the GOMEMLIMIT of a task. Of the 64 MiB that a process may hold
// beyond its budget, it leaves half for what the collector does not count.
func HeapLimit(taskMemory int64) int64 { return taskMemory + 32<<20 }

// CounterName is a counter's key in a Result: for Sunder's own, the bare name.
func CounterName(group, name string) string {
	if group == stream.CounterGroup {
		return name
	}
	return group + "," + name
}

// Words cuts a command line as streaming does: at spaces and at every quote
// mark, with no escapes and no empty words.
func Words(command string) []string {
	var words []string
	for command != "" {
		ends := ` '"`
		if quote := command[0]; quote == '\'' || quote == '"' {
			command, ends = command[1:], string(quote)
		}
		end := strings.IndexAny(command, ends)
		if end < 0 {
			end = len(command)
		}
		if end > 0 {
			words = append(words, command[:end])
		}
		if command = command[end:]; command != "" && (len(ends) == 1 || command[0] == ' ') {
			command = command[1:]
		}
	}
	return words
}
