package methods

import (
	"go/types"
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// FieldOf returns the field in which a function is proved. safegcd works modulo the odd
// part of m.
func FieldOf(f claims.Field, fn *types.Func) claims.Field {
	if KindOf(fn) == Inversion && strings.HasPrefix(fn.Name(), "safegcd") {
		return f.OddPart()
	}
	return f
}

// An evenInverse proves Inverse modulo m = 2^k·q, for an odd q. By inverses_join the result
// is right if it agrees with the inverse modulo each part, and by no_inverse_of_part it must
// be 0 if a part has none.
type evenInverse struct {
	*run
	x claims.Number

	// These are what the two contracts gave for x, or nil before their calls.
	modTwos, modOdd claims.Number
	coprime         bool // whether x has an inverse modulo q, in this case
}

func (e *evenInverse) isPowerOfTwo() bool { return e.OddPart().M.Cmp(one) == 0 }

func (e *evenInverse) prove() {
	args, inputs := e.inputs(1)
	q := e.OddPart().M
	e.x, e.Intercept = inputs[0], e.intercept
	odd, whole := e.isOdd(e.x), e.isPowerOfTwo()
	e.coprime = whole || e.Choose(2) == 0
	z := e.apply(args...).Value(e.Unit)
	if !odd || !e.coprime {
		e.RequireValue(e.Unit, z, nil, noInverse)
		return
	}
	e.RequireWithin(e.Unit, z, kernel.Below(e.M), "the result is not shown to be reduced")
	e.Require(e.modTwos != nil && e.Multiple(z.Minus(e.modTwos.Value(e.Unit)), kernel.Pow2(e.Twos())),
		"the result is not shown to be the inverse modulo 2^%d", e.Twos())
	e.Require(whole || e.modOdd != nil && e.Multiple(z.Minus(e.modOdd.Value(e.Unit)), q),
		"the result is not shown to be the inverse modulo the odd part of m")
}

func (e *evenInverse) intercept(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
	switch c := e.Contracts[fn]; {
	case c.Kind == Lifting:
		e.requireSame(e.limbs(args[1]), e.x, operandOf(fn)+" is not shown to be x")
		e.byContract(fn, args)
		e.modTwos = e.limbs(args[0])
		return nil, true
	case c.Kind == Inversion && c.OddPart && !e.isPowerOfTwo(): // modulo 1, no inverse is above 0
		e.requireResidue(e.limbs(args[1]).Value(e.Unit), operandOf(fn))
		e.Prime, e.modOdd = e.Prime || c.Prime, e.Const(new(big.Int))
		if q := e.OddPart().M; e.coprime {
			e.modOdd = e.Limited(e.Unit, q)
			e.Assume(e.modOdd.Value(e.Unit), kernel.Range{Lo: one, Hi: kernel.Below(q).Hi})
		}
		e.store(args[0], e.modOdd)
		return e.inversionResults(fn, args), true
	}
	return e.byContract(fn, args)
}

// requireResidue requires a value to be x mod q. By odd_residue, that is x·2^k mod m
// without its low k bits.
func (e *evenInverse) requireResidue(value kernel.Form, what string) {
	shifted := e.times(e.reduced(e.x, "x"), power{factor: kernel.Pow2(e.Twos())}, one)
	e.Require(slices.ContainsFunc(e.records, func(t record) bool {
		return t.equal(shifted) && t.values.In(kernel.Below(e.M)) && e.Within(t.limbs.Value(e.Unit).Minus(value.Shl(e.Twos())), kernel.Unsigned(e.Twos()))
	}), "%s is not shown to be x modulo the odd part of m", what)
}
