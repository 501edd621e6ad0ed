package methods

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// Let m be a prime with m − 1 = 2^n·q and an odd q, and let g have the order 2^n. For any
// unit x, x^q is g^e for an e of n bits (has_logarithm). This file follows the powers of g
// that code makes of it, with an unknown for each bit of e. So one case covers every e.

// A group is the powers of g.
type group struct {
	twos int // n
	q, g *big.Int

	// hints has the logarithms ±2^j, by the text of g to those powers.
	hints map[string]*big.Int

	raised map[string]*big.Int // the powers that were worked out, by their logarithms
}

// newGroup takes g from the package's constant 1/g, and checks its order.
func (r *run) newGroup() *group {
	r.Require(r.isPrime(), "the modulus is not a prime")
	minusOne := new(big.Int).Sub(r.M, one)
	twos := int(minusOne.TrailingZeroBits())
	g := minusOne
	if twos > 1 {
		g = r.Mod(r.One(), r.unitInverse(r.constant(r.Global("sqrtGeneratorInverse"))))
	}
	found := &group{twos, new(big.Int).Rsh(r.M, uint(twos)), g, map[string]*big.Int{}, map[string]*big.Int{}}
	for j := range twos {
		found.hints[r.unitInverse(g).String()], found.hints[g.String()] = new(big.Int).Neg(kernel.Pow2(j)), kernel.Pow2(j)
		if j < twos-1 {
			g = r.Mod(g, g)
		}
	}
	r.Require(g.Cmp(minusOne) == 0, "g does not have the order 2^%d", twos)
	return found
}

func (r *run) unitInverse(v *big.Int) *big.Int {
	inverse := r.Inverse(v)
	r.Require(inverse != nil, "a constant of the square root is 0")
	return inverse
}

// logarithms is what one case knows of the powers of g. Its first bases are inputs, which
// are units. The others are powers of g.
type logarithms struct {
	*run
	*group

	// If counts is set, then x is the product of the inputs to those powers, and x^q = g^e.
	inputs int
	counts []int64
	e      kernel.Form

	logs map[int]kernel.Form // of the other bases
}

// abstract is the operation of a base that no limbs hold.
const abstract Kind = "abstract"

// A reducedPower is factor·g^log times powers of the inputs, with x^q taken out as
// often as it goes. log has no constant term, and its factors are from 1 to 2^n − 1.
type reducedPower struct {
	power
	log kernel.Form
}

// reduce fails if p has any other base. So its result is 0 only if the factor is, and
// whatever is said of an element's value must be said of that result.
func (l *logarithms) reduce(p power) reducedPower {
	exponents := slices.Repeat([]*big.Int{new(big.Int)}, l.inputs)
	var logs []kernel.Form
	for i, e := range p.exponents {
		if log, ok := l.logs[i]; i < l.inputs {
			exponents[i] = e
		} else if e.Sign() != 0 {
			l.Require(ok, "an element is not shown to be a power of the inputs")
			logs = append(logs, log.Times(e))
		}
	}
	if l.counts != nil {
		times := new(big.Int).Div(exponents[0], new(big.Int).Mul(l.q, big.NewInt(l.counts[0])))
		logs = append(logs, l.e.Times(times))
		for i, count := range l.counts {
			taken := new(big.Int).Mul(times, l.q)
			exponents[i] = taken.Sub(exponents[i], taken.Mul(taken, big.NewInt(count)))
		}
	}
	reduced, mask := reducedPower{power: power{p.factor, exponents}}, kernel.Unsigned(l.twos).Hi
	for _, t := range kernel.Sum(logs...) {
		if k := new(big.Int).And(t.Factor, mask); t.Node == kernel.One {
			reduced.factor = l.timesG(reduced.factor, k)
		} else if k.Sign() != 0 {
			reduced.log = append(reduced.log, kernel.Term{Node: t.Node, Factor: k})
		}
	}
	return reduced
}

// timesG returns c·g^k.
func (l *logarithms) timesG(c, k *big.Int) *big.Int {
	key := k.String()
	if l.raised[key] == nil {
		l.raised[key] = new(big.Int).Exp(l.g, k, l.M)
	}
	return l.Mod(c, l.raised[key])
}

// maxDigitBits is the most unknown bits whose values are taken one by one.
const maxDigitBits = 4

// tabulate returns the value of a form for each way to set its unknowns, which must be a few
// bits. Bit j of the index is unknown j.
func (l *logarithms) tabulate(f kernel.Form) (bits []kernel.Form, values []*big.Int) {
	values = []*big.Int{new(big.Int)}
	for _, t := range f {
		if t.Node == kernel.One {
			values[0] = t.Factor // it comes first
			continue
		}
		l.Require(len(bits) < maxDigitBits && l.Facts(t.Node).In(kernel.Between(0, 1)), "a digit is not shown to depend on a few bits of the logarithm")
		bits = append(bits, t.Node.Form())
		for _, v := range values {
			values = append(values, new(big.Int).Add(v, t.Factor))
		}
	}
	return bits, values
}

// same reports whether two powers are equal. It fails unless it can tell.
func (l *logarithms) same(a, b power) bool {
	p, q := l.reduce(a), l.reduce(b)
	if p.factor.Sign() == 0 || q.factor.Sign() == 0 {
		return p.factor.Sign() == q.factor.Sign()
	}
	difference := p.log.Minus(q.log)
	l.Require(len(difference) <= 2 && (power{one, p.exponents}).equal(power{one, q.exponents}), "two elements are not shown to be equal, or to differ")
	return l.timesG(p.factor, l.Decide(difference)).Cmp(q.factor) == 0
}

// entry returns the power that is the constant at an index. Each bit of the index must
// multiply it by a fixed power of g.
func (l *logarithms) entry(index kernel.Form, constant func(i *big.Int) *big.Int) power {
	bits, indices := l.tabulate(index)
	first := constant(indices[0])
	if len(bits) == 0 {
		return power{factor: first}
	}
	const claim = "a table is not shown to hold the powers of g"
	var log kernel.Form
	wanted, inverse := []*big.Int{first}, l.unitInverse(first)
	for j, bit := range bits {
		k := l.hints[l.Mod(constant(indices[1<<j]), inverse).String()]
		if k == nil {
			k = new(big.Int)
		}
		log = log.Plus(bit.Times(k))
		for _, v := range wanted {
			wanted = append(wanted, l.timesG(v, k))
		}
	}
	for i, index := range indices {
		l.Require(constant(index).Cmp(wanted[i]) == 0, claim)
	}
	p := l.addBase(base{operation: abstract, unit: true})
	l.logs[len(l.bases)-1], p.factor = log, first
	return p
}

// digit returns what a function makes of a constant power of g. It must be linear in the
// bits of the logarithm.
func (l *logarithms) digit(p power, function func(constant *big.Int) *big.Int) kernel.Form {
	h := l.reduce(p)
	l.Require(!slices.ContainsFunc(h.exponents, func(e *big.Int) bool { return e.Sign() != 0 }), "an element is not shown to be a power of g")
	bits, logs := l.tabulate(h.log)
	var digits []*big.Int
	for _, log := range logs {
		digits = append(digits, function(l.timesG(h.factor, log)))
	}
	digit, wanted := kernel.Const(digits[0]), digits[:1:1]
	for j, bit := range bits {
		step := new(big.Int).Sub(digits[1<<j], digits[0])
		digit = digit.Plus(bit.Times(step))
		for _, v := range wanted {
			wanted = append(wanted, new(big.Int).Add(v, step))
		}
	}
	l.Require(slices.EqualFunc(digits, wanted, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }), "a digit is not shown to be one of the logarithm")
	return digit
}
