package method

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// evenSplit is auto's method for an even modulus that is no power of two.
var evenSplit = &Algorithm{
	Method: plan.Method{
		Name: "safegcd+hensel", ConstantTime: true,
		Entry: "evenInverse", VarTimeEntry: "evenInverseVarTime",
		Needs: plan.Needs{Divsteps: true, BinaryGCD: true, Lifting: true},
	},
	Moduli: "even",
	unfit:  anyModulus,
	Write:  writeEvenSplit,
}

func writeEvenSplit(p *plan.Plan) []source.Part {
	w, split := arith.New(p), p.EvenSplit
	constants := source.Decls(
		w.Constant("twosPart", fmt.Sprintf("is %s, the largest power of two in m.", plan.SpellPower(p.Lifting.Bits)), split.TwosPart),
		w.Constant(source.View{Plan: p}.OddModulus().Name, "is the rest of m.", split.OddPart),
		w.Constant("twosBasis", "is 1 modulo that power of two, and 0 modulo the odd part of m.", split.TwosBasis),
		w.Constant("oddBasis", "is the other way round.", split.OddBasis))
	return append(onDivsteps(p, source.Template("even", p), lifting(p)), constants.In(source.Arith, source.Support))
}
