package methods

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// watchBarrett cuts the proof of a product where Barrett's reduction has its remainder r. It
// has made that from the product t and an estimate q of t/m.
//
// The code drops carries at the top of each. So each is shown right modulo a power of two
// that both it and the right value are below.
func (r *run) watchBarrett(product kernel.Form) {
	n := r.Limbs()
	r.Declaring = func(name string) {
		t, q, rest := r.barrettLimbs(name)
		if len(t) < n || q == nil || rest == nil {
			return
		}
		r.readLimbs(slices.Concat(t, q, rest))
		limit, most := new(big.Int).Mul(r.M, big.NewInt(3)), r.Interval(product).Hi
		r.Require(r.Interval(product).In(kernel.Unsigned(r.W*min(len(t), 2*n))) &&
			r.Multiple(r.value(t).Minus(product), kernel.Pow2(r.W*len(t))), "t is not shown to be the product")

		reciprocal, top, low := new(big.Int).Quo(kernel.Pow2(2*n*r.W), r.M), r.value(t[n-1:]), r.W*(n+1)
		most = new(big.Int).Rsh(most, uint(r.W*(n-1)))
		fraction := r.LowBits(top.Times(reciprocal).Minus(r.value(q).Shl(low)), low+r.W*len(q), top)
		// q may lack upper limbs that are 0, or whose product with m does not reach r.
		enough := most.Mul(most, reciprocal).BitLen() <= low+r.W*len(q) || r.W*len(q)+r.Twos() >= r.W*len(rest)
		r.Require(enough && r.Within(fraction, kernel.Unsigned(low)), "q is not shown to be Barrett's estimate")

		// By barrett_remainder, t − q·m is below 3m.
		r.Require(limit.BitLen() <= r.W*len(rest) &&
			r.Multiple(r.value(rest).Minus(product).Plus(r.value(q).Times(r.M)), kernel.Pow2(r.W*len(rest))), "r is not shown to be t − q·m")
		r.forgetRemainder(rest, limit, product)
		for _, above := range r.read(rest[min(n, len(rest)):]) {
			r.Decide(r.Unsigned(above)) // it is at most 2, and the code may drop it unseen
		}
	}
}

// barrettLimbs returns the variables that hold the product, the estimate and the remainder, if
// the code is about to declare the first name after those. It may be unrolled, or have loops.
func (r *run) barrettLimbs(name string) (t, q, rest []*golang.Value) {
	leaves := func(names ...string) (list []*golang.Value) {
		for _, name := range names {
			if v := r.Local(name); v != nil {
				list = append(list, cmp.Or(v.Target, v).Leaves()...)
			}
		}
		return list
	}
	switch n := r.Limbs(); {
	case r.Twos() == 0:
	case r.startsLastSubtraction(name):
		return append(r.locals("t", 0), leaves("lo", "hi")...), r.locals("q", n+1), r.remainderLimbs()
	case name == "i" && len(leaves("estimate")) > n+1:
		return leaves("t"), leaves("estimate")[n+1:], leaves("z", "top")
	}
	return nil, nil, nil
}

// locals returns the limbs whose names are a prefix and a number, from the given number up.
func (r *run) locals(prefix string, from int) (list []*golang.Value) {
	for {
		v := r.Local(fmt.Sprint(prefix, from+len(list)))
		if v == nil {
			return list
		}
		list = append(list, v)
	}
}
