package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/outdir"
)

func (c *command) check(ctx context.Context) error {
	_, err := c.upToDate(ctx)
	return err
}

// upToDate generates the package, and says how its folder differs from it. Any
// difference is an error.
func (c *command) upToDate(ctx context.Context) (output, error) {
	o, err := c.build(ctx)
	if err != nil {
		return o, err
	}
	changes, err := outdir.Diff(o.dir, o.files)
	if err != nil {
		return o, err
	}
	remark, remedy := "", "run invgen again without -check"
	if c.recorded {
		remedy = "it was edited, or another version of invgen wrote it. Use that version, or generate it again from the spec in its package comment"
		if tests := o.missingTests(); len(changes) > 0 && slices.Equal(changes, tests) {
			changes, remark = nil, ", but without its tests, as go mod vendor leaves a package"
		}
	}
	if len(changes) == 0 {
		return o, c.printf("%s: up to date%s\n", o.dir, remark)
	}
	for _, change := range changes {
		if err := c.printf("%s: %s\n", filepath.Join(o.dir, change.Name), change.Kind); err != nil {
			return o, err
		}
	}
	if c.flag == "verify" {
		return o, fmt.Errorf("%s: not verified, because it is not what its recorded spec generates; %s", o.dir, remedy)
	}
	return o, fmt.Errorf("%s: out of date; %s", o.dir, remedy)
}

// missingTests returns the changes of a folder that has all but the tests.
func (o output) missingTests() (changes []outdir.Change) {
	for _, f := range o.pkg.Files {
		if strings.HasSuffix(f.Name, "_test.go") {
			changes = append(changes, outdir.Change{Name: f.Name, Kind: outdir.Missing})
		}
	}
	return changes
}
