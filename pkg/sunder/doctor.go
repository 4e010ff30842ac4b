package sunder

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/runner/doctor"
)

// A DoctorRequest asks whether Sunder can run on the cluster that the environment names.
type DoctorRequest struct {
	// Job also runs a stage on a worker, in one small job.
	Job bool
	// Engine gives the WorkDir, Properties, Queue and Binaries to try.
	Engine Engine `omit:"engine driver-memory task-memory reducers resume"`
	// Found, if not nil, is given each finding as it is made.
	Found    func(Finding) `option:"-"`
	Settings Settings      `omit:"seed threads"`
}

// A DoctorSummary has a finding for each check.
type DoctorSummary struct {
	Findings []Finding `json:"findings"`
}

// A Finding is the result of one check.
type Finding struct {
	Check string `json:"check"`
	// Verdict is "ok", "failed" or "skipped".
	Verdict string `json:"verdict"`
	// Text says what was found, or what to do.
	Text string `json:"text"`
}

// Doctor checks the configuration, the stage binaries, Java, the hadoop command,
// the streaming jar, HDFS and YARN. If any fails, it returns an error beside the summary.
func Doctor(ctx context.Context, request DoctorRequest) (s DoctorSummary, err error) {
	var c call
	if err := c.begin(ctx, &request, &request.Settings); err != nil {
		return s, err
	}
	if c.has("queue") && !request.Job {
		return s, fault.New("--queue needs --job")
	}
	if err := c.setEngine(request.Engine, "", Hadoop); err != nil {
		return s, err
	}
	options := doctor.Options{Options: c.hadoopOptions(), Dir: cmp.Or(c.engine.WorkDir, "."), RunJob: request.Job}
	for _, entry := range workflowPlans() {
		options.Stages = append(options.Stages, entry.Plan.Stages()...)
	}
	slices.Sort(options.Stages)
	options.Stages = slices.Compact(options.Stages)

	var failed []string
	for result := range doctor.Examine(c.ctx, options) {
		finding := Finding{result.Check, "ok", result.Found}
		if result.Needs != "" {
			finding.Verdict, finding.Text = "skipped", "needs "+result.Needs
		} else if result.Err != nil {
			finding.Verdict, finding.Text, failed = "failed", result.Err.Error(), append(failed, result.Check)
		}
		if s.Findings = append(s.Findings, finding); request.Found != nil {
			request.Found(finding)
		}
	}
	if failed != nil {
		return s, fmt.Errorf("these checks failed: %s", strings.Join(failed, ", "))
	}
	return s, ctx.Err()
}
