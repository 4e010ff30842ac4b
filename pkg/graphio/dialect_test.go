package graphio_test

import (
	"strings"
	"testing"
)

var edgeListCases = []readCase{
	{name: "SNAP", text: "# Nodes: 3\r\n# FromNodeId\tToNodeId\r\n1\t2\r\n2\t3", want: "1-2 2-3", says: "tab-separated"},
	{name: "lone CR", text: "1 2\r2 3\r", want: "1-2 2-3"},
	{name: "tabs and spaces mixed", text: "1\t2\n  2   3 \n3 \t4\n", want: "1-2 2-3 3-4"},
	{name: "a loop keeps its vertex", text: "1 2\n5 5\n", want: "1-2 5"},
	{name: "007 is not 7", text: "007 7\n7 -7\n+7 7.0\n", want: "+7-7.0 -7-7 007-7"},
	{name: "a stray among integers", text: "1 2\n2 1.0\n", want: "1-2 1.0-2", says: `such as "1.0"`},
	{name: "huge numbers", text: "9223372036854775807 9223372036854775808\n2147483648 2147483647\n", want: "2147483647-2147483648 9223372036854775807-9223372036854775808"},
	{name: "comments anywhere", text: "%a\n1 2 # why\n\n#2 9\n  # b\n2 3\n\x1a", want: "1-2 2-3"},
	{name: "names with spaces", text: "New York\tSan Jose\nSan Jose\tRio, RJ\n", want: "New York-San Jose Rio, RJ-San Jose"},
	{name: "quotes among spaces", text: "\"a b\" c\nc 5\"\n", want: "5\"-c a b-c"},
	{name: "raw quotes among tabs", text: "\"Al\" Y\tb\n", want: "\"Al\" Y-b"},
	{name: "Hive", text: "a b\x01c,d\nc,d\x01e\n", want: "a b-c,d c,d-e"},
	{name: "bars in ids", text: "gi|1\tgi|2\ngi|2\tgi|3\n", want: "gi|1-gi|2 gi|2-gi|3"},
	{name: "a third column", text: "1 2 5\n2 3 7\n", want: "1-2 2-3", says: "ignored column 3"},
	{name: "weighted", text: "1 2 5\n2 1 .5\n2 3 1e-2\n", options: options{Weighted: true}, want: "1-2:5.5 2-3:0.01"},
	{name: "decimal commas", text: "1 2 0,5\n2 3 1,25\n", options: options{Weighted: true}, want: "1-2:0.5 2-3:1.25"},
	{name: "columns", text: "9\ta\t|\tb\n8\tb\t|\tc\n", options: options{Columns: []string{"2", "4"}}, want: "a-b b-c"},
	{name: "header in a comment", text: "# source target weight\na b 2\n", want: "a-b:2"},
	{name: "KONECT", text: "% asym posweighted\n% 2 3 3\n1 2 .6\n2 3 1 1999\n", want: "1-2:0.6 2-3:1"},
	{name: "KONECT unweighted", text: "% sym unweighted\n1 2 1 1999\n", want: "1-2"},
	{name: "networkx", text: "a b {'c': 'x, y', 'weight': np.float64(2.5)}\nb c {}\n", want: "a-b:2.5 b-c:1"},
	{name: "networkx bare", text: "1 2 {}\n2 3 {}\n", want: "1-2 2-3"},
	{name: "hashtags", text: "#go #rust\n# note\n#rust c\n", want: "#go-#rust #rust-c"},
	{name: "from and to as words", text: "go home\nfrom to\n", want: "from-to go-home"},
	{name: "a title above numbers", text: "My small graph\n1 2\n2 3\n", want: "1-2 2-3", says: "for a title"},
	{name: "skipping", text: "1 2\n3\n2 4\n", options: options{SkipBadLines: true}, want: "1-2 2-4", says: "g.txt:2"},
	{name: "uneven, settled", text: "1 2\n2 3 4 5\n", options: options{Columns: []string{"1", "2"}}, want: "1-2 2-3"},

	{name: "empty", text: " \n", want: "!g.txt: the input is empty"},
	{name: "only comments", text: "# a\n", want: "!holds no edges"},
	{name: "one field", text: "1 2\n\n3\n", want: `!g.txt:3: found one field, "3"`},
	{name: "one field first", text: "3\n1 2\n2 4\n", want: "!g.txt:1: found one field"},
	{name: "one word first", text: "a\nb c\nc d\n", want: "!g.txt:1: found one field"},
	{name: "uneven", text: "1 2\n2 3\n3 4 5 6\n", want: "!g.txt:3: found 4 fields where other lines have 2; pass --columns"},
	{name: "arrows", text: "1 -> 2\n3 -> 4\n", want: "!--columns 1,3"},
	{name: "relations", text: "a likes b\nb knows c\n", want: "!--columns 1,3"},
	{name: "edge ids", text: "9\ta\t|\tb\n8\tb\t|\tc\n", want: "!--columns 2,4"},
	{name: "comment or edge", text: "a b\n#c d\n", want: "!g.txt:2: the line could be a comment or an edge"},
	{name: "negative weight", text: "1 2 1\n2 3 -1\n", options: options{Weighted: true}, want: `!g.txt:2: the weight "-1" is negative`},
	{name: "NaN", text: "1 2 NaN\n", options: options{Weighted: true}, want: `!g.txt:1: the weight "NaN" is not a number`},
	{name: "no weights", text: "1 2\n", options: options{Weighted: true}, want: "!no column follows the ends"},
	{name: "two-sided", text: "% bip unweighted\n1 1\n", want: "!use partition-edges"},
	{name: "long id", text: "a " + strings.Repeat("b", 70_000) + "\n", want: "!g.txt:1: an id is longer"},
	{name: "binary", text: strings.Repeat("\x02\x00\x03\x00\x00\x07 a", 9), want: "!not text"},
	{name: "labels", text: "1 2\n", options: options{IDs: "label"}, want: "!--ids does not apply"},
	{name: "column 3 of 2", text: "1 2\n", options: options{Columns: []string{"1", "3"}}, want: "!the columns are 1 to 2"},
}

func TestEdgeLists(t *testing.T) { runCases(t, "g.txt", edgeListCases) }

var spreadsheetCases = []readCase{
	{name: "Gephi", text: "Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2.0\n", want: "a-b:2"},
	{name: "Neo4j", text: ":START_ID(P),role,:END_ID(P),weight:float\na,x,b,3\n", want: "a-b:3"},
	{name: "pandas index", text: ",person,knows\n0,a,b\n1,b,c\n", want: "a-b b-c"},
	{name: "pandas without names", text: ",0,1\n0,5,6\n1,6,7\n", want: "5-6 6-7"},
	{name: "R row names", text: "\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", want: "a-b b-c"},
	{name: "ends in any order and case", text: "WEIGHT|TARGET_ID|when|Source_Id\n2|b|now|a\n", want: "a-b:2", says: "bar-separated"},
	{name: "twins", text: "score,protein1,protein2\n9,P1,Q2\n", want: "P1-Q2"},
	{name: "unknown names above numbers", text: "who,whom\n1,2\n2,3\n", want: "1-2 2-3", says: "for a header"},
	{name: "names like the ids", text: "node1,node2\nnode3,node4\n", want: "node1-node2 node3-node4"},
	{name: "unknown names above text", text: "who,whom\na,b\n", want: "a-b who-whom", says: "--header yes"},
	{name: "header forced", text: "0,1\n0,1\n1,2\n", options: options{Header: "yes"}, want: "0-1 1-2"},
	{name: "header denied", text: "from,to\n", options: options{Header: "no"}, want: "from-to"},
	{name: "columns by name", text: "n,A,B,C\n1,x,y,4\n", options: options{Columns: []string{"b", "a", "C"}}, want: "x-y:4"},
	{name: "unweighted", text: "from,to,weight\na,b,-1\n", options: options{Unweighted: true}, want: "a-b"},
	{name: "titles and empty rows", text: "Roads, 2024;;\n;;\nBy us\n\nVon;Nach;Gewicht\na;b;1,5\n;;\nb;c;2\nc;d;1.000,5\n", options: options{Columns: []string{"Von", "Nach", "Gewicht"}}, want: "a-b:1.5 b-c:2 c-d:1000.5", says: "decimal commas"},
	{name: "sep line", text: "sep=;\r\na,1;b\r\n", want: "a,1-b"},
	{name: "semicolons without header", text: "a;b;1,5\nb;c;2,5\n", options: options{Weighted: true}, want: "a-b:1.5 b-c:2.5"},
	{name: "commas in names", text: "Roe, A;Doe, B\nDoe, B;Poe, C\n", want: "Doe, B-Poe, C Doe, B-Roe, A"},
	{name: "padding", text: "from, to\na , \"b, c\"\nd, a\n", want: "a-b, c a-d"},
	{name: "spaces of an id", text: "from,to\na, a\na,b\nb,c\n", want: " a-a a-b b-c", says: "end with a space"},
	{name: "a stray byte", text: "from,to\né,\x92\né,b\n", want: "b-é é-’", says: "Windows-1252"},
	{name: "quoting", text: "from,to\n\"a,\"\"b\"\"\",\"c\r\nd\"\ne,f\n", want: "a,\"b\"-c\r\nd e-f"},
	{name: "Spark's escapes", text: "from,to\n\"a \\\"b\\\"\",c\\d\n", want: `a "b"-c\d`},
	{name: "a backslash before the quote", text: "from,to\n\"C:\\\",b\n", want: `C:\-b`},
	{name: "marked ids", text: "#by me\nfrom,to\n#a,%b\n# note, in passing\n", want: "#a-%b"},
	{name: "a title joined on", text: "Roads\n\ufefffrom,to\na,b\n", want: "a-b"},
	{name: "joined files", text: "from,to\na,b\n\ufefffrom,to\nb,c\n", want: "a-b b-c", says: "repeat the header"},
	{name: "separator given", text: "a:b,c\n", options: options{Separator: ":"}, want: "a-b,c"},
	{name: "thousands", text: "from,to,weight\na,b,\"1,234\"\nb,c,0.5\n", want: "a-b:1234 b-c:0.5"},
	{name: "decimal given", text: "from,to,weight\na,b,\"1,234\"\n", options: options{Decimal: "comma"}, want: "a-b:1.234"},

	{name: "decimals or thousands", text: "from,to,weight\na,b,\"1,234\"\n", want: "!g.csv:2: the comma in the weight"},
	{name: "a header below edges", text: "a,b\nfrom,to\nb,c\n", want: "!line 2 looks like a header"},
	{name: "only a header", text: "from,to\n", want: "!holds no edges"},
	{name: "bare comma in a name", text: "from,to\na,b\nRoe, A,b\n", want: "!g.csv:3: found 3 fields under a header of 2"},
	{name: "lines counted through quotes", text: "from,to\n\"a\nb\",c\n,d\n", want: "!g.csv:4: an id is empty"},
	{name: "open quote", text: "from,to\n\"a,b\nc,d\n", want: "!g.csv:2: a quote opens"},
	{name: "open quote skipped", text: "from,to\n\"a,b\nc,d\n", options: options{SkipBadLines: true}, want: "c-d"},
	{name: "missing weight", text: "from,to,weight\na,b,\n", want: "!g.csv:2: found no weight"},
	{name: "unknown name", text: "from,to\na,b\n", options: options{Columns: []string{"from", "x"}}, want: `!no column "x" among "from, to"`},
	{name: "index without header", text: "0,a,b\n1,b,c\n2,c,d\n", want: "!--columns 2,3"},
}

func TestSpreadsheets(t *testing.T) { runCases(t, "g.csv", spreadsheetCases) }

var adjacency, rows = options{Format: "adjacency"}, options{Format: "rows"}

var neighbourCases = []readCase{
	{name: "networkx", text: "#x.py\n# GMT\na b c\nb c\nd\n", options: adjacency, want: "a-b a-c b-c d"},
	{name: "colons", text: "1: 2 3\n4:\n", options: adjacency, want: "1-2 1-3 4"},
	{name: "commas", text: "a,b,c\nb,c,\nd,,\n", options: adjacency, want: "a-b a-c b-c d"},
	{name: "a tab and then spaces", text: "1\t2 3\n2\t3 4 5\n", options: adjacency, want: "1-2 1-3 2-3 2-4 2-5"},
	{name: "a tab and then commas", text: "1\t2,3\n2\t3,4\n", options: adjacency, want: "1-2 1-3 2-3 2-4"},
	{name: "lists as Python prints them", text: "node,neighbors\na,\"['b', 'c']\"\nb,['a']\nd,[]\n", options: adjacency, want: "a-b a-c d"},
	{name: "a long line", text: "1" + strings.Repeat(" 2 3", 20_000) + " # why\n", options: adjacency, want: "1-2 1-3"},
	{name: "a long bad line", text: "1 2\n3" + strings.Repeat(" 4", 40_000) + " NA\n", options: options{Format: "adjacency", SkipBadLines: true}, want: "1-2"},
	{name: "rows", text: " 2 3\n% note\n\n1\n\n", options: rows, want: "1-2 1-3 4"},
	{name: "no weights", text: "1 2\n", options: options{Format: "rows", Weighted: true}, want: "!--weighted does not apply"},
}

func TestListsOfNeighbours(t *testing.T) { runCases(t, "g.txt", neighbourCases) }
