package methods

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// These claims are about the methods that set z to an element. Its limbs hold One times its value.

// Power returns the claim that z = x^e.
func Power(e *big.Int) Claim {
	return claim(unary, func(r *run) {
		args, _ := r.inputs(1)
		r.requirePower(r.reduced(r.apply(args...), "the result"), e, "the power")
	})
}

func mul(r *run) {
	args, in := r.inputs(2)
	want := r.times(r.reduced(in[0], "x"), r.reduced(in[1], "y"), r.One())
	r.Require(r.reduced(r.apply(args...), "the result").equal(want), "the result is not shown to be the product")
}

func div(r *run) {
	args, in := r.inputs(2)
	x, y := r.reduced(in[0], "x"), r.reduced(in[1], "y")
	z := r.reduced(r.apply(args...), "the result")
	for _, known := range r.records {
		if _, ok := r.madeBy(Inversion, known.power, y); ok && z.equal(r.times(x, known.power, r.One())) {
			return
		}
	}
	r.Require(false, "the result is not shown to be x times the inverse of y")
}

// linear returns the claim that k·z is a sum of multiples of the inputs.
func linear(k int64, factors ...int64) func(*run) {
	return func(r *run) {
		args, in := r.inputs(len(factors))
		var want kernel.Form
		for i, factor := range factors {
			want = want.Plus(in[i].Value(r.Unit).Times(big.NewInt(factor)))
		}
		r.RequireResidue(r.Unit, r.apply(args...), r.M, big.NewInt(k), want, "the sum or difference")
	}
}

// requireElement requires limbs to be the element that has a value, modulo m.
func (r *run) requireElement(z claims.Number, value kernel.Form, what string) {
	r.RequireResidue(r.Unit, z, r.M, one, value.Times(r.One()), what)
}

func setOne(r *run) { r.requireElement(r.apply(r.arguments(nil)...), kernel.Int(1), "1") }

func secret(f kernel.Form, bits int) *golang.Value {
	return &golang.Value{Word: words.Of(f, bits), Secret: true}
}

// setWord returns the claim that z is a number of 64 bits.
func setWord(signed bool) func(*run) {
	return func(r *run) {
		values := kernel.Unsigned(64)
		if signed {
			values = []kernel.Range{kernel.Unsigned(63), {Lo: kernel.Signed(64).Lo, Hi: big.NewInt(-1)}}[r.Choose(2)]
		}
		v := r.Unknown(values)
		r.requireElement(r.apply(r.arguments(nil)[0], secret(v, 64)), v, "v")
	}
}

func mulWord(r *run) {
	sharing := r.sharing(1)
	x, k, product := r.Multiples(r.Unit)
	r.watchRemainder(product)
	r.RequireResidue(r.Unit, r.apply(append(r.arguments(sharing, x), secret(k.Value(r.Unit), 64))...), r.M, one, product, "the product")
}
