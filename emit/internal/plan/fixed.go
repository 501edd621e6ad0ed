package plan

import (
	"context"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/spec"
)

// planFixed plans all that follows from the value of a fixed modulus.
func (p *Plan) planFixed(ctx context.Context) (err error) {
	p.folds = p.ChainMul.Reduction == Fold
	if p.compact {
		p.Ring = p.Ring.compact()
	}
	// A list of single functions asks for little code. So square roots alone do not
	// bring it a second multiplication.
	if s := p.Spec; s.API == "" && p.Limbs > 1 && p.Method.Needs.Exponents == nil && s.Exponents == nil {
		shared := *p.Ring
		shared.ChainMul, p.Ring = shared.Mul, &shared
	}
	p.modulus = fmt.Sprint(p.Bits, " bits, composite")
	if p.Prime {
		p.modulus = fmt.Sprint(p.Bits, " bits, prime")
	}
	p.Constants = p.constants()
	if err := p.planExtensions(ctx); err != nil {
		return err
	}
	p.planMethod()
	if err := p.planPowers(ctx); err != nil {
		return err
	}
	p.Batch = p.batch(p.vectorAssembly() && p.batches())
	if p.Spec.Extras.CRT {
		p.CRT = p.crtFactors()
	}
	if p.Spec.API == spec.FieldAPI || p.Spec.Functions != nil {
		p.Field, err = p.field(ctx)
	}
	return err
}

func (p *Plan) planMethod() {
	needs := p.Method.Needs
	twos, odd := p.Twos()
	if needs.Divsteps {
		c := reducedCofactors{named("m", odd), p.Constants.OneSquared}
		if twos > 0 {
			c.m.text = fmt.Sprintf("(m/%s)", SpellPower(twos))
		}
		p.planDivsteps(&Divsteps{Schedule: newSchedule(odd, p.W, p.Prime), M: odd, Odd: newRing(Modulus{M: odd}, p.W, false), cofactors: c})
	}
	if needs.BinaryGCD {
		p.BinaryGCD = p.binaryGCD()
		if twos == 0 {
			p.BinaryGCD.Factor = p.Mod(p.Constants.Inverse, new(big.Int).ModInverse(Pow2(p.Bits-1), p.M))
		}
	}
	if needs.Lifting {
		p.Lifting = p.lifting(twos)
	}
	if needs.Divsteps && needs.Lifting {
		p.EvenSplit = p.evenSplit()
	}
}

// reducedCofactors are those of a fixed odd modulus m. They start below it.
type reducedCofactors struct {
	m          term
	oneSquared *big.Int
}

func (c reducedCofactors) first(radix int) *big.Int {
	return new(big.Int).Mod(mul(c.oneSquared, Pow2(radix)), c.m.value)
}

// A round adds at most m/2: a row of its matrix sums to at most 2^radix in absolute
// value, and the multiple of m that makes the sum divisible is at most 2^(radix−1).
func (c reducedCofactors) limit(rounds, _ int) term {
	return integer(rounds).plus(integer(2)).times(c.m).over(integer(2))
}

func (c reducedCofactors) closingBound(rounds, radix int) Bound {
	return closingBound("", c.limit(rounds, radix), c.m, radix)
}
