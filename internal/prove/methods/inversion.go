package methods

import (
	"context"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
)

// proveInversion takes a function that hands the work on, raises x to a power, or makes
// rounds of divsteps itself.
func (p *Prover) proveInversion(ctx context.Context, _ Contract) (*big.Int, error) {
	switch {
	case p.Primes != nil:
		return nil, p.explore(ctx, (*run).euler)
	case p.Twos() > 0:
		return nil, p.explore(ctx, func(r *run) { (&evenInverse{run: r}).prove() })
	}
	rounds := &rounds{Prover: p, ctx: ctx}
	return nil, p.explore(ctx, func(r *run) {
		args, inputs := r.inputs(1)
		x, walk := r.reduced(inputs[0], "x"), &walk{run: r, rounds: rounds, x: inputs[0]}
		r.Intercept = walk.intercept
		z := r.apply(args...)
		if walk.made > 0 {
			walk.requireInverse(z)
			return
		}
		result := r.reduced(z, "the result")
		if _, ok := r.madeBy(Inversion, result, x); !ok {
			r.Require(r.isPrime(), "the result is not shown to be the inverse")
			r.Prime = true // so by the theorem fermat, x^(m−2) is the inverse of x, and is 0 for 0
			r.requirePower(result, new(big.Int).Sub(r.M, big.NewInt(2)), "the inverse")
		}
	})
}

func inversionInAssembly(r routines.Routine, ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, r.ProveInverse(ctx)
}

func (r *run) inversion(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	x := r.reduced(r.limbs(args[1]), operandOf(fn))
	z, known := r.invert(x)
	if !known {
		z = r.addBase(base{operation: Inversion, of: x})
	}
	r.store(args[0], r.result(z, kernel.Below(r.M)))
	return r.inversionResults(fn, args)
}

func (r *run) inversionResults(fn *types.Func, args []*golang.Value) []*golang.Value {
	if returns := fn.Signature().Results().At(0).Type(); returns.String() != "*Element" {
		counter := r.Zero(returns)
		r.Forget(counter)
		return []*golang.Value{counter}
	}
	return args[:1]
}

// isPrime reports whether m is an odd prime, by the Baillie-PSW test.
func (p *Prover) isPrime() bool { return p.Twos() == 0 && p.M.ProbablyPrime(0) }

// requirePower requires a result to be the element x^e, where x is the first base.
func (r *run) requirePower(result power, e *big.Int, what string) {
	// The limbs of x are One times its value.
	want := power{factor: r.Mod(r.One(), new(big.Int).Exp(r.Inverse(r.One()), e, r.M))}
	if e.Sign() > 0 {
		want.exponents = []*big.Int{e}
	}
	r.Require(result.equal(want), "the result is not shown to be %s", what)
}

// A walk takes safegcd through its rounds, each of which is proved on its own.
type walk struct {
	*run
	rounds *rounds
	x      claims.Number

	made   int
	left   []golang.Value // the state's leaves as the last round left them, each secret an unknown of its own
	ending *claims.Ending
	d      kernel.Form
}

func (w *walk) intercept(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
	if golang.ID(fn) != "divstepState.round" || signature(fn) != "*divstepState →" {
		if w.made > 0 {
			w.requireEnoughSteps()
		}
		return w.byContract(fn, args)
	}
	state := w.stateIn(fn, args[0].Target)
	leaves := state.whole.Leaves()
	if w.made == 0 {
		w.rounds.start(w.run, fn, state, w.x)
	} else {
		same := slices.EqualFunc(leaves, w.left, func(v *golang.Value, old golang.Value) bool { return v.Same(&old) })
		w.Require(same && w.ending == nil, "the state changes between rounds, or there are more than are needed")
	}
	w.made++
	at, err := w.rounds.after(w.made)
	w.Pass(err)
	w.Assign(state.whole, at.anyState(w.run))
	if at.steps >= w.NeededSteps() {
		w.end(at, state)
	}
	w.left = nil
	for _, leaf := range leaves {
		w.left = append(w.left, *leaf)
	}
	return nil, true
}

// end fills the state with one case of what the last round may leave.
func (w *walk) end(at *invariant, s state) {
	n := at.steps
	truncated := !w.fits(n, at.words) && w.isPrime()
	w.Prime = w.Prime || truncated
	ending := w.End(w.Unit, n, truncated)
	w.Reach, w.ending = claims.ProductReach, &ending

	// By exact_cofactors, d is in (−2^n, 2^n], and is 2^n only where f is x, which is not
	// −1. By only_zero_has_no_inverse, it is 0 for an x without an inverse modulo a prime.
	size := kernel.Pow2(n)
	cofactors := kernel.Range{Lo: new(big.Int), Hi: size}
	switch negative := w.Choose(2) == 1; {
	case truncated && ending.Sign == 0:
		cofactors = kernel.Between(0, 0)
	case negative:
		cofactors = kernel.Range{Lo: new(big.Int).Sub(one, size), Hi: big.NewInt(-1)}
	case ending.Sign < 0:
		cofactors = kernel.Below(size)
	}
	w.d = at.fill(w.run, s.numbers[0], ending.F(), &cofactors)
	at.fill(w.run, s.numbers[1], ending.G, nil)
}

func (w *walk) requireEnoughSteps() { w.RequireSteps(w.Unit, w.rounds.invariants[w.made].steps) }

// requireInverse uses exact_cofactors: d·x ≡ 2^n·f after n steps.
func (w *walk) requireInverse(z claims.Number) {
	w.requireEnoughSteps()
	c := kernel.Pow2(w.ending.Steps)
	known, ok := w.recorded(z)
	if !ok || w.ending.Sign == 0 {
		w.ending.RequireInverse(z, w.d, c)
		return
	}
	multiple, of, ok := w.linear(known.power)
	w.Require(ok && known.values.In(kernel.Below(w.M)), "the result is not shown to be the inverse")
	w.RequireCongruent(w.Unit, of, multiple.Times(w.ending.Factor(c)).Minus(w.d), "the inverse")
}
