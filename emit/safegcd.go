package emit

import (
	"math/big"

	"github.com/invgen/invgen/emit/internal/amd64"
	"github.com/invgen/invgen/emit/internal/arm64"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

var safegcd = &algorithm{
	Algorithm: Algorithm{Name: "safegcd", Moduli: "odd", ConstantTime: true},
	unfit:     oddModulus,
	write: func(j *job) error {
		j.writeInverse("safegcd", "safegcdVarTime")
		j.writeDivsteps(j.ring.M)
		return nil
	},
}

// oddPartName names the emitted constant that holds the odd part of the modulus.
func (j *job) oddPartName() string {
	if j.ring.Odd() {
		return "modulusLimbs"
	}
	return "modulusOddPart"
}

// writeDivsteps writes the methods safegcd and safegcdVarTime, which invert
// modulo an odd divisor of the modulus.
func (j *job) writeDivsteps(odd *big.Int) {
	d := j.ring.Divsteps(odd)
	j.divsteps = d
	j.notef("divsteps", "%d steps, in %d rounds of %d (runs of %v)", d.Steps(), d.Rounds, d.Radix, d.Runs)
	if j.assembly() {
		digits := j.ring.DigitSteps(d)
		for _, machine := range []divstep.Machine{new(amd64.Machine), new(arm64.Machine)} {
			j.units = append(j.units, divstep.Write(machine, digits, j.ring.Limbs))
		}
		if j.vectorSteps = j.ring.VectorSteps(d); j.vectorSteps != nil {
			j.units = append(j.units, amd64.VectorSteps(d, j.vectorSteps, j.ring.Limbs))
		}
	}
	j.include("inverse", "safegcd")
	j.include("inverse", "divstepstate")
	j.file("inverse").Add(j.arith.DivstepState(d, j.oddPartName())...)
	j.include("inverse", "divsteps")
	j.file("inverse").Add(j.arith.Divsteps(d)...)
	if v := j.vectorSteps; v != nil {
		j.notef("divsteps", "%d steps with AVX-512, in %d runs of %d, on %d digits", v.Runs*plan.VectorRadix, v.Runs, plan.VectorRadix, v.Digits)
	}
	j.notef("proved bound", "%d steps = ⌈(9437·%d + 1)/4096⌉", d.Needed, odd.BitLen())
}
