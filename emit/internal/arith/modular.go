package arith

import (
	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/word"
)

// Sums, differences and halves modulo m keep their limbs in variables where they are
// written out, and are otherwise built from the helpers that loop.

// sumLimbs returns how many words a number below 2m takes.
func (w *Writer) sumLimbs() int { return w.ring.Bits/w.W + 1 }

func (w *Writer) addMod() jen.Code {
	return w.Func("addMod sets z = x + y mod m. It takes x < m and y < m, and gives z < m.", method("addMod", "x, y *Element", ""), func(b *word.Block) {
		if !w.Unroll {
			over := b.Let("over", z.Method("addLimbs", x, y))
			under := b.Let("under", z.Method("subLimbs", z, word.Var(w.m.Name).Addr()))
			b.Do(z.Method("addModulusIf", over.Sub(under)))
			return
		}
		n := w.ring.Limbs
		sum, _ := b.Add(word.Vars("s", w.sumLimbs()), x.Limbs(n), y.Limbs(n))
		b.Comment("Subtract m, and add it back if that borrowed.")
		b.Store(z.Limbs(n), w.subtractAndRestore(b, sum))
	})
}

func (w *Writer) subMod() jen.Code {
	return w.Func("subMod sets z = x − y mod m. It takes x < m and y < m, and gives z < m.", method("subMod", "x, y *Element", ""), func(b *word.Block) {
		if !w.Unroll {
			b.Do(z.Method("addModulusIf", z.Method("subLimbs", x, y).Neg()))
			return
		}
		n := w.ring.Limbs
		difference, borrow := b.Sub(word.Vars("d", n), x.Limbs(n), y.Limbs(n))
		b.Comment("Add m if that borrowed.")
		b.Store(z.Limbs(n), w.addMasked(b, difference, borrow.Neg(), w.m.Words))
	})
}

func (w *Writer) halveMod() jen.Code {
	return w.Func("halveMod sets z = x/2 mod m. It takes x < m, and gives z < m.", method("halveMod", "x *Element", ""), func(b *word.Block) {
		odd := x.At(word.Zero).And(one).Neg()
		if !w.Unroll {
			addend := b.Let("addend", word.Var(w.m.Name))
			b.Do(addend.Method("keepIf", odd))
			b.Do(z.Method("shiftRight", one, z.Method("addLimbs", x, addend.Addr())))
			return
		}
		half, limbs := word.Vars("d", w.ring.Limbs), x.Limbs(w.ring.Limbs)
		for i := range half {
			b.Set(half[i], w.wordAt(limbs, i*w.W+1))
		}
		b.Comment("If that dropped a 1, add (m+1)/2, which is half of 1.")
		b.Store(z.Limbs(len(half)), w.addMasked(b, half, odd, w.ring.Words(w.ring.Half())))
	})
}

// subtractAndRestore returns t mod m, for t < 2m. It takes fewer instructions than
// subtractOnce, the more so if limbs of m are all ones, but its top limb comes later.
func (w *Writer) subtractAndRestore(b *word.Block, t word.Num) word.Num {
	difference, borrow := b.Sub(word.Vars("d", len(t)), t, word.Consts(w.m.Words))
	return w.addMasked(b, difference[:w.ring.Limbs], borrow.Neg(), w.m.Words)
}

// addMasked adds a constant to the variables in t, if a mask is all ones.
func (w *Writer) addMasked(b *word.Block, t word.Num, when word.Expr, constant []uint64) word.Num {
	b.Set(mask, when)
	masked := word.Consts(constant)
	// Masking between the additions would break their chain of carries.
	for i, limb := range word.Vars("m", len(t)) {
		masked[i] = b.Keep(limb, w.Masked(mask, masked[i]))
	}
	sum, _ := b.Add(t, t, masked)
	return sum
}

func (w *Writer) addModulusIf() jen.Code {
	const doc = "addModulusIf adds m to any limbs z, modulo R, if mask is all ones; mask is otherwise 0."
	return w.Func(doc, method("addModulusIf", "mask "+w.Word(), ""), func(b *word.Block) {
		w.ripple(b, "Add", z.At, z.At, func(i word.Expr) word.Expr { return w.Masked(mask, w.m.At(i)) })
	})
}
