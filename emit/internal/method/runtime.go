package method

import (
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// runtimeSafegcd is auto's method for a modulus that comes at run time. It is
// safegcd, and a way to bring an even modulus to it.
var runtimeSafegcd = &Algorithm{
	Method: safegcd.Method,
	Moduli: "any",
	unfit:  anyModulus,
	Write:  func(p *plan.Plan) []source.Part { return onDivsteps(p, source.Template("even", p)) },
}
