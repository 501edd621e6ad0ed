package words

import "github.com/invgen/invgen/internal/prove/kernel"

// A carry or a borrow is a form that is 0 or 1.

// Add returns a + b + carry.
func (u Unit) Add(a, b *Word, carry kernel.Form) *Word {
	return Of(kernel.Sum(u.Form(a), u.Form(b), carry), a.Bits)
}

// Sub returns a − b − borrow.
func (u Unit) Sub(a, b *Word, borrow kernel.Form) *Word {
	return Of(u.Form(a).Minus(u.Form(b)).Minus(borrow), a.Bits)
}

// Neg returns −a.
func (u Unit) Neg(a *Word) *Word { return Of(u.Form(a).Neg(), a.Bits) }

// Not returns a with its bits flipped.
func (u Unit) Not(a *Word) *Word { return u.Sub(Int(-1, a.Bits), a, nil) }

// AddCarry is Add, and returns its carry too.
func (u Unit) AddCarry(a, b *Word, carry kernel.Form) (*Word, kernel.Form) {
	return u.carry(kernel.Sum(u.Unsigned(a), u.Unsigned(b), carry), a.Bits)
}

// SubBorrow is Sub, and returns its borrow too.
func (u Unit) SubBorrow(a, b *Word, borrow kernel.Form) (*Word, kernel.Form) {
	difference, carry := u.carry(u.Unsigned(a).Minus(u.Unsigned(b)).Minus(borrow), a.Bits)
	return difference, carry.Neg()
}

func (u Unit) carry(sum kernel.Form, bits int) (*Word, kernel.Form) {
	// The borrow of one carry less another is no linear function of them.
	if r := u.Interval(sum); r.AtMost(few) && !r.AtMost(2) && r.Lo.Sign() < 0 && r.Hi.Sign() >= 0 {
		u.Decide(sum)
	}
	q, r := u.Divide(sum, bits, kernel.ByRanges)
	return Of(r, bits), q
}

// Mul returns the low word of a·b.
func (u Unit) Mul(a, b *Word) *Word {
	factor := func(w *Word) kernel.Form {
		if f := u.Form(w); w.Constant() == nil && u.Interval(f).In(kernel.Signed(w.Bits)) {
			return f
		}
		if v := w.form.Constant(); v != nil && v.Sign() < 0 {
			return w.form
		}
		return u.Unsigned(w)
	}
	return Of(u.wordProduct(factor(a), factor(b), a.Bits), a.Bits)
}

// MulWide returns both words of a·b.
func (u Unit) MulWide(a, b *Word, signed bool) (hi, lo *Word) {
	q, r := u.Divide(u.wordProduct(u.Value(a, signed), u.Value(b, signed), 2*a.Bits), a.Bits, kernel.ByRanges)
	return Of(q, a.Bits), Of(r, a.Bits)
}

// wordProduct is Product. If that fits in so many unsigned bits, and its terms would
// hide the fact, it gets a node of its own.
func (u Unit) wordProduct(f, g kernel.Form, bits int) kernel.Form {
	product := u.Product(f, g)
	if tight := u.Interval(f).Times(u.Interval(g)); tight.In(kernel.Unsigned(bits)) && !u.Interval(product).In(tight) {
		return u.Assume(product, tight)
	}
	return product
}

// Product returns f·g.
func (u Unit) Product(f, g kernel.Form) kernel.Form { return u.Context.Mul(f, g) }

// Shl returns a shifted left by k.
func (u Unit) Shl(a *Word, k int) *Word { return Of(u.Form(a).Shl(min(k, a.Bits)), a.Bits) }

// Shr returns a shifted right by k, with copies of its sign or with zeros.
func (u Unit) Shr(a *Word, k int, signed bool) *Word {
	if k == 0 {
		return a
	}
	if a.is(xor) && k == a.Bits-1 && signed {
		return Of(u.xorBit(a, u.Negative).Neg(), a.Bits)
	}
	q, _ := u.Divide(u.Value(a, signed), min(k, a.Bits), kernel.ByRanges)
	return Of(q, a.Bits)
}

// Negative returns the top bit of a.
func (u Unit) Negative(a *Word) kernel.Form { return u.Signed(u.Shr(a, a.Bits-1, true)).Neg() }

// Field returns the bits of a from lo up to but not including hi, as a number.
func (u Unit) Field(a *Word, lo, hi int) kernel.Form {
	if a.is(xor) && hi == lo+1 {
		return u.xorBit(a, func(part *Word) kernel.Form { return u.Field(part, lo, hi) })
	}
	var low kernel.Form
	if hi == a.Bits {
		low = u.Unsigned(a)
	} else {
		_, low = u.wrap(u.Form(a), hi)
	}
	q, _ := u.Divide(low, lo, kernel.ByRanges)
	return q
}

// Less returns 1 if a < b, and otherwise 0.
func (u Unit) Less(a, b *Word, signed bool) kernel.Form {
	q, _ := u.Divide(u.Value(a, signed).Minus(u.Value(b, signed)), a.Bits, kernel.ByRanges)
	return q.Neg()
}

// IsZero returns 1 if a is 0, and otherwise 0.
func (u Unit) IsZero(a *Word) kernel.Form { return u.Less(a, Int(1, a.Bits), false) }

// Holds returns whether a form that is 0 or 1 is 1, in a case for each answer.
func (u Unit) Holds(bit kernel.Form) bool { return u.Decide(bit).Sign() != 0 }
