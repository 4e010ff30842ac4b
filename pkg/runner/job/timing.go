package job

import "slices"

// A Timing says how long a job and its tasks took, in seconds.
type Timing struct {
	Tasks       int     `json:"tasks"`
	Seconds     float64 `json:"seconds"`
	LongestTask float64 `json:"longest_task"`
	MedianTask  float64 `json:"median_task"`
	// AllTasks is the sum over the tasks, which more slots would share.
	AllTasks float64 `json:"all_tasks"`
}

// TimingOf sums up the seconds of each task. The job's own are the caller's to set.
func TimingOf(tasks []float64) (t Timing) {
	if t.Tasks = len(tasks); t.Tasks == 0 {
		return t
	}
	slices.Sort(tasks)
	for _, seconds := range tasks {
		t.AllTasks += seconds
	}
	t.LongestTask, t.MedianTask = tasks[t.Tasks-1], tasks[t.Tasks/2]
	return t
}
