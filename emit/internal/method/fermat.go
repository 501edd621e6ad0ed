package method

import (
	"math/big"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

var fermat = &Algorithm{
	Method: plan.Method{Name: "fermat", ConstantTime: true, Entry: "fermatPower"},
	Moduli: "prime",
	unfit:  primeModulus,
	exponents: func(r *plan.Ring) []*big.Int {
		return []*big.Int{inverting(new(big.Int).Sub(r.M, big.NewInt(1)))}
	},
	Write: func(p *plan.Plan) []source.Part {
		const doc = "sets z = x^(m−2). By Fermat's little theorem that is the inverse of\nany x but 0, which it leaves as 0."
		return inverseFile(source.Decls(arith.New(p).Chain("fermatPower", doc, *p.InversePower)))
	},
}

// inverting returns a positive exponent that inverts the elements whose order
// divides this one.
func inverting(order *big.Int) *big.Int {
	if one := big.NewInt(1); order.Cmp(one) > 0 {
		return new(big.Int).Sub(order, one)
	}
	return order
}
