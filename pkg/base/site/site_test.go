package site

import (
	"errors"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// install lays files out in a new folder, and clears Hadoop's environment.
func install(t *testing.T, files map[string]string) string {
	t.Helper()
	root, _ := filepath.EvalSymlinks(t.TempDir())
	for name, content := range files {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o777)); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"HADOOP_HOME", "HADOOP_CONF_DIR", "HADOOP_MAPRED_HOME", "HADOOP_STREAMING_JAR", "PATH"} {
		t.Setenv(name, "")
	}
	return root
}

func load(t *testing.T) *Site {
	t.Helper()
	s, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLayouts(t *testing.T) {
	for name, c := range map[string]struct{ command, jar string }{
		"Apache":           {"hadoop/bin/hadoop", "hadoop/share/hadoop/tools/lib/hadoop-streaming-2.10.2.jar"},
		"EMR and Dataproc": {"usr/lib/hadoop/bin/hadoop", "usr/lib/hadoop-mapreduce/hadoop-streaming.jar"},
		"Cloudera":         {"CDH/bin/hadoop", "CDH/lib/hadoop-mapreduce/hadoop-streaming.jar"},
	} {
		root := install(t, map[string]string{c.command: "", c.jar: "", filepath.Dir(c.jar) + "/hadoop-streaming-1-sources.jar": ""})
		if err := os.Symlink(filepath.Join(root, c.command), filepath.Join(root, "hadoop-link")); err != nil {
			t.Fatal(err)
		}
		onPath := t.TempDir()
		if err := os.Symlink(filepath.Join(root, "hadoop-link"), filepath.Join(onPath, "hadoop")); err != nil {
			t.Fatal(err)
		}
		t.Setenv("PATH", onPath)
		if jar, err := load(t).StreamingJar(); jar != filepath.Join(root, c.jar) {
			t.Errorf("%s: got %q and %v", name, jar, err)
		}
	}
}

func TestMissingCommand(t *testing.T) {
	t.Setenv("HADOOP_HOME", install(t, nil))
	if _, err := load(t).Output(t.Context(), "version"); err == nil || !strings.Contains(err.Error(), "set HADOOP_HOME") {
		t.Errorf("got %v", err)
	}
}

func siteFile(include string, pairs ...string) string {
	text := `<?xml version="1.0" encoding="ISO-8859-1"?><configuration xmlns:xi="http://www.w3.org/2001/XInclude">` + include
	for pair := range slices.Chunk(pairs, 2) {
		text += "<property><name>" + pair[0] + "</name><value>\n  " + pair[1] + "\n</value></property>"
	}
	return text + "</configuration>"
}

func TestHighAvailability(t *testing.T) {
	root := install(t, map[string]string{
		"home/etc/hadoop/core-site.xml": siteFile("", "fs.defaultFS", "hdfs://overruled"),
		"conf/core-site.xml":            siteFile(`<xi:include href="more.xml"/>`, "fs.defaultFS", "hdfs://${service}/", "loop", "${loop}"),
		"conf/more.xml":                 siteFile("", "service", "${env.SUNDER_UNSET:-main}"),
		"conf/hdfs-site.xml": siteFile("", "dfs.ha.namenodes.main", "a, b", "dfs.namenode.rpc-address.main.a", "one:9000",
			"dfs.namenode.rpc-address.main.b", "two", "dfs.namenode.rpc-address.other", "three:1"),
		"conf/yarn-site.xml": siteFile("", "yarn.resourcemanager.ha.enabled", "true", "yarn.resourcemanager.ha.rm-ids", "x,y",
			"yarn.resourcemanager.hostname.x", "four", "yarn.resourcemanager.address.y", "five:2"),
	})
	t.Setenv("HADOOP_HOME", filepath.Join(root, "home"))
	t.Setenv("HADOOP_CONF_DIR", filepath.Join(root, "conf"))
	s := load(t)
	got := slices.Concat([]string{s.DefaultFS(), s.Get("loop")}, s.NameNodes(""), s.NameNodes("other"), s.NameNodes("plain"), s.ResourceManagers())
	if want := strings.Fields("hdfs://main ${loop} one:9000 two:8020 three:1 plain:8020 four:8032 five:2"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReach(t *testing.T) {
	listen := func() net.Listener {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		return listener
	}
	up, down := listen(), listen()
	defer up.Close()
	_ = down.Close()
	if err := Reach(t.Context(), "daemon", []string{down.Addr().String(), up.Addr().String()}); err != nil {
		t.Errorf("with one of two up, got %v", err)
	}
	if err := Reach(t.Context(), "daemon", []string{down.Addr().String()}); err == nil || !strings.Contains(err.Error(), "cannot reach the daemon at "+down.Addr().String()) {
		t.Errorf("got %v", err)
	}
}
