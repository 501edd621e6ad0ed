// Package words gives machine words and their operations in the kernel's terms. The
// readers of assembly and of Go both build on it.
package words

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// A Word is a number modulo 2^Bits. Its form may lie outside the range of a word, since
// sums and products are wrapped only when something looks at their high bits.
type Word struct {
	Bits int
	form kernel.Form

	// If parts is set, then the word is their OR, XOR or AND, and has no form yet.
	parts []*Word
	op    bitwise

	// If xored is set, then the word is the XOR of those two, though it has a form.
	xored []*Word
}

type bitwise int

const (
	or bitwise = iota
	xor
	and
)

func (w *Word) is(op bitwise) bool { return w.parts != nil && w.op == op }

// Of returns f modulo 2^bits.
func Of(f kernel.Form, bits int) *Word {
	if v := f.Constant(); v != nil && v.BitLen() > bits {
		f = kernel.Const(new(big.Int).Mod(v, kernel.Pow2(bits)))
	}
	return &Word{Bits: bits, form: f}
}

// Const returns v modulo 2^bits.
func Const(v *big.Int, bits int) *Word { return Of(kernel.Const(v), bits) }

// Int is Const for a small number.
func Int(v, bits int) *Word { return Of(kernel.Int(v), bits) }

// Constant returns the word's unsigned value, or nil if it has an unknown.
func (w *Word) Constant() *big.Int {
	v := w.form.Constant()
	if v == nil || w.parts != nil {
		return nil
	}
	if v.Sign() < 0 || v.BitLen() > w.Bits {
		return new(big.Int).Mod(v, kernel.Pow2(w.Bits))
	}
	return v
}

// A Unit computes with words, in one case of a proof.
type Unit struct{ *kernel.Context }

// few is the most values that a number may have for the prover to take them one by one.
const few = 4

// Any returns a word about which nothing is known.
func (u Unit) Any(bits int) *Word { return Of(u.Unknown(kernel.Unsigned(bits)), bits) }

// Deferred is [Unit.Any], but takes no node until something looks at it. It is an AND whose
// parts are not given.
func Deferred(bits int) *Word { return &Word{Bits: bits, parts: []*Word{}, op: and} }

// Form returns a form that is w modulo 2^Bits.
func (u Unit) Form(w *Word) kernel.Form {
	if w.parts != nil {
		w.form = u.combine(w)
		w.parts = nil
	}
	return w.form
}

// wrap divides f by 2^bits, where the quotient will be dropped. Code drops a small one
// because it is known, so only that is worth the effort.
func (u Unit) wrap(f kernel.Form, bits int) (q, r kernel.Form) {
	effort := kernel.BySubstitution
	if r := u.Interval(f); new(big.Int).Sub(r.Hi, r.Lo).BitLen() > bits+3 {
		effort = kernel.ByRanges
	}
	return u.Divide(f, bits, effort)
}

// Unsigned returns the value of w, from 0 to 2^Bits − 1.
func (u Unit) Unsigned(w *Word) kernel.Form {
	if v := w.Constant(); v != nil {
		return kernel.Const(v)
	}
	_, r := u.wrap(u.Form(w), w.Bits)
	return r
}

// Signed returns the value of w in two's complement.
func (u Unit) Signed(w *Word) kernel.Form {
	f, half := u.Form(w), kernel.Const(kernel.Pow2(w.Bits-1))
	r := u.Interval(f)
	if r.In(kernel.Signed(w.Bits)) {
		return f
	}
	if !r.In(kernel.Unsigned(w.Bits)) && r.In(kernel.Signed(w.Bits+3)) {
		if q, r := u.wrap(f.Plus(half), w.Bits); q.Constant() != nil {
			return r.Minus(half)
		}
	}
	sign, rest := u.Divide(u.Unsigned(w), w.Bits-1, kernel.ByRanges)
	return rest.Minus(sign.Shl(w.Bits - 1))
}

// Value is Signed or Unsigned.
func (u Unit) Value(w *Word, signed bool) kernel.Form {
	if signed {
		return u.Signed(w)
	}
	return u.Unsigned(w)
}

// Resize returns w with another width. A wider word repeats the sign, or adds zeros.
func (u Unit) Resize(w *Word, bits int, signed bool) *Word {
	switch {
	case bits == w.Bits:
		return w
	case bits < w.Bits && w.parts != nil:
		return w.eachPart(bits, func(part *Word) *Word { return u.Resize(part, bits, signed) })
	case bits < w.Bits:
		return Of(w.form, bits)
	}
	return Of(u.Value(w, signed), bits)
}

// Is reports whether w is shown to be f modulo 2^Bits.
func (u Unit) Is(w *Word, f kernel.Form) bool {
	_, ok := u.Exact(u.Form(w).Minus(f), w.Bits)
	return ok
}

// Decided returns w, as a constant if it has few values.
func (u Unit) Decided(w *Word) *Word {
	if w.parts != nil {
		return w
	}
	if len(w.form) == 0 || u.Interval(w.form).AtMost(few) {
		return Const(u.Decide(w.form), w.Bits)
	}
	return w
}
