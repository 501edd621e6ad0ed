package methods

import (
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// What a contract returns is new limbs, of which only their residue is known. That is
// kept as a power: a constant times powers of some bases.

type power struct {
	factor    *big.Int
	exponents []*big.Int // by base, and no longer than is needed
}

// A base is a number that no contract multiplied.
type base struct {
	value kernel.Form
	unit  bool // whether it is known to have an inverse

	// If operation is set, then the base is what that contract made of a power.
	operation Kind
	of        power
	count     *words.Word // of squarings
	scale     *big.Int
	by        *types.Func // that made a norm
}

// A record says that some limbs hold a power, and that their value lies in a range.
type record struct {
	limbs claims.Number
	power
	values kernel.Range
}

type powers struct {
	bases   []base
	records []record
}

var one = big.NewInt(1)

func (p power) equal(q power) bool {
	return p.factor.Cmp(q.factor) == 0 && slices.EqualFunc(p.exponents, q.exponents, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// base returns which base p is a multiple of, if it is one.
func (p power) base() (int, bool) {
	last := len(p.exponents) - 1
	return last, last >= 0 && p.exponents[last].Cmp(one) == 0 && !slices.ContainsFunc(p.exponents[:last], func(e *big.Int) bool { return e.Sign() != 0 })
}

// times returns p·q/scale.
func (r *run) times(p, q power, scale *big.Int) power {
	product := power{factor: r.Mod(p.factor, q.factor, r.Inverse(scale))}
	if len(p.exponents) < len(q.exponents) {
		p, q = q, p
	}
	product.exponents = slices.Clone(p.exponents)
	for i, e := range q.exponents {
		if e.Sign() != 0 {
			product.exponents[i] = new(big.Int).Add(p.exponents[i], e)
		}
	}
	for last := len(product.exponents) - 1; last >= 0 && (product.exponents[last].Sign() == 0 || product.factor.Sign() == 0); last-- {
		product.exponents = product.exponents[:last]
	}
	return product
}

// isUnit reports whether p is known to have an inverse. Only a base that does may have a
// negative exponent.
func (r *run) isUnit(p power) bool {
	for i, e := range p.exponents {
		if e.Sign() != 0 && !r.bases[i].unit {
			return false
		}
	}
	return r.Inverse(p.factor) != nil
}

// invert returns the limbs of the inverse of a unit, which are One²/p, or 0 for 0.
func (r *run) invert(p power) (inverse power, ok bool) {
	if !r.isUnit(p) {
		return p, p.factor.Sign() == 0
	}
	inverse.factor = r.Mod(r.One(), r.One(), r.Inverse(p.factor))
	for _, e := range p.exponents {
		inverse.exponents = append(inverse.exponents, new(big.Int).Neg(e))
	}
	return inverse, true
}

func powerOfBase(i int) power {
	return power{factor: one, exponents: append(slices.Repeat([]*big.Int{new(big.Int)}, i), one)}
}

func (r *run) addBase(b base) power {
	r.bases = append(r.bases, b)
	return powerOfBase(len(r.bases) - 1)
}

// newBase records limbs that are below a limit as a base.
func (r *run) newBase(n claims.Number, limit *big.Int) power {
	p := r.addBase(base{value: n.Value(r.Unit)})
	r.records = append(r.records, record{n, p, kernel.Below(limit)})
	return p
}

// recorded returns the record of limbs, if they have one.
func (r *run) recorded(n claims.Number) (record, bool) {
	for _, known := range slices.Backward(r.records) {
		if slices.EqualFunc(known.limbs, n, func(a, b *words.Word) bool { return a.Bits == b.Bits && r.Form(a).Same(r.Form(b)) }) {
			return known, true
		}
	}
	return record{}, false
}

// powerOf requires the value of limbs to lie in a range, and returns their residue. The
// range has negative numbers only for one signed word.
func (r *run) powerOf(n claims.Number, values kernel.Range, what string) power {
	if known, ok := r.recorded(n); ok && known.values.In(values) {
		return known.power
	}
	value := r.valueIn(n, values)
	r.RequireWithin(r.Unit, value, values, what+" is not shown to be reduced")
	if v := value.Constant(); v != nil {
		return power{factor: r.Mod(v)}
	}
	if len(r.records) > 0 {
		if last := r.records[len(r.records)-1]; r.Multiple(value.Minus(r.valueIn(last.limbs, last.values)), r.M) {
			r.records = append(r.records, record{n, last.power, values})
			return last.power
		}
	}
	return r.addBase(base{value: value})
}

func (r *run) valueIn(n claims.Number, values kernel.Range) kernel.Form {
	if values.Lo.Sign() < 0 {
		return r.Signed(n[0])
	}
	return n.Value(r.Unit)
}

// reduced is powerOf for limbs that must be below m.
func (r *run) reduced(n claims.Number, what string) power {
	return r.powerOf(n, kernel.Below(r.M), what)
}

// linear returns a form that is congruent to a power, if that is a multiple of a base
// whose value is known, or a constant.
func (r *run) linear(p power) (multiple, of kernel.Form, ok bool) {
	if len(p.exponents) == 0 {
		return kernel.Const(p.factor), nil, true
	}
	i, ok := p.base()
	if !ok || r.bases[i].operation != None {
		return nil, nil, false
	}
	return r.bases[i].value.Times(p.factor), r.bases[i].value, true
}

// result returns limbs that hold a power, with a value in a range. If the power is a
// multiple of a base, the kernel is told so, and code may go on to compute with the limbs.
func (r *run) result(p power, values kernel.Range) claims.Number {
	if len(p.exponents) == 0 && values.Lo.Sign() == 0 {
		return r.Const(p.factor)
	}
	multiple, _, isLinear := r.linear(p)
	for _, known := range r.records {
		if isLinear && values.Lo.Sign() == 0 && known.values.In(values) && known.equal(p) {
			return known.limbs // only one number below m has this residue
		}
	}
	n := r.Limited(r.Unit, r.M)
	if values.Lo.Sign() < 0 {
		n = claims.Number{words.Of(r.Unknown(values), r.W)}
	}
	if isLinear {
		r.Assume(r.valueIn(n, values), values)
		r.AssumeMultiple(r.valueIn(n, values).Minus(multiple), r.M)
	}
	r.records = append(r.records, record{n, p, values})
	return n
}

// wordValues returns the range of the words that a word product takes and gives.
func (p *Prover) wordValues(fn *types.Func) kernel.Range {
	if fn.Signature().Results().At(0).Type().String() == "int32" {
		return kernel.Around(kernel.Below(p.M).Hi)
	}
	return kernel.Below(p.M)
}

// firstWordValues returns the range of its first operand.
func (p *Prover) firstWordValues(fn *types.Func, limit *big.Int) kernel.Range {
	if values := p.wordValues(fn); values.Lo.Sign() < 0 {
		return values
	}
	return kernel.Below(limit)
}

// madeBy returns the base that p is, if a contract of this kind made it from x.
func (r *run) madeBy(kind Kind, p, x power) (base, bool) {
	i, ok := p.base()
	if !ok || p.factor.Cmp(one) != 0 {
		return base{}, false
	}
	return r.bases[i], r.bases[i].operation == kind && r.bases[i].of.equal(x)
}
