package arith

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// DivstepState returns the parts of safegcd that work on whole numbers.
func (w *Writer) DivstepState(d *plan.Divsteps) []jen.Code {
	return []jen.Code{w.multiplyState(d), w.divideWords(d.Odd)}
}

func (w *Writer) multiplyState(d *plan.Divsteps) jen.Code {
	const doc = "multiply applies t to df and eg, in the limbs in use."
	sig := word.Signature{Receiver: "s", Of: "divstepState", Name: "multiply", Params: "t divstepMatrix"}
	return w.Func(doc, sig, func(b *word.Block) {
		s, t := word.Var("s"), word.Var("t")
		numbers, limbs := []word.Expr{s.Dot("df"), s.Dot("eg")}, s.Dot("limbs")
		rows, carries := word.List("uv", "qr"), word.List("cf", "cg")
		b.Declare("divstepRow", rows...)
		b.SetAll(carries, rows[0].Method("set", t.Dot("u"), t.Dot("v")), rows[1].Method("set", t.Dot("q"), t.Dot("r")))

		column := func(b *word.Block, i word.Expr) {
			b.SetAll([]word.Expr{x, y}, numbers[0].At(i), numbers[1].At(i))
			for j, row := range rows {
				b.SetAll([]word.Expr{carries[j], numbers[j].At(i)}, row.Method("column", x, y, carries[j]))
			}
		}
		if !w.Unroll {
			b.Count(word.Zero, word.Call("int", limbs), column)
			return
		}
		b.Gap()
		for i := range d.StateLimbs {
			if i >= d.LimbsAfter(d.Radix) {
				b.If(limbs.Lt(word.Int(i+1)), func(b *word.Block) { b.Return() })
			}
			column(b, word.Int(i))
		}
	})
}

func (w *Writer) divideWords(odd *plan.Ring) jen.Code {
	modulus := w.view().OddModulus()
	doc := fmt.Sprintf(`divideWords divides words + carry by 2^(%d·len(words)), modulo the odd modulus.
For each word it adds the multiple that clears the low limb, and drops that limb. The
quotient is z, at most the modulus, plus the carry that it returns. Each carry is 0 or 1.`, w.W)
	sig := method("divideWords", fmt.Sprintf("words []%s, carry %[1]s", w.Word())+modulus.Params, w.Word())
	return w.Func(doc, sig, func(b *word.Block) {
		words, carry, n := word.Var("words"), word.Var("carry"), odd.Limbs
		limbs := word.Int(n)
		if modulus.Words == nil {
			limbs = b.Let("limbs", word.Call("limbsFor", word.Var("length")))
		}
		sum, unroll := z.Limbs(n), w.Unroll && modulus.Words != nil
		if unroll {
			sum = word.Vars("t", n)
			b.Declare(w.Word(), sum...)
		} else {
			b.Set(z.Deref(), word.Literal("Element"))
		}
		b.Count(word.Zero, word.Call("len", words), func(b *word.Block, i word.Expr) {
			b.SetAll([]word.Expr{sum[0], carry}, w.Bits("Add", sum[0], words.At(i), carry))
			if unroll {
				b.Store(sum, montgomeryStep(b, odd, append(word.List("cleared"), sum...), sum))
				return
			}
			low := func(v word.Expr) word.Expr { return v.Range(word.Zero, limbs) }
			top := b.Let("top", word.Call("addMulWords", low(z), low(word.Var(modulus.Name)), sum[0].Mul(modulus.NegInv)))
			b.Do(word.Call("copy", z.Slice(), z.Range(one, limbs)))
			last := word.Int(n - 1)
			if modulus.Words == nil {
				last = limbs.Sub(one)
			}
			b.Set(z.At(last), top)
		})
		if unroll {
			b.Store(z.Limbs(w.ring.Limbs), sum)
		}
		b.Return(carry)
	})
}
