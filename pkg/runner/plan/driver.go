package plan

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

var plainSetting = regexp.MustCompile(`^[-\w.,]*$`)

// Perform runs the step under a key of the work folder, unless it has finished
// there before, and then deletes what it no longer needs. Of the desk, the
// caller fills in Round, Outputs and Counters.
func (d Driver) Perform(ctx context.Context, folder *workdir.Folder, key string, desk Desk) (Orders, error) {
	ran := false
	orders, err := workdir.Once(ctx, folder, key, func(dir string) (Orders, error) {
		if err := storage.MkdirAll(ctx, dir); err != nil {
			return Orders{}, err
		}
		desk.Dir, desk.State = dir, folder.State
		if err := d.Run(ctx, &desk); err != nil {
			return Orders{}, err
		}
		for name, value := range desk.Orders.Settings {
			if !plainSetting.MatchString(value) {
				return Orders{}, fmt.Errorf("the step %s gave the setting %s the value %q, which would need quoting", d.Name, name, value)
			}
		}
		if err := separate(ctx, desk.Orders.Files, dir); err != nil {
			return Orders{}, err
		}
		folder.State, ran = desk.State, true
		return desk.Orders, nil
	})
	if err != nil || !ran {
		return orders, err
	}
	return orders, folder.Sweep(ctx, slices.Concat(orders.Keep, orders.Inputs, slices.Collect(maps.Values(orders.Files))))
}

// separate gives each name a file of its own, by copies in dir. YARN shows a task
// one file under one name only.
func separate(ctx context.Context, files map[string]string, dir string) error {
	taken := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if path := files[name]; taken[path] {
			files[name] = storage.Join(dir, "copy-for-"+name)
			if err := storage.Copy(ctx, path, files[name]); err != nil {
				return err
			}
		} else {
			taken[path] = path != ""
		}
	}
	return nil
}
