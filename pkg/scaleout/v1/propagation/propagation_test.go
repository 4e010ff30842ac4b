package propagation

import (
	"bufio"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
)

func writeArray(t *testing.T, name string, columns int, values ...int64) {
	t.Helper()
	err := storage.Write(t.Context(), name, func(file *bufio.Writer) error {
		out := array.NewWriter(file, columns, 100)
		for row := range slices.Chunk(values, columns) {
			out.Add(row...)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAPieceSeesItsGhostsAndNamesItsMoves(t *testing.T) {
	// The piece is the middle of the path 0 - 1 - 2 - 3, whose vertices weigh 5 to 8.
	t.Chdir(t.TempDir())
	writeArray(t, "parts", 1, 0, 0, 1, 1)
	writeArray(t, "weights", 2, 5, 1, 6, 2, 7, 2, 8, 1)
	writeArray(t, "standing", 3, 1, 11, 20, 1, 15, 21)
	var out strings.Builder
	_, err := stream.Run(func(task *stream.Task) error {
		return Each(task, func(v *View) error {
			got := []any{v.Parts, v.Degrees(), v.Graph.VertexWeights, v.Loads, v.Limits, v.Cuts, v.Peers}
			want := []any{[]int32{0, 1, 0, 1}, []int32{2, 2, 1, 1}, [][]int64{{6, 7}}, balance.Loads{{11, 15}}, balance.Loads{{20, 21}}, []int64{1, 1}, int64(2)}
			if !reflect.DeepEqual(got, want) {
				return fmt.Errorf("the view is %v, want %v", got, want)
			}
			v.Parts[1] = 0
			return nil
		})
	}, strings.NewReader("1\t0 2\n2\t1 3\n"), &out, func(string) string { return "" })
	if err != nil || out.String() != "2\t0\n" {
		t.Errorf("got %q, %v", &out, err)
	}
}
