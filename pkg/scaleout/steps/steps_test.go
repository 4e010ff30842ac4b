package steps

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
)

// inStep runs body as a driver step, on a level 0 of the ids 0, 10, 20... with those weights.
func inStep(t *testing.T, k int, imbalance float64, weights []int64, body func(*Run) error) error {
	t.Helper()
	state, err := Request{Options: partition.Options{K: k, Imbalance: imbalance}, DriverMemory: 1 << 20, TaskMemory: 1 << 20}.Start()
	if err != nil {
		t.Fatal(err)
	}
	return Step("test", func(r *Run) error {
		r.Levels = []Level{{Vertices: int64(len(weights))}}
		r.Keys, r.Texts = r.Tabulate("keys", r.Level().Vertices, 1000, func(v int64) int64 { return 10 * v }), textFile(r, "")
		r.writeWeights(1, 1000, func(v int64, _ int) int64 { return weights[v] }, func(int64) int64 { return 1 })
		if err := r.setLimits(); err != nil {
			return err
		}
		return body(r)
	}).Run(t.Context(), &plan.Desk{Dir: t.TempDir(), State: state})
}

func textFile(r *Run, text string) string {
	return r.WriteLines("text", func(out *stream.Writer) { out.Bytes([]byte(text)) })
}

func arrayOf(r *Run, values ...int64) string {
	return r.WriteArray("array", 1, 1000, func(out *array.Writer) {
		for _, value := range values {
			out.Add(value)
		}
	})
}

func expect(t *testing.T, r *Run, path string, want ...int64) {
	t.Helper()
	if got := r.Scan(path).Column(0); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUpdateAndGather(t *testing.T) {
	must(t, inStep(t, 1, 0, []int64{1}, func(r *Run) error {
		updated, changed := r.Update(arrayOf(r, 5, 6, 7, 8), textFile(r, "3\t0\n1\t6\n0\t-1\n3\t0\n"), 10)
		if expect(t, r, updated, -1, 6, 7, 0); changed != 2 {
			t.Errorf("counted %d changes, want 2", changed)
		}
		expect(t, r, r.Gather(updated, arrayOf(r, 2, 2, 0), 10), 7, 7, -1)
		return nil
	}))
}

func TestRegroupAdmitsThoseWhoStayFirst(t *testing.T) {
	must(t, inStep(t, 1, 0, []int64{1, 1, 1, 2, 1, 1, 1, 1}, func(r *Run) error {
		r.Level().Clusters = r.Identity()
		// Cluster 3 has room for 0 only, so 1 and 2 start another. 4 and 5 are
		// grouped beside it, and 6 and 7, which have no favourite, before all.
		r.Regroup(textFile(r, "2\t3\n0\t3\n1\t3\n4\t3 beside\n5\t3 beside\n6\t-1 beside\n7\t-1 beside\n"), []int64{3})
		expect(t, r, r.Level().Clusters, 1, 2, 2, 1, 3, 3, 0, 0)
		expect(t, r, r.Level().ClusterWeights, 2, 3, 2, 2)
		return nil
	}))
}

func TestAdmitTakesTheBestMovesThatFit(t *testing.T) {
	must(t, inStep(t, 3, 0.5, []int64{1, 1, 1, 1, 1, 1}, func(r *Run) error {
		r.Parts = arrayOf(r, 0, 0, 0, 1, 1, 2)
		// A part holds 3. Vertex 5 would empty its part, 1 fills part 1, and 0 comes too late.
		r.Admit(textFile(r, "0\t0 1 4\n1\t0 1 7\n5\t2 1 9\n"), r.Weigh())
		expect(t, r, r.Parts, 0, 1, 0, 1, 1, 2)
		return nil
	}))
}

func rebalanced(r *Run, offers string, parts ...int64) error {
	r.Parts, r.Round, r.Outputs = arrayOf(r, parts...), 1, map[string]string{"offer-moves": textFile(r, offers)}
	_, err := r.rebalance()
	return err
}

func TestRebalanceMovesNoMoreThanItMust(t *testing.T) {
	must(t, inStep(t, 3, 0, []int64{1, 1, 1, 1, 1, 1}, func(r *Run) error {
		err := rebalanced(r, "0\t0 1 -9\n1\t0 1 -1\n2\t0 1 -5\n5\t-1 1 0\n", 0, 0, 0, 1, 1, -1)
		expect(t, r, r.Parts, 0, 2, 0, 1, 1, 2)
		return err
	}))
}

func TestRebalanceSwapsWhereNoSingleMoveFits(t *testing.T) {
	must(t, inStep(t, 2, 0, []int64{4, 4, 3, 3}, func(r *Run) error {
		err := rebalanced(r, "0\t0 1 0\n1\t0 1 0\n", 0, 0, 1, 1)
		if loads := r.Weigh().Loads[0]; !slices.Equal(loads, []int64{7, 7}) {
			t.Errorf("the parts weigh %v", loads)
		}
		return err
	}))
}

func TestObstaclesAreNamed(t *testing.T) {
	for want, err := range map[string]error{
		`vertex "10" has a weight of 9`: inStep(t, 2, 0, []int64{1, 9}, nil),
		"ask for --imbalance 0.2":       inStep(t, 2, 0, []int64{3, 3, 3}, func(r *Run) error { return rebalanced(r, "", 0, 0, 1) }),
		`:2: the vertex "15" is not in the graph`: inStep(t, 1, 0, []int64{1, 1}, func(r *Run) error {
			attached, _ := r.Attach(textFile(r, "0\t1\n15\t1\n"))
			return r.RefuseUnknown(attached)
		}),
		`:3: the vertex "0" has a line already`: inStep(t, 1, 0, []int64{1, 1}, func(r *Run) error {
			_, err := r.Attach(textFile(r, "0\t1\n10\t1\n0\t2\n"))
			return err
		}),
	} {
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAttachMatchesByIDOrByPlace(t *testing.T) {
	must(t, inStep(t, 1, 0, []int64{1, 1, 1}, func(r *Run) error {
		byID, err := r.Attach(textFile(r, "20\t7\n5\t1\n0\t9\n"))
		if expect(t, r, byID.Array, 9, -1, 7); err != nil || byID.Missing != 1 || byID.Unknown != 1 {
			t.Errorf("got %+v, %v", byID, err)
		}
		byPlace, err := r.Attach(textFile(r, "4\n5\n6\n"))
		expect(t, r, byPlace.Array, 4, 5, 6)
		return err
	}))
}

func TestAnotherVersionOfTheStateIsRefused(t *testing.T) {
	if _, err := ParseState([]byte(`{"Version": 2}`)); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("got %v", err)
	}
}
