//go:build hadoop

package hadoop

import (
	"archive/zip"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

// The workflow schema lets any foreign action through, unless its schema is loaded too.
const bothSchemas = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <import namespace="uri:oozie:workflow:1.0" schemaLocation="oozie-workflow-1.0.xsd"/>
  <import namespace="uri:oozie:shell-action:1.0" schemaLocation="shell-action-1.0.xsd"/>
</schema>`

func TestWorkflowsMatchOoziesSchemas(t *testing.T) {
	jar, err := zip.OpenReader(filepath.Join(os.Getenv("HADOOP_HOME"), "share", "oozie", "oozie-client-5.2.1.jar"))
	must(t, err)
	defer jar.Close()
	dir := t.TempDir()
	for _, name := range []string{"oozie-workflow-1.0.xsd", "oozie-common-1.0.xsd", "shell-action-1.0.xsd"} {
		schema, err := fs.ReadFile(jar, name)
		must(t, err)
		put(t, dir, name, string(schema))
	}
	validate := func(files ...string) *exec.Cmd {
		return exec.Command("xmllint", append([]string{"--noout", "--nonet", "--schema", put(t, dir, "both.xsd", bothSchemas)}, files...)...)
	}
	files, _ := filepath.Glob(filepath.Join(product.Root(t), "workflows", "*", "*.xml"))
	if len(files) == 0 {
		t.Fatal("there are no workflows")
	}
	run(t, validate(files...))

	broken := put(t, dir, "broken.xml", strings.Replace(content(t, files[0]), "<exec>sunder</exec>", "", 1))
	if validate(broken).Run() == nil {
		t.Error("a shell action without its program passes too")
	}
}
