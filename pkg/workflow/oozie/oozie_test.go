package oozie

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

// application writes a workflow whose nodes begin on line 2, with the node "a".
func application(t *testing.T, nodes string) string {
	t.Helper()
	dir := t.TempDir()
	text := `<workflow-app xmlns="uri:oozie:workflow:1.0" name="test"><start to="a"/>` + "\n" + nodes +
		`<kill name="failed"><message>at ${wf:lastErrorNode()}</message></kill><end name="end"/></workflow-app>`
	if err := os.WriteFile(filepath.Join(dir, MainFile), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func action(name, body, next string) string {
	return fmt.Sprintf(`<action name="%s">%s<ok to="%s"/><error to="failed"/></action>`+"\n", name, body, next)
}

func shell(script string) string {
	return `<shell><exec>sh</exec><argument>-c</argument><argument>` + script + `</argument><capture-output/></shell>`
}

func configuration(pairs ...string) string {
	text := "<configuration>"
	for pair := range slices.Chunk(pairs, 2) {
		text += fmt.Sprintf("<property><name>%s</name><value>%s</value></property>", pair[0], pair[1])
	}
	return text + "</configuration>"
}

func streaming(stages string, pairs ...string) string {
	return "<map-reduce><streaming>" + stages + "</streaming>" + configuration(pairs...) + "</map-reduce>"
}

func runIn(t *testing.T, dir string) (outcome Outcome, err error) {
	t.Helper()
	a, err := Load(dir, map[string]string{"dir": dir})
	if err != nil {
		t.Fatal(err)
	}
	err = workdir.Use(t.Context(), workdir.Options{Dir: dir, Fingerprint: a.Fingerprint(), Resume: true, Resumable: true}, func(folder *workdir.Folder) error {
		outcome, err = a.Run(t.Context(), &pipes.Runner{}, nil, folder)
		return err
	})
	return outcome, err
}

func wantFile(t *testing.T, dir, name, want string) {
	t.Helper()
	if got, err := os.ReadFile(filepath.Join(dir, name)); string(got) != want || err != nil {
		t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
	}
}

func TestEveryKindOfNode(t *testing.T) {
	const counting = `<mapper>sh -c 'cat; echo $added; echo reporter:counter:own,tasks,1 >&amp;2'</mapper><env>added=c</env>`
	dir := application(t, `<fork name="a"><path start="write"/><path start="folders"/></fork>`+
		action("write", shell(`echo b >${dir}/in1; echo a >${dir}/in2; echo pattern='in*'`), "both")+
		action("folders", `<fs><mkdir path="${dir}/kept"/><touchz path="file://${dir}/gone/x"/><delete path="${dir}/gone"/></fs>`, "both")+
		`<join name="both" to="sort"/>`+
		action("sort", streaming(counting, InputProperty, "${dir}/${wf:actionData('write')['pattern']}", OutputProperty, "${dir}/out"), "enough")+
		`<decision name="enough"><switch><case to="failed">${fs:exists(concat(dir, '/gone'))}</case>
		<case to="keep">${hadoop:counters('sort')['own']['tasks'] eq 2}</case><default to="failed"/></switch></decision>`+
		action("keep", `<fs><move source="${dir}/out" target="${dir}/kept"/></fs>`, "end"))
	if outcome, err := runIn(t, dir); err != nil || outcome.Jobs != 1 || outcome.ShuffledBytes != 12 {
		t.Fatalf("got %+v and %v", outcome, err)
	}
	wantFile(t, dir, "kept/out/part-00000", "a\t\nb\t\nc\t\nc\t\n")
}

func TestResumeRepeatsNoFinishedAction(t *testing.T) {
	dir := application(t, action("a", shell(`echo ran >>${dir}/log; echo word=kept`), "b")+
		action("b", shell(`cat ${dir}/needed &amp;&amp; echo ${wf:actionData('a')['word']} >>${dir}/log`), "end"))
	if _, err := runIn(t, dir); err == nil || !strings.HasPrefix(err.Error(), "at b: sh ended with exit status 1\n  | cat: ") {
		t.Fatalf("got %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, "needed"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := runIn(t, dir); err != nil {
		t.Fatal(err)
	}
	wantFile(t, dir, "log", "ran\nkept\n")
}

func TestGuardsAtRunTime(t *testing.T) {
	for want, nodes := range map[string]string{
		"exists already":                        action("a", streaming("<mapper>cat</mapper>", InputProperty, "${dir}/workflow.xml", OutputProperty, "${dir}"), "end"),
		"a: the action printed 2049 characters": strings.Replace(action("a", shell("printf %2049s x"), "end"), `error to="failed"`, `error to="end"`, 1),
		"a value puts < into":                   action("a", shell("printf 'x=%2045s\\074' 1"), "b") + action("b", shell("${wf:actionData('a')['x']}"), "end"),
		"more than 50 deep": `<decision name="a"><switch><case to="end">false</case><default to="b"/></switch></decision>` +
			action("b", "<sub-workflow><app-path>${dir}</app-path><propagate-configuration/></sub-workflow>", "end"),
	} {
		dir := application(t, nodes)
		if _, err := runIn(t, dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := os.Stat(filepath.Join(dir, MainFile)); err != nil {
			t.Error(err)
		}
	}
}

func TestRootsAreNeverDeleted(t *testing.T) {
	for path, want := range map[string]bool{"": true, "/": true, "//": true, ".": true, "hdfs://host/": true, "hdfs:///": true, "/a": false, "hdfs:///a": false} {
		if isRoot(path) != want {
			t.Errorf("isRoot(%q) is %v", path, !want)
		}
	}
}

func TestRefusalsNameTheLine(t *testing.T) {
	job := func(pairs ...string) string {
		return action("a", streaming("<mapper>cat</mapper>", append(pairs, InputProperty, "in", OutputProperty, "out")...), "end")
	}
	ok := action("a", "<fs/>", "b")
	for want, nodes := range map[string]string{
		":3: <hive> is not supported":            ok + action("b", "<hive/>", "end"),
		":2: <chmod> is not supported":           action("a", `<fs><chmod path="x"/></fs>`, "end"),
		":2: the attribute retry-max":            `<action name="a" retry-max="3"/>`,
		":2: <action> needs a <error>":           `<action name="a"><fs/><ok to="end"/></action>`,
		":2: an action needs exactly one":        action("a", "", "end"),
		":3: this is not well-formed":            ok + "<action>",
		":3: going to a closes a cycle":          ok + action("b", "<fs/>", "a"),
		":2: there is no node b":                 ok,
		":3: the node a is defined on line 2":    ok + ok,
		":3: the name nope is undefined":         ok + action("b", shell("${nope}"), "end"),
		":2: the function wf:run is not":         action("a", shell("${wf:run()}"), "end"),
		":2: the function concat takes 2":        action("a", shell("${concat('x')}"), "end"),
		":2: there is no action c":               action("a", shell("${wf:actionData('c')['x']}"), "end"),
		":2: all paths of the fork a":            `<fork name="a"><path start="j"/><path start="k"/></fork><join name="j" to="end"/><join name="k" to="end"/>`,
		":2: the join a can be reached":          `<join name="a" to="end"/>`,
		":2: there is no sub-workflow":           action("a", "<sub-workflow><app-path>other</app-path></sub-workflow>", "end"),
		":2: this call closes a cycle":           action("a", "<sub-workflow><app-path>.</app-path></sub-workflow>", "end"),
		":2: the parameter k has no value":       `<parameters><property><name>k</name></property></parameters>` + action("a", "<fs/>", "end"),
		":2: the name k is empty":                `<parameters><property><name>k</name><value/></property></parameters>` + action("a", shell("${k}"), "end"),
		":2: Oozie lets no action set user.name": job("user.name", "x"),
		":1: the file has 100":                   strings.Repeat(" ", MostBytes) + action("a", "<fs/>", "end"),
		":2: the property mapred.combiner":       job("mapred.combiner.class", "X"),
		":2: mapreduce.job.reduces is \"many\"":  job("mapred.reduce.tasks", "many"),
		":2: only the first field":               job("stream.num.map.output.key.fields", "2"),
	} {
		if _, err := Load(application(t, nodes), nil); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), MainFile+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInputListsComeBack(t *testing.T) {
	paths := []string{"/plain", `hdfs://host/a,b\c/[1]*`, "/last,"}
	if got := splitInputs(JoinInputs(paths)); !slices.Equal(got, paths) {
		t.Errorf("got %q", got)
	}
}
