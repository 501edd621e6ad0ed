package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/compare"
	"github.com/invgen/invgen/internal/outdir"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/verify"
	"github.com/invgen/invgen/spec"
)

// A command is one run of invgen. Each mode is a method.
type command struct {
	options
	stdout, stderr io.Writer
	progress       *progress
}

func (c *command) printf(format string, args ...any) error {
	_, err := fmt.Fprintf(c.stdout, format, args...)
	return err
}

// note prints a line on standard error.
func (c *command) note(format string, args ...any) {
	_, _ = fmt.Fprintf(c.stderr, format+"\n", args...) // there is nowhere else to report to
}

// load reads the spec, for the package that the -out folder holds if any.
func (c *command) load() (*spec.Spec, error) {
	if c.recorded {
		return outdir.ReadSpec(c.out)
	}
	existing, err := c.existingPackage()
	switch {
	case err != nil:
		return nil, err
	case c.specPath != "" || existing != "" || c.out == "" && c.needsName:
		return spec.LoadInto(existing, c.specPath, c.overrides...)
	}
	// The folder names the package as an empty spec file of that name would.
	dir, err := filepath.Abs(c.folder("field"))
	if err != nil {
		return nil, err
	}
	return spec.Parse(dir, nil, c.overrides...)
}

// existingPackage returns the package name that the -out folder imposes, if it
// does. The user's files always do. invgen's own can be renamed, so their name
// counts only when neither a spec nor a flag gives one.
func (c *command) existingPackage() (string, error) {
	if c.out == "" {
		return "", nil
	}
	name, err := outdir.PackageName(c.out)
	if err != nil || name != "" || c.specPath != "" || c.overridden("package") {
		return name, err
	}
	previous, err := outdir.ReadPrevious(c.out)
	return previous.Name, err
}

// folder returns the place of the named package.
func (c *command) folder(pkg string) string {
	return cmp.Or(c.out, filepath.Join(filepath.Dir(c.specPath), pkg))
}

// compute loads the spec and applies f to it, showing progress. As f has no
// effects, an interruption need not wait for it.
func compute[T any](ctx context.Context, c *command, label string, f func(context.Context, *spec.Spec) (T, error)) (T, error) {
	defer c.progress.show(label)()
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		var r result
		var s *spec.Spec
		if s, r.err = c.load(); r.err == nil {
			r.value, r.err = f(ctx, s)
		}
		done <- r
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// An output is a generated package and where it belongs.
type output struct {
	spec  *spec.Spec
	pkg   *emit.Package
	dir   string
	files outdir.Files
}

func (c *command) build(ctx context.Context) (output, error) {
	return compute(ctx, c, "generating", func(ctx context.Context, s *spec.Spec) (output, error) {
		pkg, err := emit.Generate(ctx, s)
		if err != nil {
			return output{}, err
		}
		o := output{s, pkg, c.folder(pkg.Name), outdir.Files{}}
		for _, f := range pkg.Files {
			o.files[f.Name] = f.Data
		}
		return o, nil
	})
}

func (c *command) generate(ctx context.Context) error {
	_, err := c.write(ctx)
	return err
}

// verify writes nothing to a package that was given as a folder, and so goes on
// only if that is the code which it would test.
func (c *command) verify(ctx context.Context) error {
	obtain := c.write
	if c.recorded {
		obtain = c.upToDate
	}
	o, err := obtain(ctx)
	if err != nil {
		return err
	}
	defer c.progress.show("verifying")()
	toolchain, err := scratch.Select(ctx, o.dir)
	if err != nil {
		return err
	}
	return verify.Run(ctx, toolchain, o.spec, o.pkg, c.progress.above(c.stdout))
}

func (c *command) explain(ctx context.Context) error {
	plan, err := compute(ctx, c, "planning", emit.Explain)
	if err != nil {
		return err
	}
	return c.printf("%s\n", strings.TrimRight(plan, "\n"))
}

func (c *command) printChain(ctx context.Context) error {
	chain, err := compute(ctx, c, "searching for a chain", emit.Chain)
	if err != nil {
		return err
	}
	return c.printf("%s\n", strings.TrimRight(chain.Script(), "\n"))
}

func (c *command) compare(ctx context.Context) error {
	type comparison struct {
		plan *compare.Plan
		dir  string // where the package would go
	}
	job, err := compute(ctx, c, "generating each algorithm", func(ctx context.Context, s *spec.Spec) (comparison, error) {
		plan, err := compare.Prepare(ctx, s)
		return comparison{plan, c.folder(s.Package)}, err
	})
	if err != nil {
		return err
	}
	defer c.progress.show("building and timing")()
	toolchain, err := scratch.Select(ctx, job.dir)
	if err != nil {
		return err
	}
	table, err := job.plan.Run(ctx, toolchain)
	if err != nil {
		return err
	}
	if toolchain.Lowered != "" {
		table += "\n" + toolchain.Lowered + ".\n"
	}
	_, err = io.WriteString(c.progress.above(c.stdout), table)
	return err
}
