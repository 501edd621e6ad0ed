package method

import (
	"math/big"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/spec"
)

var euler = &Algorithm{
	Method: plan.Method{Name: "euler", ConstantTime: true, Entry: "eulerInverse"},
	Moduli: "any, given factors",
	unfit: func(r *plan.Ring) string {
		if len(r.Factors) == 0 && !r.Prime {
			return "needs the modulus's prime factors; list them, as in factors: [2^3, 3^2, 5], or use auto"
		}
		return ""
	},
	exponents: eulerExponents,
	Write:     writeEuler,
}

// eulerExponents returns λ(m)−1, and then φ(m)−1 if that differs.
func eulerExponents(r *plan.Ring) []*big.Int {
	factors := r.Factors
	if len(factors) == 0 {
		factors = []spec.Factor{{Prime: r.M, Power: 1}}
	}
	phi, lambda := big.NewInt(1), big.NewInt(1)
	for _, f := range factors {
		order := plan.PrimePower(f)
		order.Sub(order, new(big.Int).Quo(order, f.Prime))
		phi.Mul(phi, order)
		if f.Prime.Bit(0) == 0 && f.Power >= 3 {
			order.Rsh(order, 1) // the units modulo 8 and above are not cyclic
		}
		lambda.Mul(lambda, order.Quo(order, new(big.Int).GCD(nil, nil, lambda, order)))
	}
	if phi.Cmp(lambda) == 0 {
		return []*big.Int{inverting(lambda)}
	}
	return []*big.Int{inverting(lambda), inverting(phi)}
}

func writeEuler(p *plan.Plan) []source.Part {
	function := "Carmichael's λ(m)"
	if p.InversePower.Exponent.Cmp(p.Method.Needs.Exponents[0]) != 0 {
		function = "Euler's φ(m)"
	}
	doc := "raises x to the power that inverts every unit, since each unit's order\ndivides " + function + "."
	return inverseFile(source.Template("euler", p), source.Decls(arith.New(p).Chain("eulerPower", doc, *p.InversePower)))
}
