package method

import (
	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

var safegcd = &Algorithm{
	Method: plan.Method{
		Name: "safegcd", ConstantTime: true,
		Entry: string(plan.Safegcd), VarTimeEntry: kaliski.Entry,
		Needs: plan.Needs{Divsteps: true, BinaryGCD: true},
	},
	Moduli: "odd",
	unfit:  oddModulus,
	Write:  func(p *plan.Plan) []source.Part { return onDivsteps(p) },
}

// onDivsteps returns texts that build on the method safegcd, which inverts modulo the
// odd part of the modulus, and that method with its tests. It adds Kaliski's algorithm
// if the plan has it for where the time may show.
func onDivsteps(p *plan.Plan, texts ...source.Text) []source.Part {
	w := arith.New(p)
	parts := inverseFile(append(texts,
		source.Template("safegcd", p),
		source.Template("divstepstate", p),
		source.Decls(w.DivstepState(p.Divsteps)...),
		source.Template("divstepnumber", p),
		source.Decls(w.Divsteps(p.Divsteps)...))...)
	if p.BinaryGCD != nil {
		parts = append(parts, onBinaryGCD(p, "kaliski", binaryGCDTopic)...)
	}
	return append(parts, source.Template("safegcd_test", p).In(source.Inverse.Test(), source.Core))
}
