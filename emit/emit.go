// Package emit turns a spec into the files of a standalone Go package that
// inverts modulo the spec's modulus. It works in memory and writes nothing.
//
// The files depend on the spec's meaning alone: not on how it was spelled, nor
// on the machine. Every range that their code relies on is checked first, as an
// exact inequality, and nothing is returned if one is false.
package emit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/invgen/invgen/addchains"
	"github.com/invgen/invgen/emit/internal/method"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A File is one file of a package. Its name has no folder and begins with
// "invgen_", and its first line marks it as generated.
type File struct {
	Name string
	Data []byte
}

// A Package is a generated package.
type Package struct {
	Name         string
	Bits         int      // of the modulus, or the capacity if it comes at run time
	Algorithm    string   // the one used, so never "auto"
	ConstantTime bool     // whether Inverse is
	Files        []File   // sorted by name
	Advice       []string // a sentence for each choice in the spec that costs much speed
}

// Generate returns the package that s describes. A fault in s is reported as a
// [*spec.Error].
func Generate(ctx context.Context, s *spec.Spec) (*Package, error) {
	p, a, err := planOf(ctx, s)
	if err != nil {
		return nil, err
	}
	linked, err := write(p, writers(a))
	if err != nil {
		return nil, faulty(err)
	}
	pkg := &Package{Name: p.Spec.Package, Bits: p.Bits, Algorithm: a.Name, ConstantTime: a.ConstantTime, Advice: p.Advice()}
	for _, f := range linked.Files {
		pkg.Files = append(pkg.Files, File(f))
	}
	return pkg, ctx.Err()
}

// Explain describes, for people, the package that [Generate] would return.
func Explain(ctx context.Context, s *spec.Spec) (string, error) {
	p, _, err := planOf(ctx, s)
	if err != nil {
		return "", err
	}
	return p.Explain(), nil
}

// Chain returns the addition chain that inverts under s. If the spec's
// algorithm uses none, it returns the one that fermat, or else euler, would use.
func Chain(ctx context.Context, s *spec.Spec) (*addchains.Chain, error) {
	c, err := choose(s)
	if err != nil {
		return nil, err
	}
	if c.spec.Runtime {
		return nil, c.spec.Errorf("modulus", "a chain needs the modulus's value, which modulus: runtime leaves unknown; give a fixed modulus")
	}
	exponents := c.InvertingExponents(c.ring)
	if exponents == nil {
		return nil, c.spec.Errorf("modulus", "the modulus is composite, so a chain needs its prime factors; list them under factors")
	}
	return plan.InversionChain(ctx, c.spec, exponents)
}

// A choice is a spec that has passed every check that needs no long work.
type choice struct {
	spec *spec.Spec
	ring *plan.Ring
	*method.Algorithm
}

func choose(s *spec.Spec) (c choice, err error) {
	if c.spec, err = s.Resolve(); err != nil {
		return c, err
	}
	if err := cmp.Or(surface.CheckExponents(c.spec), surface.CheckExtensions(c.spec)); err != nil {
		return c, err
	}
	c.ring = plan.NewRing(c.spec)
	if c.Algorithm, err = method.Choose(c.spec, c.ring); err != nil {
		return c, err
	}
	return c, surface.CheckFunctions(surface.Package{Spec: c.spec, Algorithm: c.Name, ConstantTime: c.ConstantTime, Prime: c.ring.Prime})
}

func planOf(ctx context.Context, s *spec.Spec) (*plan.Plan, *method.Algorithm, error) {
	c, err := choose(s)
	if err != nil {
		return nil, nil, err
	}
	p, err := plan.New(ctx, c.spec, c.ring, c.Method)
	if err != nil || c.spec.Functions == nil {
		return p, c.Algorithm, err
	}
	draft, err := write(p, writers(c.Algorithm))
	if err != nil {
		return nil, nil, faulty(err)
	}
	return p.Narrowed(draft.Reach), c.Algorithm, nil
}

func faulty(err error) error {
	return fmt.Errorf("invgen wrote faulty code; please report it: %w", err)
}
