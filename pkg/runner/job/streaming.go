package job

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// The Hadoop properties that say how a job's lines are split, sorted, dealt and stored.
const (
	ReducersProperty    = "mapreduce.job.reduces"
	KeyFieldsProperty   = "stream.num.map.output.key.fields"
	PartitionerProperty = "mapred.partitioner.class"
	PartitionByProperty = "mapreduce.partition.keypartitioner.options"
	LeastSplitProperty  = "mapreduce.input.fileinputformat.split.minsize"
	InputFormatProperty = "mapred.input.format.class"
	CompressProperty    = "mapreduce.output.fileoutputformat.compress"
	MemoryProperty      = stream.SettingPrefix + stream.MemorySetting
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
	if s.Combine {
		properties[InputFormatProperty] = "org.apache.hadoop.mapred.lib.CombineTextInputFormat"
		properties["mapreduce.input.fileinputformat.split.maxsize"] = strconv.Itoa(128 << 20)
		// Any format but the plain one has its keys put before the lines.
		properties["stream.map.input.ignoreKey"] = "true"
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
// The user's own properties count where the job has no need of its own.
func (j Job) Properties(taskMemory int64, users map[string]string) map[string]string {
	properties := map[string]string{MemoryProperty: strconv.FormatInt(taskMemory, 10), CompressProperty: "false"}
	maps.Copy(properties, j.Extra)
	maps.Copy(properties, users)
	maps.Copy(properties, j.Stages.Properties())
	properties[ReducersProperty] = strconv.Itoa(j.ReduceTasks())
	for name, value := range j.Settings {
		properties[stream.SettingPrefix+name] = value
	}
	return properties
}

// CheckProperties refuses a user's property that would change what jobs compute.
func CheckProperties(users map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(users)) {
		switch name {
		case ReducersProperty, "mapred.reduce.tasks":
			return fault.New("-D %s is set for each job; use --reducers", name)
		case MemoryProperty:
			return fault.New("-D %s is set for each job; use --task-memory", name)
		case KeyFieldsProperty, PartitionerProperty, PartitionByProperty:
			return fault.New("-D %s would change what the jobs compute; leave it out", name)
		case CompressProperty:
			if users[name] != "false" {
				return fault.New("-D %s would hide the jobs' output from the driver; mapreduce.map.output.compress is allowed", name)
			}
		}
	}
	return nil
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
