package routines

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A quadratic is what a circuit makes of its inputs: a number below a limit, which is a sum
// of terms modulo m.
type quadratic struct {
	terms []term
	limit *big.Int
}

// A term is a factor times the inputs with these indices, of which there are at most two.
type term struct {
	factor *big.Int
	inputs []int
}

// quadratics guesses what circuits compute, and proves it. Equal circuits share a proof.
type quadratics struct {
	ctx    context.Context
	field  claims.Field
	format format // of a number in one lane
	proved map[string]quadratic
}

// maxInputs bounds the work on a guess.
const maxInputs = 16

// prove returns the quadratic of a circuit, for inputs that are each below a limit.
func (qs *quadratics) prove(c assembly.Circuit, limits []*big.Int, at kernel.Place) (quadratic, error) {
	key := c.Key()
	for _, limit := range limits {
		key += limit.Text(16) + " "
	}
	q, known := qs.proved[key]
	if known {
		return q, nil
	}
	if len(limits) > maxInputs {
		return q, &kernel.Failure{Place: at, Claim: fmt.Sprintf("a lane is made of more than %d numbers at once", maxInputs)}
	}
	for _, stage := range []func(words.Unit){
		func(u words.Unit) { q = qs.guess(u, c, len(limits)) },
		func(u words.Unit) { qs.require(u, c, limits, q) },
	} {
		if err := claims.Explore(qs.ctx, func(u words.Unit) { u.At = at; stage(u) }); err != nil {
			return q, err
		}
	}
	qs.proved[key] = q
	return q, nil
}

// guess interpolates. The limit is m, unless the circuit makes m of zeros, as m − x does.
func (qs *quadratics) guess(u words.Unit, c assembly.Circuit, count int) quadratic {
	f := qs.field
	at := func(ones ...int) *big.Int {
		inputs := slices.Repeat(qs.format.constant(0), count)
		for _, i := range ones {
			inputs[i] = u.Add(inputs[i], qs.format.constant(1)[0], nil)
		}
		return u.Decide(u.Unsigned(c.Run(u, inputs)[0]))
	}
	minus := func(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
	q, origin := quadratic{limit: f.M}, at()
	if origin.Cmp(f.M) == 0 {
		q.limit = new(big.Int).Add(f.M, big.NewInt(1))
	}
	add := func(factor *big.Int, inputs ...int) {
		if factor = f.Mod(factor); factor.Sign() != 0 {
			q.terms = append(q.terms, term{factor, inputs})
		}
	}
	add(origin)
	for i := range count {
		rise := minus(at(i), origin)
		bend := func(j int) *big.Int { return minus(minus(at(i, j), at(j)), rise) }
		square := f.Mod(bend(i), f.Inverse(big.NewInt(2)))
		add(minus(rise, square), i)
		add(square, i, i)
		for j := range i {
			add(bend(j), j, i)
		}
	}
	return q
}

func (qs *quadratics) require(u words.Unit, c assembly.Circuit, limits []*big.Int, q quadratic) {
	u.Reach = claims.ProductReach
	var inputs []unknown
	var lanes []*words.Word
	for i, limit := range limits {
		in := qs.format
		if in.limit = limit; !slices.ContainsFunc(q.terms, func(t term) bool { return len(t.inputs) == 2 }) {
			in.grain = in.laneBits // there is no multiplier to cut it up for
		}
		inputs = append(inputs, in.unknown(u, 0))
		lanes = append(lanes, inputs[i].lanes...)
	}
	var want kernel.Form
	for _, t := range q.terms {
		product := kernel.Int(1)
		switch len(t.inputs) {
		case 1:
			product = inputs[t.inputs[0]].value
		case 2:
			if x, y := inputs[t.inputs[0]], inputs[t.inputs[1]]; qs.field.M.BitLen() > qs.format.grain {
				product = x.times(u, y)
			} else { // each is one unknown, which a case may have fixed
				product = u.Product(x.value, y.value)
			}
		}
		want = want.Plus(product.Times(t.factor))
	}
	qs.field.RequireResidue(u, qs.format.digits(u, c.Run(u, lanes)), q.limit, big.NewInt(1), want, "a sum of products")
}
