package methods

import (
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// euler proves an Inverse that raises x to a power, and keeps that if its product with x is
// 1. It has a case for a unit x, and one for any other. What that says of a power of x is
// used where the code compares one.
func (r *run) euler() {
	order := r.Order(r.Primes)
	r.Require(order != nil, "the spec's factors are not those of m")
	r.Prime = true
	args, inputs := r.inputs(1)
	x, unit := r.reduced(inputs[0], "x"), r.Choose(2) == 0
	isConstant := func(p power) bool {
		return len(p.exponents) == 1 && new(big.Int).Mod(p.exponents[0], order).Sign() == 0
	}
	r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
		if golang.ID(fn) != "Element.equalMask" {
			return r.byContract(fn, args)
		}
		switch p := r.reduced(r.limbs(args[0]), "what is compared"); {
		case unit && isConstant(p):
			r.store(args[0], r.Const(p.factor))
		case !unit && len(p.exponents) == 1 && p.exponents[0].Sign() > 0: // it is not 1, by power_gives_inverse
			r.store(args[0], r.anyButOne())
		}
		return nil, false
	}
	z := r.apply(args...)
	if !unit {
		r.RequireValue(r.Unit, z.Value(r.Unit), nil, noInverse)
		return
	}
	product := r.times(r.reduced(z, "the result"), x, r.One())
	r.Require(isConstant(product) && product.factor.Cmp(r.One()) == 0, "the result is not shown to be the inverse")
}

// anyButOne returns any limbs but those of the element 1. Where that has a limb of 1, there is
// a case for each low bit, as an XOR flips it.
func (r *run) anyButOne() (n claims.Number) {
	for _, limb := range r.Const(r.One()) {
		if limb.Constant().Cmp(one) == 0 {
			n = append(n, words.Of(r.Unknown(kernel.Unsigned(r.W-1)).Shl(1).Plus(kernel.Int(r.Choose(2))), r.W))
		} else {
			n = append(n, r.Unit.Any(r.W))
		}
	}
	sign := big.NewInt(int64(1 - 2*r.Choose(2)))
	r.Assume(n.Value(r.Unit).Minus(kernel.Const(r.One())).Times(sign), kernel.Range{Lo: one, Hi: r.R()})
	return n
}

const noInverse = "the result is not shown to be 0 where x has no inverse"
