package arith

import (
	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/word"
)

// masks returns the helpers that compare and choose without a branch. A mask is
// a word that is all ones or 0.
func (w *Writer) masks() []jen.Code {
	return []jen.Code{w.keepIf(), w.pick(), w.choose(), w.swapIf(), w.lookUp(), w.zeroMask(), w.equalMask()}
}

var mask = word.Var("mask")

func (w *Writer) pick() jen.Code {
	const doc = "pick sets z = x if mask is all ones, and z = y if mask is 0, for any limbs."
	return w.Func(doc, method("pick", "mask "+w.Word()+", x, y *Element", ""), w.pickLimbs)
}

func (w *Writer) pickLimbs(b *word.Block) {
	w.each(b, func(b *word.Block, i word.Expr) { b.Set(z.At(i), word.Select(mask, x.At(i), y.At(i))) })
}

// choose and swapIf make their own masks. That leaves Select and Swap so small that they
// are inlined even through a library's wrapper.
var choiceMask = word.Call("choiceMask", word.Var("choice"))

func (w *Writer) choose() jen.Code {
	const doc = "choose sets z = x if choice is 1, and otherwise z = y."
	return w.Func(doc, method("choose", "x, y *Element, choice int", ""), func(b *word.Block) {
		b.Set(mask, choiceMask)
		if w.W == 32 || w.ring.Limbs <= 2 { // two limbs are better inlined
			w.pickLimbs(b)
			return
		}
		b.If(word.Var("bits").Dot("UintSize").Lt(word.Int(64)), func(b *word.Block) {
			b.Comment("An int is too narrow to select with.")
			b.Do(z.Method("pick", mask, x, y))
			b.Return()
		})
		toInt := func(v word.Expr) word.Expr { return word.Call("int", v) }
		first := b.Let("first", toInt(mask.And(one)))
		w.each(b, func(b *word.Block, i word.Expr) {
			b.Set(z.At(i), word.Call(w.Word(), word.Var("subtle").Method("ConstantTimeSelect", first, toInt(x.At(i)), toInt(y.At(i)))))
		})
	})
}

func (w *Writer) swapIf() jen.Code {
	return w.Func("swapIf exchanges z and x if choice is 1.", method("swapIf", "x *Element, choice int", ""), func(b *word.Block) {
		b.Set(mask, choiceMask)
		w.each(b, func(b *word.Block, i word.Expr) {
			differ := b.Let("differ", z.At(i).Xor(x.At(i)).And(mask))
			b.SetAll([]word.Expr{z.At(i), x.At(i)}, z.At(i).Xor(differ), x.At(i).Xor(differ))
		})
	})
}

func (w *Writer) lookUp() jen.Code {
	const doc = "lookUp sets z = table[index], for index < len(table) ≤ 256. It reads every entry, so\nthat the index does not show."
	return w.Func(doc, method("lookUp", "table []Element, index byte", ""), func(b *word.Block) {
		table, entry, n := word.Var("table"), word.Var("entry"), w.ring.Limbs
		sum := word.Vars("t", n)
		if w.Unroll {
			b.Declare(w.Word(), sum...)
		} else {
			b.Set(z.Deref(), word.Literal("Element"))
		}
		b.Count(word.Zero, word.Call("len", table), func(b *word.Block, i word.Expr) {
			differ := word.Call(w.Word(), word.Call("byte", i).Xor(word.Var("index")))
			b.SetAll([]word.Expr{entry, mask}, table.At(i).Addr(), differ.Sub(one).Shr(w.W-1).Neg())
			if !w.Unroll {
				w.each(b, func(b *word.Block, i word.Expr) { b.Set(z.At(i), z.At(i).Or(entry.At(i).And(mask))) })
				return
			}
			for k, limb := range entry.Limbs(n) {
				b.Set(sum[k], sum[k].Or(limb.And(mask)))
			}
		})
		if w.Unroll {
			b.Store(z.Limbs(n), sum)
		}
	})
}

func (w *Writer) keepIf() jen.Code {
	const doc = "keepIf clears any limbs z if mask is 0, and leaves them alone if it is all ones."
	return w.Func(doc, method("keepIf", "mask "+w.Word(), ""), func(b *word.Block) {
		w.each(b, func(b *word.Block, i word.Expr) { b.Set(z.At(i), z.At(i).And(mask)) })
	})
}

// allZero returns a mask that says whether every limb(i) is 0.
func (w *Writer) allZero(b *word.Block, limb func(i word.Expr) word.Expr) {
	all := b.Let("all", limb(word.Int(0)))
	b.Each(1, w.ring.Limbs, func(b *word.Block, i word.Expr) { b.Set(all, all.Or(limb(i))) })
	b.Return(w.ZeroMask(all))
}

func (w *Writer) zeroMask() jen.Code {
	const doc = "zeroMask returns all ones if z is 0, and otherwise 0."
	return w.Func(doc, method("zeroMask", "", w.Word()), func(b *word.Block) { w.allZero(b, z.At) })
}

func (w *Writer) equalMask() jen.Code {
	const doc = "equalMask returns all ones if z and x have the same limbs, and otherwise 0."
	return w.Func(doc, method("equalMask", "x *Element", w.Word()), func(b *word.Block) {
		w.allZero(b, func(i word.Expr) word.Expr { return z.At(i).Xor(x.At(i)) })
	})
}
