// Package script runs the command as a user would. Each file in testdata holds
// commands, what they should print, and their input files.
package script

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sunder-graph/sunder/test/product"
)

func TestScripts(t *testing.T) {
	root, bin := product.Root(t), product.Bin(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("ROOT", root)
			env.Setenv("SAMPLES", filepath.Join(root, "test", "samples"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"refused": refused},
	})
}

// refused runs a command that must end with status 2, for a wrong call or input.
func refused(script *testscript.TestScript, _ bool, args []string) {
	err := script.Exec(args[0], args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 2 {
		script.Fatalf("want exit status 2, got %v", err)
	}
}
