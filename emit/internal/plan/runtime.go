package plan

import (
	"fmt"
	"math/big"
)

// planRuntime plans a package whose modulus is an argument. Its schedules serve
// every odd modulus of the shape, and it has no constants.
func (p *Plan) planRuntime() {
	if p.compact {
		looped := *p.Ring
		looped.Loops, p.Ring = LoopedAll, &looped
	}
	p.modulus = fmt.Sprintf("given at run time, odd or even, of up to %d bits", p.Bits)
	if !p.API.Inverts() {
		return
	}
	p.planDivsteps(&Divsteps{
		Schedule: newSchedule(sub(Pow2(p.Bits), num(1)), p.W, false), Odd: p.Ring,
		Passed:    Params{{"modulus", ElementPointer}, {"negInv", limbType(p.W)}, {"length", "uint"}},
		cofactors: unreducedCofactors{twoTo(p.Bits)},
	})
	p.BinaryGCD = p.binaryGCD()
}

// unreducedCofactors are those of any odd modulus up to m. The assembly starts e at
// 2^radix and does not reduce it. They grow as reducedCofactors do.
type unreducedCofactors struct{ m term }

func (unreducedCofactors) first(int) *big.Int { return nil }

func (c unreducedCofactors) limit(rounds, radix int) term {
	return twoTo(radix).plus(integer(rounds).times(c.m).plus(integer(1)).over(integer(2)))
}

// The closing division shrinks that start to 1, and the rest of its result is a
// fraction of m that is the same for every m. So the least odd modulus is the worst.
func (unreducedCofactors) closingBound(rounds, radix int) Bound {
	worst := unreducedCofactors{integer(3)}
	return closingBound(", even for m = 3", worst.limit(rounds, radix), worst.m, radix)
}
