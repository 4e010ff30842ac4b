package graphio_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
)

var metisCases = []readCase{
	{name: "plain", text: "% a\n4 2 0\n 2\n3 1 \n% b\n2\n\n\n", want: "1-2 2-3 4"},
	{name: "CRLF", text: "3 1\r\n\r\n3\r\n2", want: "1 2-3"},
	{name: "edge weights", text: "3 2 1\n2 5\n3 7 1 5\n2 7\n", want: "1-2:5 2-3:7"},
	{name: "every field", text: "2 1 111 2\n9 1 2 2 5\n9 3 4 1 5\n", want: "1-2:5", says: "vertex sizes"},
	{name: "unweighted", text: "2 1 001\n2 5\n1 5\n", options: options{Unweighted: true}, want: "1-2"},
	{name: "one-way", text: "3 2\n2\n1 3\n\n", want: "1-2 2-3"},
	{name: "unequal weights", text: "2 1 1\n2 5\n1 8\n", want: "1-2:8"},
	{name: "loop", text: "2 1\n1 2\n1\n", want: "1-2"},
	{name: "skipping", text: "3 2 10\n1 2\nx 1 3\n1 2\n", options: options{SkipBadLines: true}, want: "1-2 2-3"},

	{name: "out of range", text: "2 1\n2\n3\n", want: `!:3: found "3" where a vertex from 1 to 2`},
	{name: "from 0", text: "2 1\n1\n0\n", want: `!:3: found "0"`},
	{name: "few lines", text: "2000000000 9000000000000\n2\n1\n", want: "!:1: the header promises 2000000000 vertices, but 2 lines"},
	{name: "many lines", text: "2 1\n2\n1\n1\n", want: "!:4: the header promises 2 vertices"},
	{name: "edge count", text: "3 3\n2\n1 3\n2\n", want: "!:1: the header promises 3 edges"},
	{name: "weight missing", text: "2 1 1\n2 5\n1\n", want: "!:3: the neighbour 1 lacks the weight"},
	{name: "negative weight", text: "2 1 1\n2 -5\n1 -5\n", want: "!:2: the weight"},
	{name: "bad code", text: "2 1 7\n", want: "!:1: found \"2 1 7\" where a METIS header"},
}

const banner = "%%MatrixMarket matrix "

var matrixCases = []readCase{
	{name: "pattern", text: banner + "coordinate pattern symmetric\n% a\n\n4 4 2\n2 1\n3 2\n", want: "1-2 2-3 4"},
	{name: "real", text: banner + "coordinate REAL general\n2 2 3\n1 2 1.5e0\n2 1 1\n1 1 9\n", want: "1-2:2.5"},
	{name: "complex", text: banner + "coordinate complex hermitian\n2 2 1\n2 1 1 -1\n", want: "1-2", says: "complex numbers"},
	{name: "array", text: banner + "array integer general\n2 2\n0\n3\n0\n0\n", want: "1-2:3"},
	{name: "symmetric array", text: banner + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", want: "1-2:1 2-3:2"},
	{name: "skew array", text: banner + "array real skew-symmetric\n3 3\n0\n-1\n2\n", options: options{Unweighted: true}, want: "1-3 2-3"},

	{name: "negative", text: banner + "coordinate real general\n2 2 1\n1 2 -1\n", want: "!:3: the weight \"-1\" is negative; mend it, or pass --unweighted"},
	{name: "out of range", text: banner + "coordinate pattern general\n2 2 1\n1 3\n", want: `!:3: found "3"`},
	{name: "count", text: banner + "coordinate pattern general\n2 2 2\n1 2\n", want: "!:2: the header promises 2 entries, but 1"},
	{name: "no number", text: banner + "array real general\n1 1\n\u00a0\n", want: "!give one number on each line"},
	{name: "oblong", text: banner + "coordinate pattern general\n2 3 1\n1 2\n", want: "!partition-edges"},
	{name: "vast", text: banner + "coordinate pattern general\n2000000000 2000000000 1\n1 2\n", want: "!:2: the header declares 2000000000 vertices"},
	{name: "vector", text: "%%MatrixMarket vector coordinate real general\n", want: "!:1: the banner says"},
}

const gml = `Creator "me [x]"
# note
graph [ directed 1
  edge [ source 1 target 2 value 9 weight 0.5 graphics [ source 7 ] ]
  node [ id 1 label "A &amp; &#233; R&D" graphics [ id 8 ] ] node[id 2 label "b
c"] node [ id 3 ]
]`

var gmlCases = []readCase{
	{name: "numbers", text: gml, want: "1-2:0.5 3"},
	{name: "labels", text: gml, options: options{IDs: "label"}, want: "3 A & é R&D-b\nc:0.5"},
	{name: "some weights", text: "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source 2 target 3 value 4 ] ]", want: "1-2:1 2-3:4"},

	{name: "cut short", text: gml[:len(gml)-1], want: "!:7: the file ends inside"},
	{name: "undeclared", text: "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", want: `!:2: an edge names the node "2"`},
	{name: "id twice", text: "graph [ node [ id 1 ]\nnode [ id 1 ] ]", want: "!:2: a second node"},
	{name: "label twice", text: `graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]`, options: options{IDs: "label"}, want: "!--ids number"},
	{name: "no target", text: "graph [ node [ id 1 ] edge [ source 1 ] ]", want: "!give it both"},
	{name: "deep", text: "graph [" + strings.Repeat(" a [", 2000), want: "!nest deeper"},
}

const graphml = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="Weight"><default>2</default></key>
<key id="d1" for="node" attr.name="label"/><key id="d2" for="node" attr.name="weight"><default>7</default></key>
<graph><edge source="a" target="b"><data key="d0"> 0.5 </data></edge>
<node id="a"><data key="d1">` + "\xe9" + `</data></node>
<node id="b"><graph><node id="c&amp;"/></graph></node><edge source="b" target="c&amp;"/>
</graph></graphml>`

var graphmlCases = []readCase{
	{name: "ids", text: graphml, want: "a-b:0.5 b-c&:2"},
	{name: "labels", text: graphml, options: options{IDs: "label", Unweighted: true}, want: "b-c& b-é"},

	{name: "cut short", text: graphml[:len(graphml)-9], want: "!:8: the XML is broken"},
	{name: "GEXF", text: "<?xml version=\"1.0\"?>\n<gexf/>", want: `!:2: this XML is "gexf"`},
	{name: "hyperedge", text: "<graphml><graph><hyperedge/></graph></graphml>", want: "!hyperedge"},
	{name: "entities", text: `<!DOCTYPE graphml [<!ENTITY a SYSTEM "b">]><graphml><graph><node id="&a;"/></graph></graphml>`, want: "!the XML is broken"},
	{name: "deep", text: "<graphml>" + strings.Repeat("<a>", 2000), want: "!nest deeper"},
}

const pajek = "% a\n*Network n\n*Vertices 4\n1 \"#a b\" 0.1 0.2\n2 c\n3 \"d\"\n4 e\n*Arcs :1 \"r\"\n1 2 2.5 c Blue\n*edges\n2: 2 3 c Red\n*Partition p\n*Vertices 4\n9\n"

var pajekCases = []readCase{
	{name: "numbers", text: pajek, want: "1-2:2.5 2-3:1 4"},
	{name: "labels", text: pajek, options: options{IDs: "label", Unweighted: true}, want: "#a b-c c-d e"},
	{name: "lists", text: "*Vertices 3\r\n*Arcslist\r\n1 2 3\r\n*Edgeslist\r\n2 1\r\n", want: "1-2 1-3"},
	{name: "matrix", text: "*Vertices 2\n*Matrix\n0 3\n0 0\n", want: "1-2:3"},
	{name: "two-mode matrix", text: "*Vertices 3 1\n*Matrix\n0 1\n", want: "1-3 2"},

	{name: "out of range", text: "*Vertices 2\n*Edges\n1 3\n", want: `!:3: found "3"`},
	{name: "bad weight", text: "*Vertices 2\n*Edges\n1 2 heavy\n", want: "!:3: the weight"},
	{name: "short matrix", text: "*Vertices 2\n*Matrix\n0 1\n", want: "!has 2 cells"},
	{name: "two networks", text: "*Vertices 2\n*Vertices 2\n", want: "!:2: a second network"},
	{name: "vast", text: "*Vertices 2000000000\n", want: "!:1: the header declares"},
}

func TestMetis(t *testing.T) { runCases(t, "g.graph", metisCases) }

// These formats are known by their content.
func TestMatrixMarket(t *testing.T) { runCases(t, "g", matrixCases) }
func TestGML(t *testing.T)          { runCases(t, "g", gmlCases) }
func TestGraphML(t *testing.T)      { runCases(t, "g", graphmlCases) }
func TestPajek(t *testing.T)        { runCases(t, "g", pajekCases) }

func TestMetisWithoutItsName(t *testing.T) {
	runCases(t, "g.txt", []readCase{
		{name: "path", text: "3 2\n2\n1 3\n2\n", want: "1-2 2-3", says: "METIS"},
		{name: "an edge list with a like first line", text: "3 3\n1 2\n2 3\n3 1\n", want: "1-2 1-3 2-3", says: "edge list"},
	})
}

func TestMetisKeepsVertexWeightsAndCountsRepairs(t *testing.T) {
	file := write(t, t.TempDir(), "g.graph", "3 2 010 2\n1 2 2 2\n3 4 1 3\n5 0\n")
	input, err := graphio.Read(t.Context(), []string{file}, options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]int64{{1, 3, 5}, {2, 4, 0}}; !reflect.DeepEqual(input.Graph.VertexWeights, want) {
		t.Errorf("got the weights %v, want %v", input.Graph.VertexWeights, want)
	}
	if want := (graph.Repairs{Repeats: 1, OneWay: 1}); input.Repairs != want {
		t.Errorf("got %+v, want %+v", input.Repairs, want)
	}
}

// testdata/make_fixtures.py wrote these files.
func TestAvroAndParquetOfOtherWriters(t *testing.T) {
	const edges = "a-b\tc:0.5 b\tc-é:2.25"
	for _, c := range []readCase{
		{name: "null.avro", want: edges},
		{name: "deflate.avro", want: edges},
		{name: "snappy.avro", want: edges},
		{name: "snappy.parquet", want: edges},
		{name: "zstd.parquet", want: edges},
		{name: "numbers.parquet", options: options{Weighted: true, SkipBadLines: true}, want: "1-18446744073709551615:0.25 1-2:1.5"},
		{name: "numbers.parquet", want: "!numbers.parquet:3: an id is empty"},
		{name: "bzip2.avro", want: edges},
		{name: "recursive.avro", want: "!holds itself"},
		{name: "null.avro", options: options{Columns: []string{"tags", "src"}}, want: `!"tags" holds neither`},
		{name: "zstd.parquet", options: options{Columns: []string{"tags", "src"}}, want: `!"tags" holds neither`},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, "testdata/"+c.name) })
	}
}
