// Package job describes one MapReduce job as plain data, for any runner.
//
// It serves Sunder's own binaries and is not a stable API.
package job

import (
	"context"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// Stages says what a job computes, wherever its data is.
type Stages struct {
	// Mapper and Reducer name stage binaries. Without a reducer there is no
	// shuffle, and the mappers' lines are the output. A workflow may give any
	// command line instead, as Words reads it.
	Mapper, Reducer string
	// KeyFields is the number of leading fields by which lines are sorted; 0
	// means 1. The first field alone picks the reducer, by stream.ReducerOf.
	KeyFields int
	// WholeFiles gives each input file to one mapper, unsplit.
	WholeFiles bool
	// Combine lets one mapper take several short files.
	Combine bool
}

// A Job is Stages bound to data.
type Job struct {
	Name string
	Stages
	// Inputs are files, or folders as storage.DataFiles lists them. They are
	// plain paths, never patterns. Names ending in .gz or .bz2 are unpacked.
	Inputs []string
	// Output is a folder that does not exist yet. It gets part files and _SUCCESS.
	// Without a reducer, parts are numbered by the size of their input, largest first.
	Output   string
	Reducers int
	// Settings reach every task, which reads them with stream.Task.Setting.
	Settings map[string]string
	// Files maps names in each task's working directory to the files they show.
	Files map[string]string
	// Extra holds further Hadoop properties, and Env variables as NAME=value,
	// both as a workflow gives them.
	Extra map[string]string
	Env   []string
}

// InputFiles lists the files that the job reads, and sums their sizes.
func (j Job) InputFiles(ctx context.Context) (files []storage.DataFile, total int64, err error) {
	for _, input := range j.Inputs {
		found, err := storage.DataFiles(ctx, input)
		if err != nil {
			return nil, 0, fmt.Errorf("the input of the job %s: %w", j.Name, err)
		}
		for _, file := range found {
			files, total = append(files, file), total+file.Size
		}
	}
	return files, total, nil
}

// A Result is what a finished job reports.
type Result struct {
	// Counters sums the counters of the successful attempts, by CounterName.
	Counters map[string]int64
	// ShuffledBytes is the size of the lines that went from mappers to reducers.
	ShuffledBytes int64
	// Checksums may hold the CRC-32C of output files, by their paths within
	// Job.Output. The work folder then need not read them to record them.
	Checksums map[string]uint32 `json:"-"`
	Timing
}

// FileChecksums implements workdir.Checksummer.
func (r Result) FileChecksums() map[string]uint32 { return r.Checksums }

// A Runner runs jobs. It is made with a task's memory budget, which it hands to
// each task as the setting stream.MemorySetting and to which it keeps its sort.
type Runner interface {
	// Run returns when the job has ended and none of its tasks is left running.
	Run(ctx context.Context, job Job) (Result, error)
}
