package assembly

import (
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// These are the operations on one lane. A truth is a word that is 0 or 1, and a comparison
// takes a case for each.

func ofOne(f func(u words.Unit, a *words.Word) *words.Word) operation {
	return func(u words.Unit, a ...*words.Word) *words.Word { return f(u, a[0]) }
}

func ofTwo(f func(u words.Unit, a, b *words.Word) *words.Word) operation {
	return func(u words.Unit, a ...*words.Word) *words.Word { return f(u, a[0], a[1]) }
}

// shift takes its count as a constant word.
func shift(f func(u words.Unit, a *words.Word, k int) *words.Word) operation {
	return ofTwo(func(u words.Unit, a, k *words.Word) *words.Word { return f(u, a, int(k.Constant().Int64())) })
}

// comparison gives yes or 0, in the width of its operands.
func comparison(yes int, holds func(u words.Unit, a, b *words.Word) bool) operation {
	return ofTwo(func(u words.Unit, a, b *words.Word) *words.Word {
		if holds(u, a, b) {
			return words.Int(yes, a.Bits)
		}
		return words.Int(0, a.Bits)
	})
}

func less(u words.Unit, a, b *words.Word) bool { return u.Holds(u.Less(a, b, false)) }

func signBit(w *words.Word) *words.Word { return words.Const(kernel.Pow2(w.Bits-1), w.Bits) }

func flipSign(u words.Unit, a *words.Word) *words.Word { return u.Add(a, signBit(a), nil) }

func disjoint(u words.Unit, a, b *words.Word) bool { return u.Holds(u.IsZero(u.And(a, b))) }

// DigitBits is the width of IFMA's multiplier.
const DigitBits = 52

// multiplyAdd adds to its first operand a half of the product of the others' low digits.
func multiplyAdd(high bool) operation {
	return func(u words.Unit, a ...*words.Word) *words.Word {
		_, x := u.Divide(u.Form(a[1]), DigitBits, kernel.ByRanges)
		_, y := u.Divide(u.Form(a[2]), DigitBits, kernel.ByRanges)
		hi, half := u.Divide(u.Product(x, y), DigitBits, kernel.ByRanges)
		if high {
			half = hi
		}
		return u.Add(a[0], words.Of(half, 64), nil)
	}
}

func multiply(signed bool) operation {
	return ofTwo(func(u words.Unit, a, b *words.Word) *words.Word {
		return words.Of(u.Product(u.Value(a, signed), u.Value(b, signed)), 64)
	})
}

// shiftRight shifts in zeros. Code rounds t up by shifting t + 2^k − 1, when it leaves out a
// term that is −t modulo 2^k. Dividing by way of −t lets the kernel see that.
func shiftRight(u words.Unit, a *words.Word, k int) *words.Word {
	value, ones := u.Unsigned(a), kernel.Const(kernel.Unsigned(k).Hi)
	if k == 0 || len(value) < 2 || !value[:1].Same(ones) {
		return u.Shr(a, k, false)
	}
	whole, rest := u.Divide(value.Minus(ones), k, kernel.ByRanges)
	down, _ := u.Divide(rest.Neg(), k, kernel.ByRanges)
	return words.Of(whole.Minus(down), a.Bits)
}

var (
	pair = ofTwo(func(u words.Unit, low, high *words.Word) *words.Word {
		return words.Of(u.Unsigned(low).Plus(u.Form(high).Shl(32)), 64)
	})
	halves = [2]operation{
		ofOne(func(u words.Unit, a *words.Word) *words.Word { return u.Resize(a, 32, false) }),
		ofOne(func(u words.Unit, a *words.Word) *words.Word { return words.Of(u.Field(a, 32, 64), 32) }),
	}

	// ifElse takes a truth, and a lane for 1 and for 0.
	ifElse operation = func(u words.Unit, a ...*words.Word) *words.Word {
		if u.Holds(u.Unsigned(a[0])) {
			return a[1]
		}
		return a[2]
	}

	laneAdd    = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word { return u.Add(a, b, nil) })
	laneSub    = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word { return u.Sub(a, b, nil) })
	laneAnd    = ofTwo(words.Unit.And)
	laneOr     = ofTwo(words.Unit.Or)
	laneAndNot = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word { return u.And(u.Not(a), b) })
	laneXor    = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word {
		if v := b.Constant(); v != nil && v.Cmp(signBit(b).Constant()) == 0 {
			return flipSign(u, a)
		}
		return u.Xor(a, b)
	})
	laneMax = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word {
		if less(u, b, a) {
			return a
		}
		return b
	})
	laneMin = ofTwo(func(u words.Unit, a, b *words.Word) *words.Word {
		if less(u, b, a) {
			return b
		}
		return a
	})

	signedProduct, unsignedProduct = multiply(true), multiply(false)
	addLowHalf, addHighHalf        = multiplyAdd(false), multiplyAdd(true)

	laneShl       = shift(words.Unit.Shl)
	laneShr       = shift(shiftRight)
	laneSar       = shift(func(u words.Unit, a *words.Word, k int) *words.Word { return u.Shr(a, k, true) })
	laneSarHalves = shift(func(u words.Unit, a *words.Word, k int) *words.Word {
		low := u.Form(u.Shr(u.Resize(a, 32, false), k, true))
		high := u.Form(u.Shr(words.Of(u.Field(a, 32, 64), 32), k, true))
		borrowed, _ := u.Divide(low, 32, kernel.ByRanges)
		return words.Of(low.Plus(high.Minus(borrowed).Shl(32)), 64)
	})

	isLess     = comparison(1, less)
	isDisjoint = comparison(1, disjoint)
	isShared   = comparison(1, func(u words.Unit, a, b *words.Word) bool { return !disjoint(u, a, b) })
	equalMask  = comparison(-1, func(u words.Unit, a, b *words.Word) bool { return !less(u, b, a) && !less(u, a, b) })
	aboveMask  = comparison(-1, func(u words.Unit, a, b *words.Word) bool { return less(u, flipSign(u, b), flipSign(u, a)) })
)
