package method

import "github.com/invgen/invgen/emit/internal/plan"

var euclid = &Algorithm{
	Method: plan.Method{Name: "euclid", Entry: "euclidInverse"},
	Moduli: "any",
	unfit:  anyModulus,
	Write:  fromTemplate("euclid"),
}
