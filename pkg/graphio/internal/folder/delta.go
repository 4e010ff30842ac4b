package folder

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A Delta table's log has a file of actions for each version, and now and then a
// checkpoint that stands for all versions up to its own. A checkpoint may have parts.
var (
	commitName     = regexp.MustCompile(`^(\d{20})\.json$`)
	checkpointName = regexp.MustCompile(`^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10})|(\.[-\w]+))?\.(?:parquet|json)$`)
)

// The features of a table that we honour, or that do not change how its ids are read.
var deltaFeatures = strings.Fields(`columnMapping deletionVectors timestampNtz v2Checkpoint vacuumProtocolCheck
	typeWidening typeWidening-preview variantType variantType-preview variantShredding variantShredding-preview`)

// An action has one of its fields set.
type action struct {
	Add      *addAction  `json:"add" parquet:"add,optional"`
	Remove   *pathAction `json:"remove" parquet:"-"` // in a checkpoint it only records the past
	Sidecar  *pathAction `json:"sidecar" parquet:"sidecar,optional"`
	MetaData *metaData   `json:"metaData" parquet:"metaData,optional"`
	Protocol *protocol   `json:"protocol" parquet:"protocol,optional"`
}

type pathAction struct {
	Path string `json:"path" parquet:"path,optional"`
}

type addAction struct {
	Path            string             `json:"path" parquet:"path,optional"`
	PartitionValues map[string]*string `json:"partitionValues" parquet:"partitionValues,optional"`
	DeletionVector  *struct {
		Cardinality int64 `json:"cardinality" parquet:"cardinality,optional"`
	} `json:"deletionVector" parquet:"deletionVector,optional"`
}

type metaData struct {
	SchemaString string `json:"schemaString" parquet:"schemaString,optional"`
}

type protocol struct {
	MinReaderVersion int32    `json:"minReaderVersion" parquet:"minReaderVersion,optional"`
	ReaderFeatures   []string `json:"readerFeatures" parquet:"readerFeatures,list,optional"`
}

// A snapshot is a table as of the actions so far.
type snapshot struct {
	ctx      context.Context
	dir      string
	current  map[string]*addAction
	sidecars []string
	schema   string
	protocol protocol
}

// deltaFiles lists the files of a Delta table's latest version.
func deltaFiles(ctx context.Context, dir string) ([]files.File, error) {
	entries, err := storage.List(ctx, storage.Join(dir, deltaLog))
	if err != nil {
		return nil, files.Explain(dir, err)
	}
	names, version, err := logFiles(entries)
	if err != nil {
		return nil, fault.At(dir, 0, "%w", err)
	}
	s := &snapshot{ctx: ctx, dir: dir, current: map[string]*addAction{}}
	for _, name := range names {
		err := s.replay(name)
		for _, sidecar := range s.sidecars {
			_, name := parent(unescape(sidecar))
			err = cmp.Or(err, s.replay("_sidecars/"+name))
		}
		if s.sidecars = nil; err != nil {
			return nil, err
		}
	}
	progress.Note(ctx, "%s is a Delta table, read as of its version %d", dir, version)
	return s.files()
}

// logFiles picks the last whole checkpoint, if any, and the commits after it.
func logFiles(entries []fs.FileInfo) (names []string, version int64, err error) {
	version = -1
	parts := map[string][]string{}
	for _, entry := range entries {
		if found := checkpointName.FindStringSubmatch(entry.Name()); found != nil {
			key := strings.Join(found[1:], "/")
			parts[key] = append(parts[key], entry.Name())
			if count, _ := strconv.Atoi(found[2]); len(parts[key]) == max(count, 1) {
				names = parts[key]
				version, _ = strconv.ParseInt(found[1], 10, 64)
			}
		}
	}
	for _, entry := range entries {
		if found := commitName.FindStringSubmatch(entry.Name()); found != nil {
			if next, _ := strconv.ParseInt(found[1], 10, 64); next == version+1 {
				names, version = append(names, entry.Name()), next
			} else if next > version {
				return nil, 0, fmt.Errorf("the Delta log lacks version %d; copy the table again, with all of %s", version+1, deltaLog)
			}
		}
	}
	if names == nil {
		return nil, 0, fmt.Errorf("the Delta log is empty; copy the table again, with all of %s", deltaLog)
	}
	return names, version, nil
}

// replay applies one file of the log. Its actions have no order, so a file that it removes and adds stays.
func (s *snapshot) replay(name string) error {
	path := storage.Join(s.dir, deltaLog, name)
	info, err := storage.Stat(s.ctx, path)
	if err != nil {
		return files.Explain(path, err)
	}
	stream, err := files.Open(s.ctx, files.File{Path: path, Size: info.Size()})
	if err != nil {
		return err
	}
	defer stream.Close()
	added := map[string]*addAction{}
	defer func() { maps.Copy(s.current, added) }()
	if strings.HasSuffix(name, ".parquet") {
		return columnar.EachStruct(stream, func(a action) { s.apply(a, added) })
	}
	limit := files.NewTokenLimit(stream)
	for decoder := json.NewDecoder(limit); ; limit.Reset() {
		var a action
		if err := decoder.Decode(&a); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return stream.Locate(fmt.Errorf("the Delta log is broken (%s); copy the table again", fault.Quote(err.Error())), 0)
		}
		s.apply(a, added)
	}
}

func (s *snapshot) apply(a action, added map[string]*addAction) {
	switch {
	case a.Add != nil && a.Add.Path != "":
		added[unescape(a.Add.Path)] = a.Add
	case a.Remove != nil:
		delete(s.current, unescape(a.Remove.Path))
	case a.MetaData != nil && a.MetaData.SchemaString != "":
		s.schema = a.MetaData.SchemaString
	case a.Protocol != nil && a.Protocol.MinReaderVersion > 0:
		s.protocol = *a.Protocol
	case a.Sidecar != nil && a.Sidecar.Path != "":
		s.sidecars = append(s.sidecars, a.Sidecar.Path)
	}
}

func (s *snapshot) files() (found []files.File, err error) {
	const export = "export the table as plain Parquet"
	for _, feature := range s.protocol.ReaderFeatures {
		if !slices.Contains(deltaFeatures, feature) {
			return nil, fault.At(s.dir, 0, "the Delta table needs the feature %s, which Sunder lacks; %s", fault.Quote(feature), export)
		}
	}
	if s.protocol.MinReaderVersion > 3 {
		return nil, fault.At(s.dir, 0, "the Delta table needs a reader of version %d, and Sunder's is 3; %s", s.protocol.MinReaderVersion, export)
	}
	renames := physicalNames(s.schema)
	for _, path := range slices.Sorted(maps.Keys(s.current)) {
		add := s.current[path]
		if add.DeletionVector != nil && add.DeletionVector.Cardinality != 0 {
			return nil, fault.At(s.dir, 0, "the Delta table marks deleted rows with deletion vectors, which Sunder does not read; run REORG TABLE ... APPLY (PURGE), or %s", export)
		}
		if strings.HasPrefix(add.Path, "/") || strings.Contains(add.Path, ":/") || slices.Contains(strings.Split(path, "/"), "..") {
			return nil, fault.At(s.dir, 0, "the Delta table has the file %s outside its folder, as a shallow clone does; %s", fault.Quote(path), export)
		}
		file := files.File{Path: storage.Join(s.dir, path), Renames: renames}
		info, err := storage.Stat(s.ctx, file.Path)
		if err != nil && s.ctx.Err() != nil {
			return nil, err
		} else if err != nil || !info.Mode().IsRegular() {
			return nil, fault.At(s.dir, 0, "the Delta log names the file %s, which cannot be found; copy the table again", fault.Quote(path))
		}
		file.Size = info.Size()
		for _, name := range slices.Sorted(maps.Keys(add.PartitionValues)) {
			file.Constants = append(file.Constants, files.Constant{Name: cmp.Or(renames[name], name), Value: *cmp.Or(add.PartitionValues[name], new(string))})
		}
		found = append(found, file)
	}
	return found, nil
}

// physicalNames maps the columns' names in the files to those in the schema, or
// is nil if the table does not map columns.
func physicalNames(schema string) (renames map[string]string) {
	var parsed any
	_ = json.Unmarshal([]byte(schema), &parsed) // without a schema, the files' own names count
	var visit func(of any)
	visit = func(of any) {
		object, _ := of.(map[string]any)
		fields, _ := object["fields"].([]any)
		for _, field := range fields {
			field, _ := field.(map[string]any)
			metadata, _ := field["metadata"].(map[string]any)
			if physical, mapped := metadata["delta.columnMapping.physicalName"].(string); mapped {
				if renames == nil {
					renames = map[string]string{}
				}
				renames[physical] = fmt.Sprint(field["name"])
			}
			visit(field["type"])
		}
	}
	visit(parsed)
	return renames
}
