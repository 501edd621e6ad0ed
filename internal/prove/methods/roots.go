package methods

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// These claims are about square roots. docs/proof-roots.md explains their proof.

// SqrtRatio returns the claim of that method, for a Z. nil stands for the least non-square.
func SqrtRatio(z *big.Int) Claim {
	return Claim{signature: binary + " int", parts: rootParts(func(s *roots) { s.sqrtRatio(z) })}
}

// roots is one case of such a proof.
type roots struct {
	logarithms
	digits map[string]*big.Int // what topDigit gave, by its argument
}

// rootParts returns the proofs of the helpers that a function calls, and then its own.
func rootParts(prove func(*roots)) func(*Prover) []func(*run) {
	return func(p *Prover) (parts []func(*run)) {
		for _, h := range rootHelpers {
			if fn := h.in(p); fn != nil && h.prove != nil {
				parts = append(parts, func(r *run) { h.prove(r, fn) })
			}
		}
		var g *group
		return append(parts, func(r *run) {
			if g == nil {
				g = r.newGroup()
			}
			s := &roots{logarithms{run: r, group: g, logs: map[int]kernel.Form{}}, map[string]*big.Int{}}
			r.Prime, r.Intercept = true, s.byHelper()
			prove(s)
		})
	}
}

// A radicand is an input: its limbs, and what they hold.
type radicand struct {
	limbs claims.Number
	power
}

// maxTried is the largest modulus whose elements are tried one by one. The kernel would make
// constants of their limbs anyway.
const maxTried = 5

// zeroOrUnitLimbs returns any element. It is the constant 0 in one case, and not 0 in the others.
func (r *run) zeroOrUnitLimbs() claims.Number {
	if r.M.Cmp(big.NewInt(maxTried)) <= 0 {
		return r.Const(big.NewInt(int64(r.Choose(int(r.M.Int64())))))
	}
	if r.Choose(2) == 0 {
		return r.Const(new(big.Int))
	}
	x := r.Limited(r.Unit, r.M)
	r.Assume(x.Value(r.Unit), kernel.Range{Lo: one, Hi: kernel.Below(r.M).Hi})
	return x
}

// anyRadicand makes a base of the value of any element, unless that is a constant.
func (s *roots) anyRadicand() radicand {
	x := s.zeroOrUnitLimbs()
	if v := x.Value(s.Unit).Constant(); v != nil {
		return radicand{x, power{factor: v}}
	}
	p := s.addBase(base{operation: abstract, unit: true})
	p.factor, s.inputs = s.One(), s.inputs+1
	s.records = append(s.records, record{x, p, kernel.Below(s.M)})
	return radicand{x, p}
}

// symbol returns 0 if the element in some limbs is 0, 1 if it is another square, and
// otherwise −1, in a case for each. They hold a constant, or a product of all the inputs.
func (s *roots) symbol(x power) int {
	if len(x.exponents) == 0 {
		return big.Jacobi(s.Mod(x.factor, s.Inverse(s.One())), s.M)
	}
	for _, count := range x.exponents {
		s.counts = append(s.counts, count.Int64())
	}
	odd := s.Choose(2) // if it is, then x is no square, by odd_logarithm
	bits := []kernel.Form{kernel.Int(odd)}
	for range s.twos - 1 {
		bits = append(bits, s.Unknown(kernel.Between(0, 1)))
	}
	s.e = kernel.Join(bits, 1)
	return 1 - 2*odd
}

// call runs the method, requires what it says of its root, and returns that root.
func (s *roots) call(found bool, args []*golang.Value) power {
	results := s.Run(s.Function, args...)
	s.Require(results[0].Target == args[0].Target, "the method does not return its receiver")
	want := kernel.Int(map[bool]int{true: 1}[found])
	s.RequireValue(s.Unit, s.Signed(results[1].Word), want, "the answer is not shown to say whether there is a root")
	return s.reduced(s.limbs(args[0]), "the root")
}

func (s *roots) sqrt() {
	sharing, x := s.sharing(1), s.anyRadicand()
	symbol := s.symbol(x.power)
	z := s.call(symbol >= 0, s.arguments(sharing, x.limbs))
	if symbol <= 0 {
		s.Require(z.factor.Sign() == 0, "the result is not shown to be 0")
		return
	}
	s.Require(s.same(s.times(z, z, s.One()), x.power), "the result is not shown to be a root")
	s.requireEven(z)
}

func (s *roots) sqrtRatio(nonSquare *big.Int) {
	sharing, u := s.sharing(2), s.anyRadicand()
	v := u
	if sharing[1] != sharing[2] {
		v = s.anyRadicand()
	}
	symbol := s.symbol(s.times(u.power, v.power, s.One()))
	z := s.call(symbol > 0 || u.factor.Sign() == 0, s.arguments(sharing, u.limbs, v.limbs))
	if symbol == 0 {
		s.Require(z.factor.Sign() == 0, "the result is not shown to be 0")
		return
	}
	want := u.power
	if symbol < 0 {
		for i := int64(2); nonSquare == nil; i++ {
			if big.Jacobi(big.NewInt(i), s.M) < 0 {
				nonSquare = big.NewInt(i)
			}
		}
		want = s.times(want, power{factor: nonSquare}, one)
	}
	s.Require(s.same(s.times(s.times(z, z, s.One()), v.power, s.One()), want), "the result is not shown to be a root")
	s.requireEven(z)
}

// requireEven looks for limbs that hold the value of z and are even, or that hold the value
// of −z and are odd (negation_of_odd).
func (s *roots) requireEven(z power) {
	const claim = "the root is not shown to be even"
	value := s.times(z, power{factor: one}, s.One())
	if len(value.exponents) == 0 {
		s.Require(value.factor.Bit(0) == 0, claim)
		return
	}
	for odd, p := range []power{value, s.negated(value)} {
		for _, known := range slices.Backward(s.records) {
			if known.equal(p) && known.values.In(kernel.Below(s.M)) && s.Equal(s.Unit.Field(known.limbs[0], 0, 1), kernel.Int(odd)) {
				return
			}
		}
	}
	s.Require(false, claim)
}

func (r *run) negated(p power) power { return power{r.Mod(new(big.Int).Neg(p.factor)), p.exponents} }
