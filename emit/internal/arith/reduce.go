package arith

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// montgomery returns t/R mod m, below 2m, with a carry word if that needs one.
func (w *Writer) montgomery(b *word.Block, k plan.Multiplier, t word.Num) word.Num {
	n := w.ring.Limbs
	vars, low := append(word.Vars("t", n), word.Vars("r", n)...), t[:n]

	b.Comment("Divide the low half by R, a limb at a time, each time adding the multiple\nof m that clears the lowest. It ends at most m.")
	if _, shifted := w.ring.MontgomeryRow(); shifted {
		b.Comment("As m ≡ −1 modulo 2^%d, a step drops that limb, and adds it times (m+1)/2^%[1]d.", w.W)
	}
	for i := range n {
		if i > 0 {
			b.Gap()
		}
		low = montgomeryStep(b, w.ring, vars[i:i+n+1], low)
	}

	b.Comment("Add the high half.")
	width := n
	if k.CarryWord {
		width++
	}
	sum, _ := b.Add(word.Vars("s", width), low, t[n:])
	return sum
}

// montgomeryStep returns t/2^W modulo the modulus of r, in all but the first of
// vars, which has one word more than t.
func montgomeryStep(b *word.Block, r *plan.Ring, vars, t word.Num) word.Num {
	row, shifted := r.MontgomeryRow()
	q := b.Keep(word.Var("q"), t[0].Mul(word.Const(r.NegInv())))
	if shifted {
		return b.MulAdd(vars[1:], t[1:], q, word.Consts(row))
	}
	return b.MulAdd(vars, t, q, word.Consts(row))[1:]
}

// fold returns t mod m, below 2m, for m = 2^Bits − c.
func (w *Writer) fold(b *word.Block, k plan.Multiplier, t word.Num) word.Num {
	r := w.ring
	n, spare, c := r.Limbs, r.SpareBits(), word.Const(r.FoldC().Uint64())
	vars := word.Vars("r", n+1)

	b.Comment("R ≡ %v, so add that many times the high half to the low half.", r.FoldFactor())
	sum := b.MulAdd(vars, t[:n], word.Const(r.FoldFactor().Uint64()), t[n:])

	b.Comment("2^%d ≡ %v, so fold the bits from there up likewise.", r.Bits, r.FoldC())
	excess := sum[n]
	if spare > 0 {
		excess = b.Let("excess", sum[n].Shl(spare).Or(sum[n-1].Shr(w.W-spare)))
		sum[n-1] = b.Set(vars[n-1], sum[n-1].And(word.Const(plan.Mask(w.W-spare))))
	}
	folded := word.Num{excess.Mul(c)}
	if !k.NarrowFold {
		hi, lo := b.MulWide(word.Var("h0"), word.Var("l0"), excess, c)
		folded = word.Num{lo, hi}
	}
	sum, wrapped := b.Add(vars[:n], sum[:n], folded)
	if spare == 0 {
		b.Comment("A sum that wrapped is now small, and takes its carry in two limbs.")
		low, _ := b.Add(vars[:2], sum, word.Num{b.Let("wrapped", w.Masked(wrapped.Neg(), c))})
		sum = slices.Concat(low, sum[2:])
	}
	return sum
}

// barrett returns t mod m, below 2m, in one word more than m has.
func (w *Writer) barrett(b *word.Block, t word.Num) word.Num {
	n := w.ring.Limbs
	reciprocal := word.Consts(plan.Split(w.ring.Reciprocal(), w.W, n+1))

	b.Comment("Estimate t/m from the top limbs of t and ⌊R²/m⌋. The estimate is at most 2\ntoo small.")
	q := b.Product(word.Vars("q", 2*n+2), t[n-1:], reciprocal)[n+1:]

	b.Comment("Subtract that multiple of m. Only the low limbs can be left.")
	multiple := b.Product(word.Vars("p", n+1), q, word.Consts(w.m.Words))
	vars := word.Vars("r", n+1)
	rest, _ := b.Sub(vars, t, multiple)

	b.Comment("The remainder is below 3m. Subtract m unless that borrows.")
	b.Store(vars, w.subtractOnce(b, rest))
	return vars
}
