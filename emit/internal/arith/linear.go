package arith

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/word"
)

// linear returns the helpers whose cost is linear in the number of limbs.
func (w *Writer) linear() []jen.Code {
	return append(w.carryChains(), w.addModulusIf(), w.addMod(), w.subMod(), w.halveMod(), w.shiftRight(), w.combine())
}

func (w *Writer) carryChains() []jen.Code {
	return []jen.Code{
		w.carryChain("addLimbs", "Add", "addLimbs sets z = x + y mod R and returns the carry, 0 or 1. It takes any limbs."),
		w.carryChain("subLimbs", "Sub", "subLimbs sets z = x − y mod R and returns the borrow, 0 or 1. It takes any limbs."),
	}
}

func (w *Writer) each(b *word.Block, body func(b *word.Block, i word.Expr)) {
	b.Each(0, w.ring.Limbs, body)
}

// ripple writes dst = op(left, right) across the limbs, with the carry in c.
func (w *Writer) ripple(b *word.Block, op string, dst, left, right func(word.Expr) word.Expr) {
	b.Declare(w.Word(), carry)
	w.each(b, func(b *word.Block, i word.Expr) {
		b.SetAll([]word.Expr{dst(i), carry}, b.Bits(op, left(i), right(i), carry))
	})
}

func (w *Writer) carryChain(name, op, doc string) jen.Code {
	return w.Func(doc, method(name, "x, y *Element", w.Word()), func(b *word.Block) {
		w.ripple(b, op, z.At, x.At, y.At)
		b.Return(carry)
	})
}

var count, one = word.Var("n"), word.Int(1)

// funnel returns the low word of the two-word number hi:lo shifted right by n.
func (w *Writer) funnel(hi, lo word.Expr) word.Expr {
	return lo.ShrBy(count).Or(hi.ShlBy(word.Int(w.W).Sub(count)))
}

func (w *Writer) shiftRight() jen.Code {
	doc := fmt.Sprintf("shiftRight shifts z right by n ≤ %d bits, taking bits in from the word above.", w.W)
	return w.Func(doc, method("shiftRight", "n uint, above "+w.Word(), ""), func(b *word.Block) {
		top := w.ring.Limbs - 1
		b.Each(0, top, func(b *word.Block, i word.Expr) { b.Set(z.At(i), w.funnel(z.At(i.Add(one)), z.At(i))) })
		b.Set(z.At(word.Int(top)), w.funnel(word.Var("above"), z.At(word.Int(top))))
	})
}

func (w *Writer) combine() jen.Code {
	const doc = `combine sets z = u·x + v·y mod R, or u·x − v·y if minus is all ones rather
than 0. It takes any words and limbs, and uses −y = ^y + 1.`
	params := fmt.Sprintf("u %s, x *Element, v %[1]s, y *Element, minus %[1]s", w.Word())
	return w.Func(doc, method("combine", params, ""), func(b *word.Block) {
		u, v, minus := word.Var("u"), word.Var("v"), word.Var("minus")
		carries := word.List("cx", "cy")
		b.Declare(w.Word(), carries[0])
		b.Set(carries[1], v.And(minus))
		w.each(b, func(b *word.Block, i word.Expr) {
			lo := word.Var("lo")
			b.SetAll([]word.Expr{carries[0], lo}, word.Call("mulAddWord", u, x.At(i), carries[0], word.Zero))
			b.SetAll([]word.Expr{carries[1], z.At(i)}, word.Call("mulAddWord", v, y.At(i).Xor(minus), carries[1], lo))
		})
	})
}
