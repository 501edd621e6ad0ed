package arith

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/emit/internal/word"
)

// BinaryGCD returns the binary gcd on words, on which variable-time inversion builds.
func (w *Writer) BinaryGCD() source.Text {
	products := source.Template("binarygcdloops", w.plan)
	if w.plan.BinaryGCD.Unrolled {
		products = source.Decls(w.gcdApply(), w.gcdMix())
	}
	if w.plan.Runtime {
		return source.Join(source.Template("binarygcd", w.plan), products, source.Template("halve", w.plan))
	}
	decls := []jen.Code{w.halve()}
	if factor := w.plan.BinaryGCD.Factor; factor != nil {
		decls = append(decls, w.Constant("kaliskiFactor", "divides by 2^(Bits−1), through mul, and takes the plain inverse of\nan element's limbs to an element.", factor))
	}
	return source.Join(source.Template("binarygcd", w.plan), products, source.Decls(decls...))
}

var gcdEntries, gcdOnes = word.List("a", "b", "c", "d"), word.List("onesU", "onesV")

func (w *Writer) gcdApply() jen.Code {
	const doc = `apply takes u and v through the steps of t, unless one would be negative. It
reports whether it did. It subtracts a product by adding that with ^x + 1 = −x.`
	sig := word.Signature{Receiver: "p", Of: "gcdPair", Name: "apply", Params: "t *gcdMatrix", Results: "bool"}
	return w.Func(doc, sig, func(b *word.Block) {
		p, t, e, n := word.Var("p"), word.Var("t"), gcdEntries, w.ring.Limbs
		b.Comment("Scale the matrix, so that the division is always by 2^gcdRadix.")
		scale := b.Let("scale", word.Var("gcdRadix").Sub(t.Dot("n")).And(word.Int(w.W-1)))
		b.SetAll(e, t.Dot("a").ShlBy(scale), t.Dot("b").ShlBy(scale), t.Dot("c").ShlBy(scale), t.Dot("d").ShlBy(scale))
		swapped := t.Dot("swapped")
		b.SetAll(gcdOnes, word.Select(swapped, e[0], e[1]), word.Select(swapped, e[3], e[2]))

		if half := n / 2; half > 1 {
			b.Gap()
			b.If(p.Dot("limbs").Lt(word.Int(half+1)), func(b *word.Block) { w.gcdColumns(b, half) })
		}
		w.gcdColumns(b, n)
	})
}

// gcdColumns ends apply, for numbers of n limbs.
func (w *Writer) gcdColumns(b *word.Block, n int) {
	p, e, radix, swapped := word.Var("p"), gcdEntries, w.plan.BinaryGCD.Radix, word.Var("t").Dot("swapped")
	us, vs, carries := word.Vars("u", n), word.Vars("v", n), word.List("cu", "cv")
	b.Gap()
	for i, in := 0, gcdOnes; i < n; i, in = i+1, carries {
		b.SetAll([]word.Expr{x, y}, p.Dot("u").At(word.Int(i)).Xor(swapped), p.Dot("v").At(word.Int(i)).Xor(swapped))
		b.SetAll([]word.Expr{carries[0], us[i]}, word.Call("dot", e[0], x, e[1], y.Not(), in[0]))
		b.SetAll([]word.Expr{carries[1], vs[i]}, word.Call("dot", e[2], x.Not(), e[3], y, in[1]))
	}
	b.SetAll(carries, carries[0].Sub(gcdOnes[0]), carries[1].Sub(gcdOnes[1]))
	b.If(word.Call(w.Signed(), carries[0].Or(carries[1])).Lt(word.Zero), func(b *word.Block) { b.Return(word.Var("false")) })

	shifted := func(hi, lo word.Expr) word.Expr { return lo.Shr(radix).Or(hi.Shl(w.W - radix)) }
	us, vs = append(us, carries[0]), append(vs, carries[1])
	for i := range n {
		b.SetAll([]word.Expr{p.Dot("u").At(word.Int(i)), p.Dot("v").At(word.Int(i))}, shifted(us[i+1], us[i]), shifted(vs[i+1], vs[i]))
	}
	b.Return(word.Var("true"))
}

func (w *Writer) gcdMix() jen.Code {
	sig := source.Portable(w.plan, plan.GCDMix)
	doc := sig.Name + " takes cofactors r and s to a·r + b·s and c·r + d·s, and returns\nthe word above each."
	first := w.plan.BinaryGCD.FirstLimbs
	if first < w.ring.Limbs {
		doc += fmt.Sprintf(" They have either %d limbs or all.", first)
	}
	return w.Func(doc, sig, func(b *word.Block) {
		t, r, s, tops, e := word.Var("t"), word.Var("r"), word.Var("s"), word.List("topR", "topS"), gcdEntries
		b.SetAll(e, t.Dot("a"), t.Dot("b"), t.Dot("c"), t.Dot("d"))
		for k := range w.ring.Limbs {
			i := word.Int(k)
			if k == first {
				b.If(word.Var("limbs").Eq(i), func(b *word.Block) { b.Return(tops...) })
			}
			b.SetAll([]word.Expr{x, y}, r.At(i), s.At(i))
			b.SetAll([]word.Expr{tops[0], r.At(i)}, word.Call("dot", e[0], x, e[1], y, tops[0]))
			b.SetAll([]word.Expr{tops[1], s.At(i)}, word.Call("dot", e[2], x, e[3], y, tops[1]))
		}
		b.Return(tops...)
	})
}

func (w *Writer) halve() jen.Code {
	doc := fmt.Sprintf(`halve divides z + above·R by 2^n modulo the odd modulus m, for n ≤ %d, and returns
the word above the result. It adds the multiple q·m that clears the low n bits, and
shifts them out. As q < 2^n, a number below m stays below m, and one below 2^n·m
ends below 2m.`, w.W)
	modulus := w.view().OddModulus()
	return w.Func(doc, method("halve", "n uint, above "+w.Word(), w.Word()), func(b *word.Block) {
		n, above := w.ring.Limbs, word.Var("above")
		q := b.Let("q", z.At(word.Zero).Mul(modulus.NegInv).And(one.ShlBy(count).Sub(one)))
		if !w.Unroll {
			b.Set(above, above.Add(word.Call("addMulWords", z.Slice(), word.Var(modulus.Name).Slice(), q)))
			b.Do(z.Method("shiftRight", count, above))
			b.Return(above.ShrBy(count))
			return
		}
		sum := b.MulAdd(word.Vars("t", n+1), append(z.Limbs(n), above), q, word.Consts(modulus.Words))
		for i, limb := range z.Limbs(n) {
			b.Set(limb, w.funnel(sum[i+1], sum[i]))
		}
		b.Return(sum[n].ShrBy(count))
	})
}
