package method

import (
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

var binaryEEA = &Algorithm{
	Method: plan.Method{Name: "binary-eea", Entry: "binaryEEA", Needs: plan.Needs{BinaryGCD: true}},
	Moduli: "odd",
	unfit:  oddModulus,
	Write:  func(p *plan.Plan) []source.Part { return onBinaryGCD(p, "binaryeea", source.Inverse) },
}
