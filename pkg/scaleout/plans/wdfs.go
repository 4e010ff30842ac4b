package plans

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/wdfs"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// wdfsPlans contract the graph until the driver can search it, since a depth-first
// search is sequential.
func wdfsPlans() []Entry {
	effort := Effort{JobsPerLevel: 5, Passes: 3}
	partition := Entry{
		Command: "partition", Algorithm: "wdfs", Honours: []string{"sizes", "edge-imbalance"}, Effort: effort,
		Plan: steps.Partitioning("wdfs", nil, cutCoarsened(labelPropagation, func(r *steps.Run) error { return r.CutTop(wdfs.Partition) }, steps.Rebalance())...),
	}
	cluster := Entry{Command: "cluster", Effort: effort, Plan: plan.Plan{Name: "cluster", Steps: slices.Concat(
		steps.Read(),
		[]plan.Step{steps.While("beyond-driver", 1, clusterIfSmall, cutCoarsened(labelPropagation, clusterTop, steps.Rebalance())...)},
		steps.WriteParts("cluster"),
	)}}
	return []Entry{partition, cluster}
}

// OutlineKey is where in State.Own the plan of cluster leaves its wdfs.Outline.
const OutlineKey = "outline"

// AskClusters completes a request for the plan of cluster.
func AskClusters(request *steps.Request, options wdfs.Options) (err error) {
	if options.Directed {
		request.Reading = steps.Directed
	}
	request.Extra, err = json.Marshal(options)
	return err
}

// clusterOptions are the request's, with their bounds settled.
func clusterOptions(r *steps.Run) (options wdfs.Options, err error) {
	if err := json.Unmarshal(r.Extra, &options); err != nil {
		return options, err
	}
	options.Threads = max(r.Options.Threads, 1)
	options.Bounds, err = options.Settle(r.Levels[0].Vertices)
	return options, err
}

func clusterIfSmall(r *steps.Run) (tooLarge bool, err error) {
	options, err := clusterOptions(r)
	if err = cmp.Or(err, r.CheckOutput()); err != nil {
		return false, err
	}
	outline, level := wdfs.Outline{Bounds: options.Bounds}, r.Level()
	r.Recall(OutlineKey, &outline)
	if r.Round > 0 {
		outline.Count, outline.Largest = r.Options.K, slices.Max(r.Loads[0])
		return false, nil
	}
	if r.SideFiles[protocol.GivenWeights] != "" {
		progress.Note(r.Ctx, "the graph's vertex weights are ignored, since --max-size counts vertices")
	}
	r.Totals = []int64{level.Vertices, 2 * level.Edges}
	switch {
	case r.Fits():
		outline, err = clusterOnDriver(r, options)
		return false, err
	case options.Directed:
		return false, fault.New("the graph needs %.1f times the driver's %s, and contracting it could close a cycle among the clusters; raise --driver-memory, or drop --directed",
			r.Share(r.DriverMemory, level), bytesize.Format(int64(r.DriverMemory)))
	}
	// The contraction's clusters are sized for so many parts: those of Size vertices, half full.
	setClusterLimits(r, int(min(options.Clusters, 2*(level.Vertices/options.Size+1))), options.Size)
	return true, nil
}

func setClusterLimits(r *steps.Run, clusters int, size int64) {
	r.Options.K, r.Limits = clusters, balance.Loads{slices.Repeat([]int64{min(size, r.Totals[0])}, clusters)}
}

// clusterOnDriver gives what the memory engine would.
func clusterOnDriver(r *steps.Run, options wdfs.Options) (wdfs.Outline, error) {
	top := r.LoadLevel(len(r.Totals))
	if err := r.Err(); err != nil {
		return wdfs.Outline{}, err
	}
	g := *top.Graph
	g.VertexWeights = nil
	clusters, outline, err := wdfs.Run(r.Ctx, &g, top.Ends, options)
	if err != nil {
		return outline, err
	}
	r.Options.K = outline.Count
	r.AssignTop(top, clusters)
	quality, err := measure.Partition(&g, clusters, outline.Count, options.Threads)
	r.Quality = &quality
	return outline, err
}

// clusterTop clusters the top level. Where its vertices are too coarse for tight
// bounds, the clusters grow a little too large, and are left to the rebalancer.
func clusterTop(r *steps.Run) error {
	options, err := clusterOptions(r)
	if err != nil {
		return err
	}
	return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
		top, vertices := options, r.Totals[0]
		top.Bounds = options.WithRoomFor(r.Level().Heaviest[0][0], vertices)
		clusters := wdfs.Cluster(ctx, p.Graph, top)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		setClusterLimits(r, int(max(int64(slices.Max(clusters)), (vertices-1)/options.Size))+1, options.Size)
		return clusters, nil
	})
}
