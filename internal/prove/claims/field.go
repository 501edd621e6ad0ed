// Package claims says what the routines must compute, whatever they are written in. It
// holds the facts about divsteps that a proof may assume, and names the theorem in
// lemmas/Theorems.v that states each.
package claims

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A Field is what a spec says of elements.
type Field struct {
	M          *big.Int
	W          int
	Montgomery bool // only for an odd M

	// Loose lets a top limb have any value. That says less, and so is always sound. It keeps
	// a proof that only moves limbs about from taking a case for each value of a small one.
	Loose bool

	twos int // that were taken out of M, by [Field.OddPart]
}

var one = big.NewInt(1)

// Limbs returns the length of an element.
func (f Field) Limbs() int { return (f.M.BitLen() + f.twos + f.W - 1) / f.W }

// R returns 2 to the width of an element.
func (f Field) R() *big.Int { return kernel.Pow2(f.W * f.Limbs()) }

// One returns the number in the limbs of the element 1.
func (f Field) One() *big.Int {
	if f.Montgomery {
		return f.Mod(f.R())
	}
	return one
}

// Mod returns the product of the factors modulo M.
func (f Field) Mod(factors ...*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, factor := range factors {
		product.Mod(product.Mul(product, factor), f.M)
	}
	return product
}

// Inverse returns 1/v modulo M, or nil.
func (f Field) Inverse(v *big.Int) *big.Int { return new(big.Int).ModInverse(f.Mod(v), f.M) }

// A Number is limbs, low limb first.
type Number []*words.Word

// Const returns the limbs of v.
func (f Field) Const(v *big.Int) (n Number) {
	for i := range f.Limbs() {
		n = append(n, words.Const(new(big.Int).Rsh(v, uint(i*f.W)), f.W))
	}
	return n
}

// Limited returns any limbs whose top one is no more than that of limit − 1. If that number
// is shorter than an element, the limbs above it are 0.
func (f Field) Limited(u words.Unit, limit *big.Int) (n Number) {
	for i := range f.Limbs() {
		most := new(big.Int).Rsh(kernel.Below(limit).Hi, uint(f.W*i))
		if f.Loose || i < f.Limbs()-1 && most.BitLen() > f.W {
			n = append(n, u.Any(f.W))
		} else {
			n = append(n, words.Of(u.Unknown(kernel.Below(most.Add(most, one))), f.W))
		}
	}
	return n
}

// Any returns any number below a limit.
func (f Field) Any(u words.Unit, limit *big.Int) Number {
	n := f.Limited(u, limit)
	u.Assume(n.Value(u), kernel.Below(limit))
	return n
}

// Value returns the number in the limbs.
func (n Number) Value(u words.Unit) kernel.Form {
	limbs := make([]kernel.Form, len(n))
	for i, limb := range n {
		limbs[i] = u.Unsigned(limb)
	}
	return kernel.Join(limbs, n[0].Bits)
}

// RequireResidue requires z to be below a limit, and k·z ≡ want modulo M.
func (f Field) RequireResidue(u words.Unit, z Number, limit, k *big.Int, want kernel.Form, what string) {
	value := z.Value(u)
	f.RequireCongruent(u, value, value.Times(k).Minus(want), what)
	f.RequireWithin(u, value, kernel.Below(limit), "the result is not shown to be reduced")
}

// RequireCongruent requires the difference between what a value gives and what it should
// to be a multiple of M.
func (f Field) RequireCongruent(u words.Unit, value, difference kernel.Form, what string) {
	if !u.Multiple(difference, f.M) {
		reconsider(u, value, u.Residual(difference, f.M))
		u.Fail("the result is not shown to be %s modulo m", what)
	}
}

// RequireWithin requires a value to lie in a range.
func (f Field) RequireWithin(u words.Unit, value kernel.Form, want kernel.Range, claim string) {
	if !u.Within(value, want) {
		reconsider(u, value, nil)
		u.Fail("%s", claim)
	}
}

// RequireValue requires a value to be the wanted one.
func (f Field) RequireValue(u words.Unit, value, want kernel.Form, claim string) {
	if !u.Equal(value, want) {
		reconsider(u, value, nil)
		u.Fail("%s", claim)
	}
}

// reconsider looks for a quotient that was dropped on the way to a value, and that may
// be why a claim about it did not go through. It starts the case again with more effort
// spent on that one, and returns only if none is left and the case seems possible.
func reconsider(u words.Unit, value, unexplained kernel.Form) {
	u.RuleOut()
	sources, dropped := u.Sources(value)
	for _, n := range sources {
		switch q, ok := dropped[n]; {
		case ok && u.Facts(q).AtMost(4):
			u.Split(q, kernel.BySubstitution)
		case ok && slices.ContainsFunc(unexplained, func(t kernel.Term) bool { return t.Node == n }):
			u.Split(q, kernel.BySearch)
		}
	}
	// The last carry may be what a dropped one equals.
	for _, n := range slices.Backward(sources[max(len(sources)-4, 0):]) {
		if u.Facts(n).AtMost(2) {
			u.Split(n, kernel.BySubstitution)
		}
	}
}
