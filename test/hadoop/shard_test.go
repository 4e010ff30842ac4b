//go:build hadoop

package hadoop

import (
	"path/filepath"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

func TestShardsOnYARN(t *testing.T) {
	t.Parallel()
	dir, local := hdfsDir(t), t.TempDir()
	graph, parts := generated(t, "ws", "--vertices", "2000"), filepath.Join(local, "parts.tsv")
	sunder(t, "partition", graph, "-k", "3", "-o", parts)
	must(t, storage.Copy(t.Context(), graph, storage.Join(dir, "edges.txt")))
	must(t, storage.Copy(t.Context(), parts, storage.Join(dir, "parts.tsv")))

	sunder(t, "shard", graph, parts, "-o", filepath.Join(local, "shards"))
	t.Log(sunder(t, "shard", storage.Join(dir, "edges.txt"), storage.Join(dir, "parts.tsv"), "--json", "-o", storage.Join(dir, "shards")))
	for _, name := range []string{"manifest.json", "part-00000", "part-00001", "part-00002"} {
		got, want := content(t, storage.Join(dir, "shards", name)), content(t, filepath.Join(local, "shards", name))
		if got != want || want == "" {
			t.Errorf("%s: YARN gave %d bytes, which differ from the %d of memory", name, len(got), len(want))
		}
	}
}
