// Package files reads a file as plain text or bytes, whatever its compression and encoding.
package files

import (
	"cmp"
	"errors"
	"io/fs"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A File is one file of an input.
type File struct {
	Path string
	Size int64
	// Piped means that the file can be read only once, and its size is unknown.
	Piped bool
	// InFolder means that the user named a folder, and not the file.
	InFolder bool
	// Alias, if set, stands for Path in messages.
	Alias string
	// Constants are the columns that the file leaves out because all its rows share a value.
	Constants []Constant
	// Renames, unless nil, gives the name that a table now has for each column of the file.
	Renames map[string]string
}

// A Constant is a column with one value, as in the folder "day=2".
type Constant struct {
	Name, Value string
	// Incidental means that the user's own path has it, for all files, so it may be no column at all.
	Incidental bool
}

// Name is what messages call the file.
func (f File) Name() string {
	if f.Path == Stdin {
		return "standard input"
	}
	return cmp.Or(f.Alias, f.Path)
}

// Explain turns the failures that a user can mend into faults.
func Explain(name string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fault.At(name, 0, "there is no such file; check the path")
	case errors.Is(err, fs.ErrPermission):
		return fault.At(name, 0, "permission to read it is denied; check its owner and mode")
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "stat" && storage.IsLocal(name) {
		return fault.At(name, 0, "%v; check the path", failed.Err)
	}
	return err
}
