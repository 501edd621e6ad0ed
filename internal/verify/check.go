package verify

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/trace"
	"github.com/invgen/invgen/spec"
)

// A Build is one way to compile an emitted package.
type Build struct {
	Arch   trace.Arch
	PureGo bool
}

func (b Build) String() string { return string(b.Arch) + tagSuffix(b.PureGo) }

func tagSuffix(pureGo bool) string {
	if pureGo {
		return " -tags purego"
	}
	return ""
}

func tagFlag(pureGo bool) string {
	if pureGo {
		return "-tags=purego"
	}
	return "-tags="
}

// A Check is a comparison of traces, on every back end of one build.
type Check struct {
	Spec      *spec.Spec
	Package   *emit.Package // generated from Spec
	Functions []string      // named as [Promises] names them
	Build     Build
	Toolchain scratch.Toolchain

	// LongBatch is the length of the longest input to BatchInverse. It should
	// be enough for a vector path, and leave a remainder for any number of lanes.
	LongBatch int

	Limit, Budget int // as in [trace.Program]
	InverseLimit  int // unless it is 0, the Limit of Inverse, and of a gcd of short moduli
}

// A Backend holds the results of one code path of a build.
type Backend struct {
	Name    string
	Results []trace.Result
}

// Run builds the package with a harness and traces it. If this machine cannot
// do that, the error is a [*trace.UnavailableError].
func (c Check) Run(ctx context.Context) (_ []Backend, err error) {
	if err := trace.Available(c.Build.Arch); err != nil {
		return nil, err
	}
	if c.Toolchain.CannotRun != "" {
		return nil, &trace.UnavailableError{Reason: c.Toolchain.CannotRun}
	}
	s, err := c.Spec.Resolve()
	if err != nil {
		return nil, err
	}
	if len(c.Functions) == 0 {
		return nil, errors.New("there is no function to trace")
	}
	h, err := newHarness(s, names(s, c.Package), c.Functions, c.LongBatch)
	if err != nil {
		return nil, err
	}
	m, err := newModule(c.Toolchain, slices.Concat(c.Package.Files, h.files))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, m.Close()) }()
	path := filepath.Join(m.Dir, "traced")
	// The tracer reads the runtime's own tables, so the linker may drop the rest.
	out, err := m.Go(ctx, trace.BuildEnv(c.Build.Arch),
		"test", "-c", "-vet=off", "-ldflags=-s -w", tagFlag(c.Build.PureGo), "-o", path, packageDir)
	if err != nil {
		return nil, scratch.WithOutput(err, out)
	}
	return traceBackends(ctx, trace.Program{Arch: c.Build.Arch, Path: path, Limit: c.Limit, Budget: c.Budget}, h.cases(c.InverseLimit))
}

// Where a module from newModule holds its package.
const (
	packageDir  = "./emitted"
	packagePath = scratch.Path + "/emitted"
)

func newModule(toolchain scratch.Toolchain, files []emit.File) (*scratch.Module, error) {
	m, err := toolchain.New()
	if err != nil {
		return nil, err
	}
	if err := m.Add(packageDir, files...); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

func traceBackends(ctx context.Context, p trace.Program, cases []trace.Case) ([]Backend, error) {
	p.Env = []string{modeVariable + "=list"}
	list, err := trace.Output(ctx, p)
	if err != nil {
		return nil, err
	}
	var backends []Backend
	for line := range strings.Lines(string(list)) {
		backends = append(backends, Backend{Name: strings.TrimSpace(line)})
	}
	if len(backends) == 0 {
		return nil, errors.New("the package lists no back end")
	}
	p.Env = []string{modeVariable + "=serve"}
	results, err := trace.Compare(ctx, p, slices.Repeat(cases, len(backends)))
	if err != nil {
		return nil, err
	}
	for i := range backends {
		backends[i].Results = results[i*len(cases):][:len(cases)]
	}
	return backends, nil
}
