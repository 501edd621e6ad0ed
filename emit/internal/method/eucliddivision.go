package method

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/plan"
)

var euclidDivision = &Algorithm{
	Method: plan.Method{Name: "euclid-division", Entry: "euclidDivision"},
	Moduli: "prime, up to 64 bits",
	unfit: func(r *plan.Ring) string {
		if r.Bits > 64 {
			return fmt.Sprintf("takes up to 64 bits, and this modulus has %d; use auto or euclid", r.Bits)
		}
		return primeModulus(r)
	},
	Write: fromTemplate("eucliddivision"),
}
