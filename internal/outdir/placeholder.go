package outdir

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// placeholderStart marks a placeholder. Placeholders get committed, so later
// releases must still know these lines. The text after them may change.
const placeholderStart = firstLine + "\n\n//go:build ignore\n"

const placeholderText = placeholderStart + `
// This file is no longer needed, and you can delete it. invgen emptied it
// instead, because go generate fails if a file disappears while it runs.

package %s
`

// WriteKeepingNames is [Write] for a run under go generate, which lists the Go
// files of every package first and fails if it cannot open one later. A Go file
// that is no longer needed becomes a placeholder of package pkg, which no build
// includes. It returns the names of the files that became placeholders now.
//
// No Go file is safe to remove, whatever its build constraints: go generate may
// have been given -tags, or the file's name.
func WriteKeepingNames(ctx context.Context, dir, pkg string, files Files) (emptied []string, err error) {
	present, err := scan(dir)
	if err != nil {
		return nil, err
	}
	changes, err := present.diff(files)
	if err != nil {
		return nil, err
	}
	changes, files = slices.DeleteFunc(changes, present.isSparePlaceholder), maps.Clone(files)
	for i, c := range changes {
		if c.Kind == LeftOver && filepath.Ext(c.Name) == ".go" {
			changes[i].Kind, files[c.Name] = Changed, fmt.Appendf(nil, placeholderText, pkg)
			emptied = append(emptied, c.Name)
		}
	}
	if err := present.apply(ctx, files, changes, os.Rename); err != nil {
		return nil, err
	}
	return emptied, nil
}

// isSparePlaceholder reports whether c concerns a placeholder whose name the
// generated package does not need.
func (present contents) isSparePlaceholder(c Change) bool {
	return c.Kind == LeftOver && slices.Contains(present.placeholders, c.Name)
}
