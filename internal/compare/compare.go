// Package compare times every algorithm that fits a spec, beside math/big, on
// the machine at hand.
package compare

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"text/template"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/spec"
)

//go:embed timer.go.tmpl
var timerText string

var timerTemplate = template.Must(template.New("timer").Parse(timerText))

// A Plan is the packages to compare.
type Plan struct {
	runtime  bool   // whether the modulus comes at run time
	auto     string // the algorithm that auto picks
	packages []*emit.Package
}

// Prepare generates a package for each algorithm that fits s. It keeps the
// choices that bear on the speed of inversion, and writes nothing.
func Prepare(ctx context.Context, s *spec.Spec) (*Plan, error) {
	// A spec that cannot be generated is refused here as in any other mode.
	own, err := emit.Generate(ctx, s)
	if err != nil {
		return nil, err
	}
	p := &Plan{runtime: s.Runtime}
	bare := spec.Spec{
		Modulus: s.Modulus, Runtime: s.Runtime, Bits: s.Bits, WordSize: s.WordSize, Representation: s.Representation,
		ConstantTime: s.ConstantTime, NoAssembly: s.NoAssembly, ScalarAssembly: s.ScalarAssembly,
		Architectures: s.Architectures, Factors: s.Factors, Package: "candidate",
	}
	seen := map[string]bool{}
	for _, a := range emit.Fitting(&bare) {
		if seen[a.Name] {
			continue
		}
		variant := bare
		variant.Algorithm = a.Name
		if a.Name == own.Algorithm {
			variant.Chain = s.Chain
		}
		pkg, err := emit.Generate(ctx, &variant)
		if err != nil {
			return nil, fmt.Errorf("generating %s: %w", a.Name, err)
		}
		if a.Name == "auto" {
			p.auto = pkg.Algorithm
		}
		seen[pkg.Algorithm] = true
		p.packages = append(p.packages, pkg)
	}
	return p, nil
}

// Run builds the packages into one program with the toolchain, runs it and
// returns a table of the times. If the modulus comes at run time, there is a table
// for an odd one and a table for an even one.
func (p *Plan) Run(ctx context.Context, toolchain scratch.Toolchain) (table string, err error) {
	if toolchain.CannotRun != "" {
		return "", errors.New("speed not checked: " + toolchain.CannotRun)
	}
	m, err := toolchain.New()
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, m.Close()) }()
	if err := p.addTo(m); err != nil {
		return "", err
	}
	out, err := m.Run(ctx)
	if err != nil {
		return "", fmt.Errorf("cannot run the comparison: %w", err)
	}
	var all []timings
	if err := json.Unmarshal(out, &all); err != nil {
		return "", scratch.WithOutput(fmt.Errorf("cannot read the comparison's results: %w", err), out)
	}
	var tables []string
	for _, t := range all {
		tables = append(tables, p.table(t))
	}
	return strings.Join(tables, "\n"), nil
}

func (p *Plan) addTo(m *scratch.Module) error {
	var imports []string
	for _, pkg := range p.packages {
		if err := m.Add(pkg.Algorithm, pkg.Files...); err != nil {
			return err
		}
		imports = append(imports, scratch.Path+"/"+pkg.Algorithm)
	}
	var timer bytes.Buffer
	view := struct {
		Imports []string
		Runtime bool
	}{imports, p.runtime}
	if err := timerTemplate.Execute(&timer, view); err != nil {
		return err
	}
	return m.Add(".", scratch.GoMod("1.18"), emit.File{Name: "timer.go", Data: timer.Bytes()}) // the timer has generics
}
