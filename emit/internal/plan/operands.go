package plan

import (
	"fmt"
	"math/big"
	"slices"
)

// A Limit is what the first operand of a product is below: m, m + 1, or a power of two
// above those. The second operand and the result are always below m.
type Limit struct {
	value *big.Int
	text  string // the range of x
}

// Contract returns the sentence that a product's comment has, and the prover reads.
func (l Limit) Contract() string { return "It takes " + l.text + " and y < m, and gives z < m." }

// The sentences that the prover reads in the other comments.
const (
	SignedContract    = "It takes |x| < m and |y| < m, and gives |z| < m."
	SquaringsContract = "It takes x < m and n ≥ 1, and gives z < m."
)

// Reduced returns the limit of a product that takes only elements, as those in a chain do.
func (r *Ring) Reduced() Limit { return Limit{r.M, "x < m"} }

func (r *Ring) limitOf(bits int) Limit {
	if bits == r.Width() {
		return Limit{r.R(), "x < R"}
	}
	return Limit{Pow2(bits), fmt.Sprint("x < 2^", bits)}
}

// MulLimit returns the least limit that covers all callers of Mul in the package.
func (p *Plan) MulLimit() Limit {
	limits := []Limit{p.Reduced()}
	// The step between solutions may be m, and safegcd's quotient is only shown to be at most m.
	if p.API.Has("Solve") || p.Divsteps != nil && p.Montgomery {
		limits = append(limits, Limit{add(p.M, num(1)), "x ≤ m"})
	}
	if p.Uses("Element.SetUint64") {
		limits = append(limits, p.limitOf(min(64, p.Width())))
	}
	if p.EvenSplit != nil { // the inverse modulo the power of two fills its limbs
		limits = append(limits, p.limitOf(p.W*p.Lifting.Limbs))
	}
	return slices.MaxFunc(limits, func(a, b Limit) int { return a.value.Cmp(b.value) })
}

// mulCapacity returns the greatest limit that every back end of Mul can take.
func (r *Ring) mulCapacity() term {
	switch {
	case r.Mul.Reduction == Fold && r.SpareBits() > 0:
		return r.twoM()
	case r.Mul.DirectProduct > 0:
		return r.m().plus(integer(1))
	}
	return r.r()
}

// LimitBounds says that Mul takes an x below the limit, unless that goes without saying.
func (r *Ring) LimitBounds(l Limit) Bounds {
	capacity := r.mulCapacity()
	if l.value.Cmp(add(r.M, num(1))) <= 0 || capacity.value.Cmp(r.R()) == 0 {
		return nil
	}
	return Bounds{atMost("The reduction has room for such an x", twoTo(l.value.BitLen()-1), capacity)}
}
