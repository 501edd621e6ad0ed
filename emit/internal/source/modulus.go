package source

import (
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// An OddModulus is how emitted Go comes by the odd number that safegcd and the
// binary gcd work modulo: as a constant, or as a parameter.
type OddModulus struct {
	Name           string // which can be indexed
	Value, Pointer string // the same as an Element and as an *Element

	// Arg ends a list of arguments with the modulus, and Args with NegInv and its length
	// too. Params ends a list of parameters with all three. They are empty for a constant.
	Arg, Args, Params string

	NegInv word.Expr // −1/modulus modulo 2^W
	Words  []uint64  // the limbs, if they are known
}

// OddModulus returns that of a plan that has a binary gcd or divsteps.
func (v View) OddModulus() OddModulus {
	if v.Runtime {
		return OddModulus{
			Name: "modulus", Value: "*modulus", Pointer: "modulus", NegInv: word.Var("negInv"),
			Arg: ", modulus", Args: ", modulus, negInv, length",
			Params: ", modulus *Element, negInv " + v.Uint() + ", length uint",
		}
	}
	name := "modulusOddPart"
	if v.Odd() {
		name = "modulusLimbs"
	}
	_, odd := v.Twos()
	return OddModulus{Name: name, Value: name, Pointer: "&" + name, NegInv: word.Const(plan.NegInverse(odd, v.W)), Words: v.Words(odd)}
}
