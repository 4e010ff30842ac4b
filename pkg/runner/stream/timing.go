package stream

import (
	"math"
	"slices"
	"strconv"
)

// Hadoop tells its client nothing of single tasks. So a task with the setting TimedSetting
// counts itself in one of a few classes of time, each a fifth longer than the last.
const (
	TimedSetting = "timed"

	timePrefix    = "time_"
	shortestClass = 0.25 // seconds
	classRatio    = 1.2
	lastClass     = 44 // a job may have 120 counters, of which Hadoop takes half
)

func timeCounter(seconds float64) string {
	class := math.Round(math.Log(seconds/shortestClass) / math.Log(classRatio))
	return timePrefix + strconv.Itoa(int(min(max(class, 0), lastClass)))
}

// TaskTimes takes those classes out of a job's counters, and returns about the seconds of each task.
func TaskTimes(counters map[string]int64) (seconds []float64) {
	for class := range lastClass + 1 {
		name := timePrefix + strconv.Itoa(class)
		seconds = append(seconds, slices.Repeat([]float64{shortestClass * math.Pow(classRatio, float64(class))}, int(counters[name]))...)
		delete(counters, name)
	}
	return seconds
}
