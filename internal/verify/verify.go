// Package verify checks a generated package with the user's own toolchain and
// CPU: that it passes vet and its tests, and that the compiled code of every
// function documented as constant-time behaves alike on different secrets.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/internal/trace"
	"github.com/invgen/invgen/spec"
)

// Run checks a copy of p, which was generated from s, in a temporary folder. It
// prints to out what held, what failed and what could not be checked on this
// machine. Only a failure is an error. It stops early if it cannot print.
func Run(ctx context.Context, toolchain scratch.Toolchain, s *spec.Spec, p *emit.Package, out io.Writer) error {
	s, err := s.Resolve()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	r := &report{out: out, stop: stop}
	if err := runTools(ctx, toolchain, p, r); err != nil {
		return cmp.Or(r.err, err)
	}
	if err := runTraces(ctx, toolchain, s, p, r); err != nil {
		return cmp.Or(r.err, err)
	}
	return r.conclude()
}

// pureGoChoices returns the settings of the purego tag that give different code.
func pureGoChoices(p *emit.Package) []bool {
	if slices.ContainsFunc(p.Files, func(f emit.File) bool { return strings.HasSuffix(f.Name, ".s") }) {
		return []bool{false, true}
	}
	return []bool{false}
}

// runTools runs vet and the package's own tests.
func runTools(ctx context.Context, toolchain scratch.Toolchain, p *emit.Package, r *report) (err error) {
	m, err := newModule(toolchain, p.Files)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, m.Close()) }()
	version, err := m.Go(ctx, nil, "version")
	if err != nil {
		return scratch.WithOutput(err, version)
	}
	r.write(string(version))
	if toolchain.Lowered != "" {
		r.add(unchecked, toolchain.Lowered)
	}
	for _, command := range [][]string{{"vet"}, {"test", "-vet=off"}} {
		tool := command[0]
		for _, pureGo := range pureGoChoices(p) {
			what := "go " + tool + tagSuffix(pureGo)
			if tool == "test" && toolchain.CannotRun != "" {
				r.add(unchecked, what+": "+toolchain.CannotRun)
				continue
			}
			switch out, err := m.Go(ctx, nil, append(command, tagFlag(pureGo), packageDir)...); {
			case ctx.Err() != nil:
				return ctx.Err()
			case err != nil:
				r.add(failed, what, cmp.Or(strings.TrimSpace(string(out)), err.Error()))
			default:
				r.add(held, what)
			}
		}
	}
	return nil
}

// tracedBuilds leaves out purego on arm64, where tracing is slowest. The
// portable code is traced there all the same, as a back end of the usual build.
func tracedBuilds(p *emit.Package) []Build {
	var builds []Build
	for _, pureGo := range pureGoChoices(p) {
		builds = append(builds, Build{trace.AMD64, pureGo})
	}
	return append(builds, Build{Arch: trace.ARM64})
}

// runTraces checks the functions that promise constant time.
func runTraces(ctx context.Context, toolchain scratch.Toolchain, s *spec.Spec, p *emit.Package, r *report) error {
	promised, others := Promises(s, p)
	if promised != nil {
		r.write("promised constant time: " + nameList(promised) + "\n")
	}
	if others != nil {
		r.write("not promised, so not traced: " + nameList(others) + "\n")
	}
	if promised == nil {
		return nil
	}
	traced := false
	for _, build := range tracedBuilds(p) {
		backends, err := affordable(Check{Spec: s, Package: p, Functions: promised, Build: build, Toolchain: toolchain}).Run(ctx)
		var unavailable *trace.UnavailableError
		switch what := "constant time on " + build.String(); {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.As(err, &unavailable):
			r.add(unchecked, what+": "+unavailable.Reason)
		case err != nil:
			r.add(failed, what, err.Error())
		default:
			traced = true
			r.addTraces(build, backends)
			if unreached := Unreached(p, build, backends); len(unreached) > 0 {
				r.add(unchecked, fmt.Sprintf("assembly on %s that no trace reached: %s", build, nameList(unreached)))
			}
		}
	}
	if traced && names(s, p).Inverts() && kindOf(s).lacksNonUnits() {
		r.add(unchecked, "constant time on non-units other than 0: no factor of m is known; list them under factors")
	}
	if arch := trace.Arch(runtime.GOARCH); arch != trace.AMD64 && arch != trace.ARM64 {
		r.add(unchecked, fmt.Sprintf("constant time on %s: there is no tracer for it", arch))
	}
	return nil
}

func nameList(ids []string) string { return strings.Join(surface.SortedShort(ids), ", ") }
