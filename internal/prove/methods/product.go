package methods

import (
	"context"
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
	"github.com/invgen/invgen/internal/prove/words"
)

// guessScale finds by what a function divides a product, from what it makes of 1·1.
func (p *Prover) guessScale(ctx context.Context, square func(r *run, x claims.Number) power) (scale *big.Int, err error) {
	err = p.explore(ctx, func(r *run) {
		if scale = r.Inverse(square(r, r.Const(one)).factor); scale == nil {
			r.Fail("the product of 1 and 1 is not a unit")
		}
	})
	return scale, err
}

// requireProduct requires z to be below a limit, and to be x·y/scale. It came either from
// a contract, or from arithmetic on the limbs, whose product is given too.
func (r *run) requireProduct(z claims.Number, limit *big.Int, x, y power, product kernel.Form, scale *big.Int) {
	if known, ok := r.recorded(z); ok && known.values.In(kernel.Below(limit)) {
		r.Require(known.equal(r.times(x, y, scale)), "the result is not shown to be the product modulo m")
		return
	}
	r.RequireResidue(r.Unit, z, limit, scale, product, "the product")
}

func (p *Prover) proveProduct(ctx context.Context, c Contract) (*big.Int, error) {
	scale, err := p.guessScale(ctx, func(r *run, x claims.Number) power {
		return r.reduced(r.apply(r.arguments([]int{0, 1, 2}, x, x)...), "the result")
	})
	if err != nil {
		return nil, err
	}
	return scale, p.explore(ctx, func(r *run) {
		var x, y claims.Number
		var px, py power
		var product kernel.Form
		sharing := r.sharing(2)
		if sharing[1] == sharing[2] {
			x, product = r.Root(r.Unit, r.M)
			px = r.newBase(x, r.M)
			y, py = x, px
		} else {
			x, y, product = r.Factors(r.Unit, c.Limit)
			px, py = r.newBase(x, c.Limit), r.newBase(y, r.M)
		}
		r.watchBarrett(product)
		r.requireProduct(r.apply(r.arguments(sharing, x, y)...), r.M, px, py, product, scale)
	})
}

// A word product takes what Product does, or two signed words.
func (p *Prover) proveWordProduct(ctx context.Context, c Contract) (*big.Int, error) {
	values := p.wordValues(p.Function)
	multiply := func(r *run, x, y *words.Word) claims.Number {
		r.Require(r.Limbs() == 1 && r.Zero(golang.Parameters(p.Function)[0].Type()).Word.Bits == r.W, "a word is not an element")
		return r.read(r.Run(p.Function, golang.Array([]*words.Word{x, y}).Items...))
	}
	scale, err := p.guessScale(ctx, func(r *run, x claims.Number) power { return r.powerOf(multiply(r, x[0], x[0]), values, "the result") })
	if err != nil {
		return nil, err
	}
	return scale, p.explore(ctx, func(r *run) {
		x, y := r.Unknown(p.firstWordValues(p.Function, c.Limit)), r.Unknown(values)
		r.watchBarrett(r.Product(x, y))
		z := r.valueIn(multiply(r, words.Of(x, r.W), words.Of(y, r.W)), values)
		r.RequireCongruent(r.Unit, z, z.Times(scale).Minus(r.Product(x, y)), "the product")
		r.RequireWithin(r.Unit, z, values, "the result is not shown to be reduced")
	})
}

func productInAssembly(r routines.Routine, ctx context.Context, c Contract) (*big.Int, error) {
	return r.ProveProduct(ctx, c.Limit)
}

func operandOf(fn *types.Func) string { return "an operand of " + fn.Name() }

func (r *run) product(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	x, y := r.powerOf(r.limbs(args[1]), kernel.Below(c.Limit), operandOf(fn)), r.reduced(r.limbs(args[2]), operandOf(fn))
	r.store(args[0], r.result(r.times(x, y, c.Scale), kernel.Below(r.M)))
	return nil
}

func (r *run) wordProduct(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	values := r.wordValues(fn)
	x, y := r.powerOf(r.read(args[:1]), r.firstWordValues(fn, c.Limit), operandOf(fn)), r.powerOf(r.read(args[1:]), values, operandOf(fn))
	return golang.Array(r.result(r.times(x, y, c.Scale), values)).Items
}
