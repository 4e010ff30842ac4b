package hadoop

import (
	"maps"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/site"
)

func TestClientLog(t *testing.T) {
	var ids []string
	done := 0
	log := &clientLog{onID: func(id string) { ids = append(ids, id) }, onProgress: func(maps, reduces int) { done = maps + reduces }}
	// The prefix is that of Hadoop 2.
	for line := range strings.SplitSeq(`26/01/02 03:04:05 INFO mapreduce.JobSubmitter: Submitting tokens for job: job_17_123456
26/01/02 03:04:05 INFO mapreduce.Job: Running job: job_17_123456
26/01/02 03:04:06 INFO mapreduce.Job:  map 100% reduce 33%
26/01/02 03:04:07 INFO mapreduce.Job: Task Id : attempt_17_123456_r_000002_0, Status : FAILED
Container is running beyond physical memory limits
	at some.Frame(Frame.java:1)
26/01/02 03:04:08 INFO mapreduce.Job: Job job_17_123456 failed with state FAILED due to: Task failed task_17_123456_r_000002
26/01/02 03:04:08 INFO mapreduce.Job: Counters: 4
	Map-Reduce Framework
		Map output bytes=5000000000
		Map output records=7
	sunder
		gain=-12
	own group
		a=b=1
26/01/02 03:04:08 ERROR streaming.StreamJob: Job not successful!`, "\n") {
		log.add(line)
	}
	if len(ids) != 1 || ids[0] != "job_17_123456" || done != 133 || !log.ended || log.shuffledBytes != 5e9 {
		t.Errorf("got the ids %v, progress %d and %+v", ids, done, log)
	}
	if want := map[string]int64{"gain": -12, "own group,a=b": 1}; !maps.Equal(log.counters, want) {
		t.Errorf("got the counters %v", log.counters)
	}
	if len(log.lastWords) != 3 || !strings.HasPrefix(log.lastWords[0], "Container is") {
		t.Errorf("got the last words %q", log.lastWords)
	}
	if !log.blames("attempt_17_123456_r_000002_3") || log.blames("attempt_17_123456_m_000002_0") {
		t.Error("the wrong attempt is blamed")
	}
}

func TestContainersFollowTheBudget(t *testing.T) {
	for _, c := range []struct {
		budget                    int64
		checksVirtual             string
		wantContainer, wantOption string
	}{
		{bytesize.GiB, "false", "1664", "-Xmx384m"},
		{bytesize.KiB, "false", "529", "-Xmx272m"},
		{bytesize.GiB, "true", "2378", "-Xmx384m"}, // (1664 + 3328) / 2.1
		{8 * bytesize.GiB, "true", "8832", "-Xmx384m"},
	} {
		s, err := site.Load()
		if err != nil {
			t.Fatal(err)
		}
		s.Override(map[string]string{"yarn.nodemanager.vmem-check-enabled": c.checksVirtual})
		if got := Containers(s, c.budget); got["mapreduce.map.memory.mb"] != c.wantContainer || got["mapreduce.reduce.java.opts"] != c.wantOption {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
