package simplex

import (
	"maps"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// A row is a form with fractions for factors. Its factors never change in place.
type row map[kernel.Node]*big.Rat

var one = big.NewInt(1)

// fraction returns a/b. It spares a whole number the search for common factors.
func fraction(a, b *big.Int) *big.Rat {
	r := new(big.Rat)
	if b.Cmp(one) != 0 {
		return r.SetFrac(a, b)
	}
	r.Num().Set(a)
	return r
}

// rowOf returns f/2^shift.
func rowOf(f kernel.Form, shift int) row {
	r, divisor := make(row, len(f)), kernel.Pow2(shift)
	for _, t := range f {
		r[t.Node] = fraction(t.Factor, divisor)
	}
	return r
}

// substitute puts another row in the place of n.
func (r row) substitute(n kernel.Node, by row) {
	k := r[n]
	if k == nil {
		return
	}
	delete(r, n)
	for m, factor := range by {
		sum := new(big.Rat).Mul(k, factor)
		if old := r[m]; old != nil {
			sum.Add(sum, old)
		}
		if r[m] = sum; sum.Sign() == 0 {
			delete(r, m)
		}
	}
}

// solvedFor returns what n is if r is 0.
func (r row) solvedFor(n kernel.Node) row {
	solved, divisor := make(row, len(r)), new(big.Rat).Neg(r[n])
	for m, factor := range r {
		if m != n {
			solved[m] = new(big.Rat).Quo(factor, divisor)
		}
	}
	return solved
}

// whole returns r, scaled so that its factors are whole.
func (r row) whole() kernel.Rewriting {
	w := kernel.Rewriting{Scale: big.NewInt(1)}
	for _, factor := range r {
		if factor.IsInt() {
			continue
		}
		common := new(big.Int).GCD(nil, nil, w.Scale, factor.Denom())
		w.Scale.Mul(w.Scale, common.Quo(factor.Denom(), common))
	}
	for _, n := range slices.Sorted(maps.Keys(r)) {
		factor := new(big.Int).Mul(w.Scale, r[n].Num())
		if !r[n].IsInt() {
			factor.Quo(factor, r[n].Denom())
		}
		w.Form = append(w.Form, kernel.Term{Node: n, Factor: factor})
	}
	return w
}
