package methods

import (
	"context"
	"fmt"
	"go/types"
	"math/big"
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// Lifting takes x < m, where m is 2^k times an odd number. It gives a z with no more limbs
// than k bits need. If x is odd then z·x ≡ 1 modulo 2^k.
const Lifting Kind = "lifting"

// liftingReach lets the kernel see that each limb which the code clears is 0.
const liftingReach = 1 << 12

func (p *Prover) liftedLimit() *big.Int { return kernel.Pow2((p.Twos() + p.W - 1) / p.W * p.W) }

func (r *run) isOdd(x claims.Number) bool { return r.Holds(r.Unit.Field(x[0], 0, 1)) }

// proveLifting leaves the products of unknowns to two functions on words, which it proves
// apart. For an odd x, each then gives an unknown whose product with x's low limb is known.
func (p *Prover) proveLifting(ctx context.Context, _ Contract) (*big.Int, error) {
	bits, proved := min(p.Twos(), p.W), map[*types.Func]bool{}
	return nil, p.explore(ctx, func(r *run) {
		r.Reach = liftingReach
		args, inputs := r.inputs(1)
		x, odd := inputs[0], r.isOdd(inputs[0])
		low := r.Unsigned(x[0])

		// solve returns a word whose product with low is want, modulo 2^bits.
		solve := func(fn *types.Func, proof func(*run, *types.Func), want kernel.Form) []*golang.Value {
			if !proved[fn] {
				r.Pass(p.explore(ctx, func(r *run) { proof(r, fn) }))
				proved[fn] = true
			}
			w := r.Unknown(kernel.Unsigned(r.W))
			if odd {
				r.AssumeProduct(w, low, want.Plus(r.Unknown(kernel.Signed(2*r.W+2)).Shl(bits)))
			}
			return []*golang.Value{secret(w, r.W)}
		}
		var inverse kernel.Form
		r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
			switch id := golang.ID(fn); {
			case low.Constant() != nil:
			case id == "invertWord" && r.onWords(fn, 1) && r.Is(args[0].Word, low):
				results := solve(fn, (*run).invertWord, kernel.Int(1))
				inverse = r.Form(results[0].Word)
				return results, true
			case id == "clearingLimb" && r.onWords(fn, 2) && inverse != nil && r.Is(args[1].Word, inverse):
				return solve(fn, (*run).clearingLimb, r.Unsigned(args[0].Word).Neg()), true // by limb_clears
			}
			return r.byContract(fn, args)
		}
		z := r.apply(args...).Value(r.Unit)
		r.RequireWithin(r.Unit, z, kernel.Below(r.liftedLimit()), "the result is not shown to have few enough limbs")
		if odd {
			r.Require(r.Multiple(r.Product(z, x.Value(r.Unit)).Minus(kernel.Int(1)), kernel.Pow2(r.Twos())), "the result is not shown to be the inverse modulo 2^%d", r.Twos())
		}
	})
}

// onWords reports whether a function takes so many limbs, and gives one.
func (r *run) onWords(fn *types.Func, count int) bool {
	limb := fmt.Sprint("uint", r.W)
	return signature(fn) == strings.Repeat(limb+" ", count)+"→ "+limb
}

// invertWord has a case for each value of the low five bits of x. The code's products are
// then polynomials in the other bits.
func (r *run) invertWord(fn *types.Func) {
	low, bits := r.Choose(8)<<2|r.Choose(4), min(r.Twos(), r.W)
	x := r.Unknown(kernel.Unsigned(r.W - 5)).Shl(5).Plus(kernel.Int(low))
	r.Reach = 0
	w := r.Form(r.Run(fn, secret(x, r.W))[0].Word)
	r.Require(low%2 == 0 || r.Multiple(r.Product(w, x).Minus(kernel.Int(1)), kernel.Pow2(bits)), "the word is not shown to be the inverse modulo 2^%d", bits)
}

func (r *run) clearingLimb(fn *types.Func) {
	t, w := r.Unknown(kernel.Unsigned(r.W)), r.Unknown(kernel.Unsigned(r.W))
	r.Require(r.Is(r.Run(fn, secret(t, r.W), secret(w, r.W))[0].Word, r.Product(t, w).Neg()), "the limb is not shown to be −t·w")
}

// lifting stands in for a call. It is for the caller's proof to note what z is.
func (r *run) lifting(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	r.reduced(r.limbs(args[1]), operandOf(fn))
	r.store(args[0], r.Limited(r.Unit, r.liftedLimit()))
	return nil
}
