package tower

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// String spells the polynomial that makes r, in a form that [Parse] reads back.
func (r *Ring) String() string {
	text := fmt.Sprint(r.Variable, "^", len(r.Low))
	for i, c := range slices.Backward(slices.Concat(r.Low...)) {
		c = r.Centred(c)
		factors := r.BasisFactors(i)
		if c.CmpAbs(one) != 0 || factors == nil {
			factors = slices.Insert(factors, 0, new(big.Int).Abs(c).String())
		}
		if c.Sign() != 0 {
			text += [...]string{" - ", "", " + "}[c.Sign()+1] + strings.Join(factors, "*")
		}
	}
	return text
}

// BasisFactors returns the powers of variables whose product is basis element i.
func (r *Ring) BasisFactors(i int) (factors []string) {
	for _, step := range r.Steps() {
		switch e := i % step.Degree / step.Below.Degree; e {
		case 0:
		case 1:
			factors = append(factors, step.Variable)
		default:
			factors = append(factors, fmt.Sprint(step.Variable, "^", e))
		}
	}
	return factors
}
