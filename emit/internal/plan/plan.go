// Package plan decides everything about a package before any of it is written:
// its constants, loop counts, back ends and exported names. It checks the
// inequalities that those decisions rely on, and it writes no code.
//
// A plan is frozen. [New] is the only function that sets its fields, and the
// writers only read them, so the order in which they run cannot matter.
// [Plan.Freeze] enforces that.
package plan

import (
	"context"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A Plan is all that the writers know about a package.
type Plan struct {
	*Ring
	Spec   *spec.Spec // resolved
	Method Method
	API    surface.Names

	Constants Constants

	// Each of these is nil unless the method uses it.
	Divsteps     *Divsteps
	DigitSteps   *DigitSteps  // safegcd in scalar assembly
	VectorSteps  *VectorSteps // safegcd with AVX-512
	BinaryGCD    *BinaryGCD
	Lifting      *Lifting
	EvenSplit    *EvenSplit
	InversePower *Power

	Powers []Power // the spec's exponents
	Batch  Batch
	CRT    []CRTFactor
	Field  *Field // nil unless the API is the field's, or a list

	Extensions []Extension
	Sums       Sums // if there are any

	Backends []Backend
	Bounds   Bounds

	reached []string // the IDs that a list's package declares, once they are known
	compact bool     // whether the ring was chosen for less code
	folds   bool     // whether the canonical representation would multiply by folding
	modulus string   // as Explain describes it
}

// A Method describes the algorithm that inverts.
type Method struct {
	Name         string
	Reason       string // why it was chosen
	ConstantTime bool
	AutoOnly     bool // whether a spec cannot name it

	// Entry names the emitted method of *Element behind Inverse. VarTimeEntry
	// names the one behind InverseVarTime, or is empty if none is faster.
	Entry, VarTimeEntry string

	Needs Needs
}

// Needs lists the building blocks that a method wants planned.
type Needs struct {
	Divsteps  bool // safegcd, modulo the odd part of the modulus
	BinaryGCD bool // the binary gcd on words, modulo the same
	Lifting   bool // Newton's iteration, modulo the power of two in it

	// Exponents lists powers that each invert every unit. The plan takes the
	// one with the shortest addition chain.
	Exponents []*big.Int
}

// New plans the package of a resolved spec, whose ring is r.
func New(ctx context.Context, s *spec.Spec, r *Ring, m Method) (*Plan, error) {
	p := &Plan{Ring: r, Spec: s, Method: m}
	p.API = surface.Of(surface.Package{Spec: s, Algorithm: m.Name, ConstantTime: m.ConstantTime, Prime: r.Prime})
	if !p.API.Inverts() {
		p.Method.Needs = Needs{}
	}
	// Divsteps take nearly all of such a package's time, so the rest may loop.
	p.compact = p.API.Within(spec.InverseAPI) && p.Method.Needs.Divsteps && r.Limbs > 2
	if r.Runtime {
		p.planRuntime()
	} else if err := p.planFixed(ctx); err != nil {
		return nil, err
	}
	p.Backends = p.backends()
	p.Bounds = p.bounds()
	if err := p.Bounds.Err(); err != nil {
		return nil, fmt.Errorf("invgen cannot emit correct code for this modulus; please report it: %w", err)
	}
	return p, ctx.Err()
}

// planDivsteps plans safegcd in Go, and each form of it that the spec allows in assembly.
func (p *Plan) planDivsteps(d *Divsteps) {
	p.Divsteps = d
	if p.scalarAssembly() {
		p.DigitSteps = d.digitSteps()
	}
	if p.scalarAssembly() && p.vectorAssembly() {
		p.VectorSteps = d.vectorSteps()
	}
}

// Schedule returns a schedule of divsteps in Go, or nil if there is none. Those of
// safegcd and of the Legendre symbol pack their words alike.
func (p *Plan) Schedule() *Schedule {
	switch {
	case p.Divsteps != nil:
		return &p.Divsteps.Schedule
	case p.Field != nil:
		return p.Field.Legendre
	}
	return nil
}
