package words

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// The kernel has no bits, so bitwise operations work in three ways:
//
//   - A word with few values, as a mask has, becomes a constant: the proof takes a case for each.
//   - AND with a constant keeps some fields of a word, and a field is a division.
//   - An operation on two unknown words is put off, and the result just lists its parts. The
//     select y ^ (x^y)&mask then gives back x or y itself. One bit of an XOR is a sum modulo 2.
//     See [Unit.combine] and [Unit.SameBits] for the rest.
//
// Which words become constants is a matter of what can be proved, and never of what is
// true, since [Unit.Decided] gives a word that is equal to its argument in the present case.

// And returns a AND b.
func (u Unit) And(a, b *Word) *Word {
	if a == b || u.keepsAll(b, a) {
		return a
	}
	if a, b = u.masks(a, b); a.Constant() != nil {
		a, b = b, a
	}
	mask := b.Constant()
	switch {
	case mask == nil:
		return &Word{Bits: a.Bits, parts: []*Word{a, b}, op: and}
	case a.Constant() != nil:
		return Const(new(big.Int).And(a.Constant(), mask), a.Bits)
	case mask.Sign() == 0:
		return b
	case allOnes(b):
		if a.parts == nil && !u.Interval(a.form).In(kernel.Unsigned(a.Bits-1)) {
			u.Decided(a) // a may be the real mask, and b a limb of m; later code needs its cases
		}
		return a
	case a.is(xor) && mask.BitLen() == 1:
		return Of(u.Field(a, 0, 1), a.Bits)
	case a.parts != nil:
		return a.eachPart(a.Bits, func(part *Word) *Word { return u.And(part, b) })
	}
	return Of(u.fields(a, mask), a.Bits)
}

// fields returns the sum of the fields of a that lie under each run of ones in a mask.
func (u Unit) fields(a *Word, mask *big.Int) kernel.Form {
	var fields []kernel.Form
	for lo := 0; lo < a.Bits; lo++ {
		hi := lo
		for mask.Bit(hi) == 1 {
			hi++
		}
		if hi > lo {
			fields, lo = append(fields, u.Field(a, lo, hi).Shl(lo)), hi
		}
	}
	return kernel.Sum(fields...)
}

// keepsAll reports whether a mask is 2^k − 1, with k between 0 and the width, and w is
// below 2^k. Then w AND the mask is w, even if w has so few values that it would be split.
func (u Unit) keepsAll(mask, w *Word) bool {
	v := mask.Constant()
	if v == nil || isMask(mask) || w.parts != nil {
		return false
	}
	field := kernel.Unsigned(v.BitLen())
	return field.Hi.Cmp(v) == 0 && u.Interval(w.form).In(field)
}

// masks makes constants of the operands that have few values, until one is 0 or all ones.
// It starts with those that may be negative, since a mask is most often 0 or −1. It leaves
// the other operand alone if it can, since a constant does not show where it came from.
func (u Unit) masks(a, b *Word) (*Word, *Word) {
	if u.mayBeNegative(a) {
		a = u.Decided(a)
	}
	if u.mayBeNegative(b) {
		b = u.Decided(b)
	}
	if !isMask(a) && !isMask(b) {
		b = u.Decided(b)
	}
	if !isMask(a) && !isMask(b) {
		a = u.Decided(a)
	}
	return a, b
}

func (u Unit) mayBeNegative(w *Word) bool { return w.parts == nil && u.Interval(w.form).Lo.Sign() < 0 }

func isMask(w *Word) bool { return isZero(w) || allOnes(w) }

func allOnes(w *Word) bool {
	v := w.Constant()
	return v != nil && v.Cmp(kernel.Unsigned(w.Bits).Hi) == 0
}

func isZero(w *Word) bool {
	v := w.Constant()
	return v != nil && v.Sign() == 0
}

// Or returns a OR b, which is their sum if they have no bit in common.
func (u Unit) Or(a, b *Word) *Word {
	switch {
	case isZero(b):
		return a
	case u.below(b, a):
		return u.Add(b, a, nil)
	case isZero(a):
		return b
	case u.below(a, b):
		return u.Add(a, b, nil)
	}
	if b.Constant() != nil {
		a = u.Decided(a)
	} else if a.Constant() != nil {
		b = u.Decided(b)
	}
	if x, y := a.Constant(), b.Constant(); x != nil && y != nil {
		return Const(new(big.Int).Or(x, y), a.Bits)
	}
	return &Word{Bits: a.Bits, parts: slices.Concat(a.orParts(), b.orParts()), op: or}
}

// below reports whether all the bits that a may have are below those that b may have.
func (u Unit) below(a, b *Word) bool {
	return a.parts == nil && b.parts == nil && u.Interval(a.form).In(kernel.Unsigned(b.form.Twos(b.Bits)))
}

func (w *Word) orParts() []*Word {
	if w.is(or) {
		return w.parts
	}
	return []*Word{w}
}

// Xor returns a XOR b.
func (u Unit) Xor(a, b *Word) *Word {
	if a == b {
		return Int(0, a.Bits)
	}
	a, b = u.masks(a, b)
	if x, y := a.Constant(), b.Constant(); x != nil && y != nil {
		return Const(new(big.Int).Xor(x, y), a.Bits)
	}
	if w := u.simpleXor(b, a); w != nil {
		return w
	}
	if w := u.simpleXor(a, b); w != nil {
		return w
	}
	return &Word{Bits: a.Bits, parts: []*Word{a, b}, op: xor}
}

// simpleXor returns a XOR b if a is 0, 1, all ones, or the XOR of b and another word, or if
// a is 2 and the low bits of b are known.
func (u Unit) simpleXor(a, b *Word) *Word {
	pair := a.xored
	if a.is(xor) {
		pair = a.parts
	}
	if i := slices.IndexFunc(pair, b.same); i >= 0 {
		return pair[1-i]
	}
	result := func(f kernel.Form) *Word { return &Word{Bits: b.Bits, form: Of(f, b.Bits).form, xored: []*Word{a, b}} }
	switch v := a.Constant(); {
	case isZero(a):
		return b
	case allOnes(a):
		return result(u.Not(b).form)
	case v == nil || b.parts != nil:
	case v.Cmp(big.NewInt(1)) == 0: // it flips the low bit
		return result(b.form.Plus(kernel.Int(1)).Minus(u.Field(b, 0, 1).Shl(1)))
	case v.Cmp(big.NewInt(2)) == 0:
		for low := range 4 {
			if high := b.form.Minus(kernel.Int(low)); high.Twos(2) == 2 {
				return result(high.Plus(kernel.Int(low ^ 2)))
			}
		}
	}
	return nil
}

func (w *Word) same(v *Word) bool {
	return w == v || w.parts == nil && v.parts == nil && w.form.Same(v.form)
}

// eachPart applies an operation that works bit by bit, and keeps zeros, to w's parts.
func (w *Word) eachPart(bits int, op func(*Word) *Word) *Word {
	changed := &Word{Bits: bits, parts: []*Word{}, op: w.op}
	for _, part := range w.parts {
		changed.parts = append(changed.parts, op(part))
	}
	return changed
}

// xorBit returns one bit of an XOR from that bit of each part, by the theorem bit_of_xor.
func (u Unit) xorBit(w *Word, bit func(part *Word) kernel.Form) kernel.Form {
	var sum kernel.Form
	for _, part := range w.parts {
		sum = sum.Plus(bit(part))
	}
	_, parity := u.Divide(sum, 1, kernel.ByRanges)
	return parity
}

// combine gives a form to a word that has parts. An AND may be any word. An OR or XOR is an
// unknown that is no wider than they are (or_xor_keep_width). All that it adds for an OR is that
// it lies between the mean and the sum of the parts (or_bounds). An XOR is at least their
// difference (xor_bounds). That is enough to test either for 0.
func (u Unit) combine(w *Word) kernel.Form {
	if w.is(and) {
		return u.Unknown(kernel.Unsigned(w.Bits))
	}
	var parts []kernel.Form
	constant := new(big.Int)
	for _, part := range w.parts {
		// Take a case for each sign of a part such as −x, so that its value is linear in x.
		if r := u.Interval(u.Form(part)); r.Lo.Sign() < 0 && r.In(kernel.Signed(w.Bits+1)) {
			q, _ := u.Divide(part.form, w.Bits, kernel.BySubstitution)
			u.Decide(q)
		}
		value := u.Unsigned(part)
		if v := value.Constant(); v != nil && w.is(or) {
			constant.Or(constant, v)
		} else {
			parts = append(parts, value)
		}
	}
	if constant.Sign() != 0 {
		parts = append(parts, kernel.Const(constant))
	}
	if len(parts) < 2 {
		return kernel.Sum(parts...)
	}
	bits := 0
	for _, part := range parts {
		bits = max(bits, min(u.Interval(part).Hi.BitLen(), w.Bits))
	}
	result, sum := u.Unknown(kernel.Unsigned(bits)), kernel.Sum(parts...)
	if w.is(or) {
		count := big.NewInt(int64(len(parts)))
		u.Assume(sum.Minus(result), kernel.Unsigned(bits+count.BitLen()))
		u.Assume(result.Times(count).Minus(sum), kernel.Unsigned(bits+count.BitLen()))
	} else if len(parts) == 2 {
		u.Assume(result.Minus(parts[0]).Plus(parts[1]), kernel.Unsigned(bits+1))
		u.Assume(result.Plus(parts[0]).Minus(parts[1]), kernel.Unsigned(bits+1))
	}
	return result
}
