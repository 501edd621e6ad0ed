package methods

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// These claims are about the methods that choose between elements, or answer a question on them.

// anyChoice returns any int, and whether it is 1.
func (r *run) anyChoice() (choice *golang.Value, isOne bool) {
	halves := kernel.Signed(r.IntBits - 1)
	half := r.Unknown([]kernel.Range{kernel.Between(0, 0), {Lo: one, Hi: halves.Hi}, {Lo: halves.Lo, Hi: big.NewInt(-1)}}[r.Choose(3)])
	v := half.Shl(1).Plus(kernel.Int(r.Choose(2)))
	return secret(v, r.IntBits), v.Same(kernel.Int(1))
}

func (r *run) requireSame(got, want claims.Number, claim string) {
	r.RequireValue(r.Unit, got.Value(r.Unit), want.Value(r.Unit), claim)
}

func choose(r *run) {
	args, in := r.inputs(2)
	choice, first := r.anyChoice()
	if !first {
		in = in[1:]
	}
	r.requireSame(r.apply(append(args, choice)...), in[0], "the result is not shown to be the chosen element")
}

func swap(r *run) {
	old := []claims.Number{r.Field.Any(r.Unit, r.M), r.Field.Any(r.Unit, r.M)}
	z, x := golang.Array(old[0]).Pointer(), golang.Array(old[1]).Pointer()
	if r.Choose(2) == 0 {
		x, old[1] = z, old[0]
	}
	choice, exchanged := r.anyChoice()
	if r.Run(r.Function, z, x, choice); exchanged {
		old[0], old[1] = old[1], old[0]
	}
	r.requireSame(r.limbs(z), old[0], "z is not shown to be the chosen element")
	r.requireSame(r.limbs(x), old[1], "x is not shown to be the chosen element")
}

// requireAnswer runs the function on elements that it may not write, and requires an int, or
// a bool as 0 or 1.
func (r *run) requireAnswer(want kernel.Form, claim string, elements ...claims.Number) {
	var args []*golang.Value
	for _, x := range elements {
		args = append(args, golang.Array(x).Freeze().Pointer())
	}
	r.RequireValue(r.Unit, r.Signed(r.Run(r.Function, args...)[0].Word), want, claim)
}

func isZero(r *run) {
	x, want := r.Const(new(big.Int)), 1
	if r.Choose(2) == 0 {
		x, want = r.Field.Any(r.Unit, r.M), 0
		r.Assume(x.Value(r.Unit), kernel.Range{Lo: one, Hi: r.M})
	}
	r.requireAnswer(kernel.Int(want), "the answer is not shown to say whether the element is 0", x)
}

// ordered makes two numbers below m, and returns −1, 0 or 1 as the first is below, equal to
// or above the second, in a case for each.
func (r *run) ordered(number func() (limbs claims.Number, value kernel.Form)) (z, x claims.Number, order int) {
	z, a := number()
	if order = r.Choose(3) - 1; order == 0 {
		return z, z, 0
	}
	x, b := number()
	r.Assume(a.Minus(b).Times(big.NewInt(int64(order))), kernel.Range{Lo: one, Hi: r.M})
	return z, x, order
}

func equal(r *run) { r.requireEquality(1) }

// requireEquality requires the answer yes or 0. Two elements are equal if their limbs are.
func (r *run) requireEquality(yes int) {
	z, x, order := r.ordered(func() (claims.Number, kernel.Form) {
		limbs := r.Field.Any(r.Unit, r.M)
		return limbs, limbs.Value(r.Unit)
	})
	r.requireAnswer(kernel.Int(yes*(1-order*order)), "the answer is not shown to say whether the elements are equal", z, x)
}

// anyValue returns the limbs of any element, and its value from 0 to m − 1.
func (r *run) anyValue() (limbs claims.Number, value kernel.Form) {
	plain := r.Field.Any(r.Unit, r.M)
	return r.result(r.times(r.newBase(plain, r.M), power{factor: r.One()}, one), kernel.Below(r.M)), plain.Value(r.Unit)
}

func compare(r *run) {
	z, x, order := r.ordered(r.anyValue)
	r.requireAnswer(kernel.Int(order), "the answer is not shown to be the order of the elements", z, x)
}

func parity(r *run) {
	r.Loose = true
	z, value := r.anyValue()
	_, odd := r.Divide(value, 1, kernel.ByRanges)
	r.requireAnswer(odd, "the answer is not shown to say whether the element is odd", z)
}
