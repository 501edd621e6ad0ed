package outdir

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Write makes dir hold exactly these generated files, touching only those that
// differ. If it fails or ctx is cancelled, the folder is left as it was.
func Write(ctx context.Context, dir string, files Files) error {
	return write(ctx, dir, files, os.Rename)
}

func write(ctx context.Context, dir string, files Files, rename func(from, to string) error) error {
	present, err := scan(dir)
	if err != nil {
		return err
	}
	changes, err := present.diff(files)
	if err != nil {
		return err
	}
	return present.apply(ctx, files, changes, rename)
}

// apply makes all of the changes, with the contents in files, or none of them.
func (present contents) apply(ctx context.Context, files Files, changes []Change, rename func(from, to string) error) error {
	if len(changes) == 0 {
		return nil
	}
	dir := present.dir
	for _, c := range changes {
		if slices.Contains(present.links, c.Name) {
			return fmt.Errorf("%s is in the way: it is a symbolic link, and out of date; remove it, or name the folder that it points into with -out", filepath.Join(dir, c.Name))
		}
	}
	t := transaction{dir: dir, rename: rename}
	err := t.prepare(ctx, files, changes)
	if err == nil {
		// From here on, finishing is as quick as going back.
		err = t.commit(changes)
	}
	if err == nil {
		return os.RemoveAll(t.stage)
	}
	if undoErr := t.rollBack(); undoErr != nil {
		return fmt.Errorf("cannot write to %s: %w; restoring it failed too (%w), so look for the old files in %s", dir, err, undoErr, t.stage)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("cannot write to %s: %w; nothing was changed, so correct that or choose another folder with -out", dir, err)
}

// A transaction writes new files to a hidden folder within dir, where the go
// command does not look, and then swaps them with the old ones by renaming.
type transaction struct {
	dir, stage string
	rename     func(from, to string) error

	created []string // folders, outermost first
	moves   []move
}

type move struct{ from, to string }

func (t *transaction) prepare(ctx context.Context, files Files, changes []Change) (err error) {
	if err := t.makeDir(filepath.Clean(t.dir)); err != nil {
		return err
	}
	if t.stage, err = os.MkdirTemp(t.dir, ".invgen-"); err != nil {
		return err
	}
	for _, c := range changes {
		if c.Kind == LeftOver {
			continue
		}
		if err := os.WriteFile(filepath.Join(t.stage, c.Name), files[c.Name], 0o666); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// makeDir is os.MkdirAll that remembers what it made.
func (t *transaction) makeDir(dir string) error {
	_, err := os.Stat(dir)
	if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := t.makeDir(filepath.Dir(dir)); err != nil {
		return err
	}
	switch err = os.Mkdir(dir, 0o777); {
	case err == nil:
		t.created = append(t.created, dir)
	case errors.Is(err, fs.ErrExist): // another invgen made a shared parent
		return nil
	}
	return err
}

func (t *transaction) commit(changes []Change) error {
	var moves []move
	for _, c := range changes {
		path, staged := filepath.Join(t.dir, c.Name), filepath.Join(t.stage, c.Name)
		if c.Kind != Missing {
			moves = append(moves, move{path, staged + ".old"})
		}
		if c.Kind != LeftOver {
			moves = append(moves, move{staged, path})
		}
	}
	for _, m := range moves {
		if err := t.rename(m.from, m.to); err != nil {
			return err
		}
		t.moves = append(t.moves, m)
	}
	return nil
}

// rollBack keeps the stage if it cannot get the old files out of it.
func (t *transaction) rollBack() error {
	for _, m := range slices.Backward(t.moves) {
		if err := t.rename(m.to, m.from); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(t.stage); err != nil {
		return err
	}
	for _, dir := range slices.Backward(t.created) {
		if os.Remove(dir) != nil {
			break // it now holds someone else's files
		}
	}
	return nil
}
