// Package routines proves the assembly functions: products, squarings, safegcd and batches.
package routines

import (
	"context"
	"math/big"
	"strings"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A Routine is a function to prove, on the CPUs that have an extension.
type Routine struct {
	claims.Field
	Function  *assembly.Function
	Extension assembly.Extension
	Switches  []string // the variable that says whether the CPU has it, if it is no baseline
}

// New returns a routine whose instructions are all understood, on the CPUs that its name
// says it is for.
func New(f claims.Field, fn *assembly.Function) (Routine, error) {
	r := Routine{Field: f, Function: fn}
	for suffix, extension := range map[string]assembly.Extension{"ADX": assembly.ADX, "AVX2": assembly.AVX2, "AVX512": assembly.AVX512, "IFMA": assembly.IFMA} {
		if strings.HasSuffix(fn.Name, suffix) {
			r.Extension, r.Switches = extension, []string{"use" + suffix}
		}
	}
	return r, fn.Understood(r.Extension)
}

// call returns a machine at the start of the function, whose arguments are three words:
// a pointer to z, pointers to the inputs, and perhaps a number.
func (r Routine) call(u words.Unit, inputs ...claims.Number) *assembly.Machine {
	s := assembly.Start(r.Function)
	s.PassOutput(r.Limbs())
	for i, input := range inputs {
		s.PassInput(1+i, []assembly.Space{"x", "y"}[i], input)
	}
	m := r.resume(u, s)
	if r.Function.ArgBytes != 24 || r.W != 64 {
		m.Fail("the function's arguments do not take 24 bytes, or its limbs 64 bits")
	}
	return m
}

func (r Routine) resume(u words.Unit, s assembly.State) *assembly.Machine {
	return assembly.New(u.Context, r.Function, r.Extension, s)
}

func (r Routine) outputPlaces() []assembly.Place { return span(assembly.Output, 0, r.Limbs()) }

func read(m *assembly.Machine, places []assembly.Place) (n claims.Number) {
	for _, p := range places {
		n = append(n, m.WordAt(p))
	}
	return n
}

// finish runs to the end, and returns z.
func (r Routine) finish(m *assembly.Machine) claims.Number {
	for !m.Done {
		m.Step()
	}
	return read(m, r.outputPlaces())
}

// scaleOf guesses by what the function divides a product, R or 1, from what it makes of
// the square of 1.
func (r Routine) scaleOf(u words.Unit, square claims.Number) *big.Int {
	if square.Value(u).Same(kernel.Int(1)) {
		return big.NewInt(1)
	}
	return r.Mod(r.R())
}

func (r Routine) scale(ctx context.Context, start func(words.Unit, claims.Number) *assembly.Machine) (scale *big.Int, err error) {
	err = claims.Explore(ctx, func(u words.Unit) { scale = r.scaleOf(u, r.finish(start(u, r.Const(big.NewInt(1))))) })
	return scale, err
}

// ProveProduct proves that the function sets z = x·y/scale mod m, for any x below a limit
// and y < m.
func (r Routine) ProveProduct(ctx context.Context, limit *big.Int) (scale *big.Int, err error) {
	if scale, err = r.scale(ctx, func(u words.Unit, x claims.Number) *assembly.Machine { return r.call(u, x, x) }); err != nil {
		return nil, err
	}
	return scale, claims.Explore(ctx, func(u words.Unit) {
		x, y, product := r.Factors(u, limit)
		r.RequireResidue(u, r.finish(r.call(u, x, y)), r.M, scale, product, "the product")
	})
}

// ProveProducts proves that for any n in [claims.Counts] the function sets z[j] to
// x[j]·y[j]/scale mod m for all j < n, where each x[j] is below a limit and y[j] < m.
// The n elements of z may be those of x or of y, and must otherwise lie apart from them.
func (r Routine) ProveProducts(ctx context.Context, limit *big.Int) (scale *big.Int, err error) {
	size := 8 * r.Limbs()
	w := &walk{Routine: r, step: 1, arrays: []array{{space: assembly.Output, size: size, writable: true}, {space: "x", size: size}, {space: "y", size: size}}}
	multiply := func(m *assembly.Machine, run func(), x, y claims.Number) claims.Number {
		if r.W != 64 {
			m.Fail("the function's limbs do not take 64 bits")
		}
		for i := range x {
			m.Values[assembly.Place{Space: "x", Index: i}] = assembly.Value{Word: x[i], Secret: true}
			m.Values[assembly.Place{Space: "y", Index: i}] = assembly.Value{Word: y[i], Secret: true}
		}
		run()
		return read(m, r.outputPlaces())
	}
	unit := r.Const(big.NewInt(1))
	guess := func(m *assembly.Machine, run func()) { scale = r.scaleOf(m.Unit, multiply(m, run, unit, unit)) }
	if err = w.prove(ctx, justRun, guess, justRun); err != nil {
		return nil, err
	}
	return scale, w.prove(ctx, justRun, func(m *assembly.Machine, run func()) {
		x, y, product := r.Factors(m.Unit, limit)
		r.RequireResidue(m.Unit, multiply(m, run, x, y), r.M, scale, product, "the product")
	}, justRun)
}
