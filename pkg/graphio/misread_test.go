package graphio_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graphio"
)

// These files could pass for another graph than they hold.

func columns(names ...string) options { return options{Columns: names} }

var endCases = []readCase{
	{name: "start and end are times", text: "node1,node2,start,end\na,b,5,6\nb,c,6,7\n", want: "a-b b-c"},
	{name: "from and to are years", text: "person,firm,from,to\na,x,1999,2004\nb,x,2001,2002\n", want: "a-x b-x"},
	{name: "from and to are dates", text: "from,to,a,b\n2024-01-02,2024-02-01,x,y\n", want: "!--columns 3,4"},
	{name: "qualified ends", text: "trip,start_time,end_time,start_station_name,start_station_id,end_station_name,end_station_id\n9,1,2,A,5,B,6\n", want: "5-6"},
	{name: "ends in camel case", text: "fare,PULocationID,DOLocationID\n9,5,6\n", want: "5-6"},
	{name: "addresses", text: "src_port,dst_port,src_ip,dst_ip\n80,81,1.1.1.1,2.2.2.2\n", want: "1.1.1.1-2.2.2.2"},
	{name: "one name twice", text: "made|Person.id|Person.id\n2021-03-01|1|2\n", want: "1-2"},
	{name: "a time by its name", text: "timestamp,who,whom\n5,a,b\n6,b,c\n", want: "a-b b-c", says: `took columns "who" and "whom"`},
	{name: "a relation by its name", text: "head,relation,tail\n1,0,2\n2,0,3\n", want: "1-2 2-3"},
	{name: "numbered columns", text: "_c0,_c1,_c2\na,b,x\nb,c,x\n", want: "a-b b-c"},
	{name: "features after the ends", text: "who,whom,f1,f2\na,b,1,2\nb,c,2,3\n", want: "a-b b-c"},
	{name: "features after named ends", text: "u,v,f1,f2\na,b,1,2\n", want: "a-b"},
	{name: "a period after users and hats", text: "user,item,start,end\na,x,1,2\n", want: "a-x"},
	{name: "parents", text: "id,parent,size\n2,1,9\n3,1,8\n", want: "1-2 1-3"},
	{name: "a tree with weights", text: "1 0 1\n2 0 2\n3 2 1\n4 1 1\n5 4 4\n", want: "0-1 0-2 1-4 2-3 4-5"},
	{name: "a date first", text: "2024-01-02,a,b\n2024-01-02,c,d\n", want: "!pass --columns 2,3"},
	{name: "a time first", text: "1700000000 1 2\n1700000020 2 3\n", want: "!seems to hold times"},
	{name: "ids as large as times", text: "1700000000 1700000001 1 0.5\n1700000001 1700000002 2 0.5\n", want: "1700000000-1700000001 1700000001-1700000002"},
	{name: "a weight in the middle", text: "1 0.5 2\n2 0.25 3\n", want: "!--columns 1,3"},
	{name: "a word in the middle", text: "1 knows 2\n2 knows 3\n", want: "!--columns 1,3"},
	{name: "a letter first", text: "e 1 2\ne 2 3\n", want: "!--columns 2,3"},
	{name: "row numbers first", text: "0,1,2\n1,2,3\n2,3,1\n3,3,4\n4,4,5\n5,5,6\n", want: "!seems to number the rows"},
	{name: "a key first", text: "k9,1,2\nk4,2,3\nk7,3,4\nk1,4,5\nk2,5,1\n", want: "!--columns 2,3"},
	{name: "a hub with weights", text: "1 2 3\n1 3 2\n1 4 5\n1 5 4\n", want: "1-2 1-3 1-4 1-5"},
	{name: "a weighted path", text: "1 2 3\n2 3 1\n3 4 5\n4 5 2\n5 6 4\n", options: options{Weighted: true}, want: "1-2:3 2-3:1 3-4:5 4-5:2 5-6:4"},
	{name: "vertices", text: "Id,Label\n1,a\n2,b\n", want: "!a table of vertices"},

	{name: "users and items", text: "user_id,movie_id\n1,1\n1,2\n", want: "!use partition-edges"},
	{name: "users and items, settled", text: "user_id,movie_id\n1,1\n1,2\n", options: columns("1", "2"), want: "1-2", says: "partition-edges"},
	{name: "users and items apart so far", text: "userId,itemId\n1,7\n", want: "1-7", says: "partition-edges"},
	{name: "Neo4j's id spaces", text: ":START_ID(A),:END_ID(B)\n1,2\n2,1\n", want: "!use partition-edges"},
	{name: "users and friends", text: "user_id,friend_id\n1,2\n2,3\n", want: "1-2 2-3"},
	{name: "MovieLens", text: "1::7::5::978300760\n2::7::3::978302109\n", want: "1-7 2-7", says: "partition-edges"},
	{name: "colons in ids", text: "Gene::1\tGene::2\n", want: "Gene::1-Gene::2"},
}

func TestEnds(t *testing.T) { runCases(t, "g.txt", endCases) }

var layoutCases = []readCase{
	{name: "NULL among numbers", text: "1\t2\n2\t\\N\n", want: `!g.txt:2: "\\N" seems to stand for a missing value`},
	{name: "NA among quotes", text: "\"a\",\"b\"\n\"b\",\"c\"\n\"b\",NA\n", want: "!g.txt:3: \"NA\" seems"},
	{name: "NA in quotes", text: "\"a\",\"b\"\n\"b\",\"NA\"\n", want: "NA-b a-b"},
	{name: "NA among texts", text: "ZA NA\nZA BW\n", want: "BW-ZA NA-ZA", says: "--missing skip"},
	{name: "skipped", text: "from,to\n1,2\n3,\nnan,4\n,5\n", options: options{Missing: "skip"}, want: "1-2", says: "dropped the rows"},
	{name: "kept", text: "1 2\n2 null\n", options: options{Missing: "keep"}, want: "1-2 2-null"},

	{name: "n m", text: "3 4\n0 1\n1 2\n2 0\n0 2\n", want: "0-1 0-2 1-2", says: "for a count"},
	{name: "n m above weights", text: "3 2\n1 2 5\n2 3 6\n", options: options{Weighted: true}, want: "1-2:5 2-3:6"},
	{name: "n n m", text: "3 3 2\n1 2\n2 3\n", want: "1-2 2-3"},
	{name: "n and m", text: "3\n2\n0 1\n1 2\n", want: "0-1 1-2"},
	{name: "n m, or a cycle", text: "4 3\n1 2\n2 3\n1 4\n", want: "1-2 1-4 2-3 3-4", says: "--header yes if it counts"},
	{name: "n m denied", text: "3 4\n0 1\n1 2\n2 0\n0 2\n", options: options{Header: "no"}, want: "0-1 0-2 1-2 3-4"},
	{name: "n m above texts", text: "3 2\na b\nb c\n", want: "a-b b-c", says: "for a count"},
	{name: "pandas' header, or an edge", text: "0,1\n5,6\n1,5\n", want: "0-1 1-5 5-6", says: "--header yes"},
	{name: "labelled rows of ends", text: "src,1,2,3,4\ndst,2,3,4,1\n", want: "!transposed"},
	{name: "Prolog", text: "edge(1,2).\nedge(2,3).\n", want: "!punctuation"},
	{name: "neighbours with weights", text: "1\t2:1,3:5\n2\t1:1\n", want: "!with their weights"},
	{name: "Giraph", text: "[1,0,[[2,1]]]\n[2,0,[[1,1]]]\n", want: "!hold lists"},
	{name: "hMETIS", text: "2 5\n1 2 3\n3 4 5\n", want: "!hypergraph"},
	{name: "pandas' header", text: "0,1\na,b\nb,c\n", want: "a-b b-c", says: "--header no"},
	{name: "R's header", text: "V1,V2\na,b\nb,c\n", want: "a-b b-c"},

	{name: "tuples", text: "(1, 2),\n(2, 3)\n", want: "1-2 2-3"},
	{name: "Python's tuples", text: "('a b', 'c')\n('c', \"d's\")\n", want: "a b-c c-d's"},
	{name: "lists with commas", text: "[1, 2],\n[2, 3]\n", want: "1-2 2-3"},
	{name: "ids in brackets", text: "(a) (b)\n(b) (c)\n", want: "(a)-(b) (b)-(c)"},
	{name: "packed lists", text: "1\t2,3\n2\t1,3\n3\t1,2\n", want: "!--format adjacency"},
	{name: "packed names", text: "a,b c\nb,a c\nc,a b\n", want: "!--format adjacency"},
	{name: "colons", text: "1: 2 3\n2: 1 3\n3: 1 2\n", want: "!--format adjacency"},
	{name: "semicolons at the end", text: "1 2;\n2 3;\n", want: "!punctuation"},
	{name: "DOT", text: "// by hand\ndigraph G {\na -> b\n}\n", want: "!looks like DOT"},
	{name: "GDF", text: "nodedef>name,label\na,x\nedgedef>node1,node2\na,b\n", want: "!looks like GDF"},
	{name: "a list as Python prints it", text: "[(1, 2), (2, 3)]\n", want: "!as Python prints it"},
}

func TestLayouts(t *testing.T) { runCases(t, "g.txt", layoutCases) }

func TestCountsAboveALongList(t *testing.T) {
	const edges = 30_000
	input, err := readEveryWay(t.Context(), t, []string{write(t, t.TempDir(), "g", "30001 60000\n"+path(edges, "%s %s\n%[2]s %[1]s\n"))}, options{})
	if err != nil || input.Graph.Edges() != edges {
		t.Errorf("got %+v, %v", input, err)
	}
}

func TestAMatrixThatOutgrowsTheHead(t *testing.T) {
	var text strings.Builder
	for i := range 300 {
		for j := range 300 {
			fmt.Fprint(&text, 100+i+j, " ")
		}
		text.WriteByte('\n')
	}
	file := write(t, t.TempDir(), "g", text.String())
	readCase{want: "!--format matrix"}.check(t, file)
	if input, err := graphio.Read(t.Context(), []string{file}, matrix); err != nil || input.Graph.Edges() != 300*299/2 {
		t.Errorf("got %+v, %v", input, err)
	}
}

const (
	commit0 = "_delta_log/00000000000000000000.json"
	commit1 = "_delta_log/00000000000000000001.json"
)

var deltaLogs = map[string]string{
	"mapped": `{"metaData":{"schemaString":` + fmt.Sprintf("%q", `{"fields":[`+mapped("src", "a")+`,`+mapped("dst", "src")+`,`+mapped("weight", "k")+`]}`) + `}}
{"add":{"path":"x%20y.parquet","partitionValues":{"a":"z","k":"2"}}}`,
	"vectors": `{"add":{"path":"x%20y.parquet","deletionVector":{"cardinality":1}}}`,
	"feature": `{"protocol":{"minReaderVersion":3,"readerFeatures":["timeMachine"]}}`,
	"lost":    `{"add":{"path":"other.parquet"}}`,
	"clone":   `{"add":{"path":"../mapped/x%20y.parquet"}}`,
	"broken":  `{"add":{"path":`,
}

func mapped(name, physical string) string {
	return fmt.Sprintf(`{"name":%q,"metadata":{"delta.columnMapping.physicalName":%q}}`, name, physical)
}

func TestFolders(t *testing.T) {
	dir, parquet := t.TempDir(), fixture(t, "snappy.parquet")
	for name, log := range deltaLogs {
		write(t, dir, name+"/"+commit0, log)
		write(t, dir, name+"/x y.parquet", parquet)
	}
	for name, text := range map[string]string{
		"gap/" + commit1: "", "mapped/old.parquet": parquet,
		"sidecar/_delta_log/00000000000000000007.checkpoint.80a0.json": `{"sidecar":{"path":"s.json"}}`,
		"sidecar/_delta_log/_sidecars/s.json":                          `{"add":{"path":"a"}}`, "sidecar/a": "1 2\n", "sidecar/b": "2 3\n",
		"iceberg/metadata/v1.metadata.json": "{}", "iceberg/data/a": "1 2\n", "hudi/.hoodie/x": "", "hudi/a": "1 2\n",

		"hive/src=a%2Fb/0": "c\nd\n", "hive/src=c/0": "d\n",
		"spark/day=1/from=1/p.csv": "to,weight\n2,5\n", "spark/day=1/from=2/p.csv": "to,weight\n3,6\n",
		"json/src=1/p.json": `{"dst":2}`, "json/src=2/p.json": `{"dst":3}`,
		"unclear/src=1/0": "2,1\n3,2\n", "origin/source=web/0": "1,2\n2,3\n", "null/src=__HIVE_DEFAULT_PARTITION__/0": "2\n",

		"gephi/edges.csv": "Source,Target\n1,2\n", "gephi/nodes.csv": "Id,Label\n1,a\n2,b\n3,c\n", "gephi/README.md": "two words\n",
		"labels/links.csv": "from,to\na,b\n", "labels/a_vertices.csv": "id,name\n1,a\n2,b\n3,c\n",
		"ldbc/g.e": "1 2\n", "ldbc/g.v": "1\n2\n3\n",
		"people/knows.csv": "src,dst\n1,2\n", "people/people.csv": "id,born,height\n1,2,3\n4,5,6\n",
		"tables/edges/part-0": "1 2\n", "tables/nodes/part-0": "1 7\n3 7\n",
		"titled.csv": "sep=;\nOur people\nname;id\nx;1\ny;9\n", "floats.txt": "1.0\n9.0\n", "fenced.csv": "id,name\n1,a\n9,b\n```\n",
		"far/edges.txt": "1 2\n", "far/nodes.txt": "8\n9\n",
		"snap/email.txt": "1 2\n", "snap/email-labels.txt": "1 0\n",
		"odd/a.csv": "from,to\n1,2\n", "odd/b.csv": "city,country\n3,4\n",
		"keyed/k=1/0.csv": "x1,y1\n2,5\n",
		"alike/edges.csv": "a,b\n1,2\n", "alike/more.csv": "a,b\n2,3\n", "target=x86/w=5/g.txt": "1 2\n", "mapped/notes.txt": "1 2\n",
		"shards/node1.txt": "1 2\n", "shards/master.txt": "2 3\n", "sets/train.txt": "1 2\n", "sets/test.txt": "2 3\n",
	} {
		write(t, dir, name, text)
	}
	for _, c := range []readCase{
		{name: "mapped", want: "a-z:2 b\tc-z:2"},
		{name: "mapped/old.parquet", want: "!no current part"},
		{name: "sidecar", want: "1-2", says: "version 7"},
		{name: "vectors", want: "!deletion vectors"},
		{name: "feature", want: `!the feature "timeMachine"`},
		{name: "lost", want: "!cannot be found"},
		{name: "clone", want: "!outside its folder"},
		{name: "broken", want: "!the Delta log is broken"},
		{name: "gap", want: "!lacks version 0"},
		{name: "iceberg", want: "!Iceberg format"},
		{name: "iceberg/data", want: "1-2", says: "deleted or replaced"},
		{name: "hudi", want: "!Hudi format"},

		{name: "hive", want: "a/b-c a/b-d c-d"},
		{name: "spark", want: "1-2:5 2-3:6"},
		{name: "spark", options: columns("day", "to"), want: "1-2 1-3"},
		{name: "json", want: "1-2 2-3"},
		{name: "unclear", want: "!--columns src,1"},
		{name: "unclear", options: columns("src", "1", "2"), want: "1-2:1 1-3:2"},
		{name: "origin", want: "1-2 2-3"},
		{name: "null", want: "!empty or null"},

		{name: "gephi", want: "1-2 3", says: "as a table of vertices"},
		{name: "gephi/*.csv", want: "1-2 3"},
		{name: "gephi/edges.csv", options: options{Vertices: filepath.Join(dir, "far/nodes.txt")}, want: "1-2 8 9"},
		{name: "far/edges.txt", options: options{Vertices: filepath.Join(dir, "titled.csv")}, want: "1-2 9"},
		{name: "far/edges.txt", options: options{Vertices: filepath.Join(dir, "floats.txt")}, want: "!spell them alike"},
		{name: "far/edges.txt", options: options{Vertices: filepath.Join(dir, "fenced.csv")}, want: "!line 4"},
		{name: "labels", want: "a-b c"},
		{name: "ldbc", want: "1-2 3"},
		{name: "people", want: "1-2 4"},
		{name: "tables", want: "1-2 3"},
		{name: "far", want: "1-2", says: "pass it as --vertices"},
		{name: "snap", want: "!email-labels.txt: this file seems to hold no edges"},
		{name: "snap/*", want: "0-1 1-2"},
		{name: "odd", want: "!b.csv: this file seems"},
		{name: "keyed", want: "2-5", says: "ignored the folder's column"},
		{name: "alike", want: "1-2 2-3"},
		{name: "target=x86/w=5", want: "1-2"},
		{name: "mapped/notes.txt", want: "1-2"},
		{name: "shards", want: "1-2 2-3"},
		{name: "sets", want: "1-2 2-3", says: "their names differ"},
	} {
		t.Run(strings.ReplaceAll(c.name, "/", " "), func(t *testing.T) { c.check(t, filepath.Join(dir, c.name)) })
	}
}
