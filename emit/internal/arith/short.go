package arith

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// A number that is at most a word longer than m needs only a short reduction: a word of
// quotient, a row of products and one subtraction. It divides by nothing, so it suits
// both representations.

// short returns the helpers that end in a short reduction.
func (w *Writer) short() []jen.Code {
	return []jen.Code{
		w.Func("mulSmall sets z = x·k mod m.", method("mulSmall", "x *Element, k uint64", ""), w.mulSmall),
		w.Func("reduceChunk sets z = z mod m, for z < 256^Size.", method("reduceChunk", "", ""), w.reduceChunk),
		w.Func("reduceAbove sets z = (top·R + z) mod m, if that sum is below m·2^"+fmt.Sprint(w.W)+".", method("reduceAbove", "top "+w.Word(), ""), w.reduceAbove),
	}
}

func (w *Writer) mulSmall(b *word.Block) {
	n, k := w.ring.Limbs, word.Num{word.Var("k")}
	if w.W == 32 {
		halves := word.Vars("k", 2)
		b.SetAll(halves, word.Call("uint32", k[0]), word.Call("uint32", k[0].Shr(32)))
		k = halves
	}
	if !w.ring.UnrolledProduct() {
		w.mulSmallLooped(b, k)
		return
	}
	t := b.Product(word.Vars("t", n+len(k)), k, x.Limbs(n))
	limbs := z.Limbs(n)
	if len(k) == 1 {
		b.Store(limbs, w.reduceShort(b, t))
		return
	}
	b.Comment("Reduce all but the lowest word first, as long division does.")
	b.Store(limbs, t[1:n+1])
	b.Do(z.Method("reduceAbove", t[n+1]))
	top := b.Let("top", limbs[n-1])
	b.SetAll(limbs, append(t[:1:1], limbs[:n-1]...)...)
	b.Do(z.Method("reduceAbove", top))
}

func (w *Writer) mulSmallLooped(b *word.Block, k word.Num) {
	t, limbs := word.Var("t"), word.Var("Limbs")
	b.Declare(fmt.Sprintf("[Limbs + %d]%s", len(k), w.Word()), t)
	for i := range k {
		end := limbs.Add(word.Int(i))
		b.Set(t.At(end), word.Call("addMulWords", t.Range(word.Int(i), end), x.Slice(), k[i]))
	}
	for i := range slices.Backward(k) {
		window := t.Range(word.Int(i), limbs.Add(word.Int(i)))
		b.Do(word.Call("copy", z.Slice(), window))
		b.Do(z.Method("reduceAbove", t.At(limbs.Add(word.Int(i)))))
		if i > 0 {
			b.Do(word.Call("copy", window, z.Slice()))
		}
	}
}

func (w *Writer) reduceChunk(b *word.Block) {
	r := w.ring
	switch t := z.Limbs(r.Limbs); {
	case !r.UnrolledProduct():
		b.Do(z.Method("reduceAbove", word.Zero))
	case r.Bits == 8*r.Size:
		b.Comment("That is below 2m. Subtract m, and add it back if that borrowed.")
		b.Store(t, w.subtractAndRestore(b, t))
	default:
		b.Store(t, w.reduceShort(b, t))
	}
}

// reduceAbove is reduceShort as a function, in loops if m is long.
func (w *Writer) reduceAbove(b *word.Block) {
	r, top, multiple := w.ring, word.Var("top"), word.Var("multiple")
	t, m := append(z.Limbs(r.Limbs), top), word.Var(w.m.Name)
	if r.PowerOfTwo() {
		b.Set(t[r.Limbs-1], w.reduceShort(b, t)[r.Limbs-1])
		return
	}
	if r.UnrolledProduct() {
		b.Store(t[:r.Limbs], w.reduceShort(b, t))
		return
	}
	q := w.quotient(b, t)
	b.Comment("Subtract q·m, which leaves less than 2m. Subtract m unless that borrows.")
	b.Declare("Element", multiple)
	high := b.Let("high", word.Call("addMulWords", multiple.Slice(), m.Slice(), q))
	b.Set(top, top.Sub(high).Sub(z.Method("subLimbs", z, multiple.Addr())))
	under := b.Let("under", multiple.Method("subLimbs", z, m.Addr()))
	_, borrow := b.Sub(word.Vars("d", 1), word.Num{top}, word.Num{under})
	b.Do(z.Method("pick", borrow.Neg(), z, multiple.Addr()))
}

// reduceShort returns t mod m, for t < m·2^W.
func (w *Writer) reduceShort(b *word.Block, t word.Num) word.Num {
	r, n := w.ring, w.ring.Limbs
	if r.PowerOfTwo() {
		return w.reduce(b, plan.Multiplier{Reduction: plan.Truncate}, t[:n])
	}
	vars, q := word.Vars("r", w.sumLimbs()), w.quotient(b, t)
	multiple := func(of *big.Int) word.Num {
		return b.Product(word.Vars("p", len(vars)), word.Num{q}, word.Consts(r.Words(of)))
	}
	if r.ShortReduction().Folds {
		b.Comment("Put q·(2^%d − m) in place of the bits that q came from.", r.Bits)
		low := slices.Clone(t[:n])
		if spare := r.SpareBits(); spare > 0 {
			low[n-1] = b.Set(vars[n-1], low[n-1].And(word.Const(plan.Mask(w.W-spare))))
		}
		t, _ = b.Add(vars, low, multiple(r.FoldC()))
	} else {
		b.Comment("Subtract q·m.")
		vars = word.Vars("r", max(len(vars), len(t)))
		t, _ = b.Sub(vars, t, multiple(r.M))
	}
	b.Comment("That leaves less than 2m. Subtract m, and add it back if that borrowed.")
	return w.subtractAndRestore(b, t)
}

// quotient returns ⌊t/m⌋ or 1 less, for t < m·2^W.
func (w *Writer) quotient(b *word.Block, t word.Num) word.Expr {
	r, s := w.ring, w.ring.ShortReduction()
	if s.Folds {
		b.Comment("As m is so near 2^%d, the bits from there up are the quotient, or 1 less.", r.Bits)
		return b.Let("q", w.wordAt(t, r.Bits))
	}
	b.Comment("With t the number to reduce, t/m = (t/2^%d)·(2^%[1]d/m). The first factor is q, and\n"+
		"f is its first word after the point. The second is 1, and two such words. Their\n"+
		"product is cut short by far less than 1, so its whole part is ⌊t/m⌋ or 1 less.", r.Bits)
	estimate, v := word.Num(word.List("f", "q")), word.Consts(s.Reciprocal)
	top := word.Num{b.Set(estimate[0], w.wordAt(t, r.Bits-w.W)), w.wordAt(t, r.Bits)}
	if !top[1].Is(0) {
		top[1] = b.Set(estimate[1], top[1])
	}
	hi, lo := b.MulWide(word.Var("h0"), word.Var("l0"), top[1], v[1])
	first, _ := b.MulWide(word.Var("h1"), word.Var("l1"), top[0], v[1])
	second := word.Zero
	if len(t) > r.Limbs { // or else q is a few bits, and the last word adds nothing
		second, _ = b.MulWide(word.Var("h2"), word.Var("l2"), top[1], v[0])
	}
	for _, part := range []word.Num{{lo, hi}, {first}, {second}} {
		top, _ = b.Add(estimate, top, part)
	}
	return top[1]
}

// wordAt returns the word of t that starts at a bit, which may lie below its lowest.
func (w *Writer) wordAt(t word.Num, bit int) word.Expr {
	if bit < 0 {
		return t[0].Shl(-bit)
	}
	i, shift := bit/w.W, bit%w.W
	if shift == 0 {
		return t.At(i)
	}
	return t.At(i + 1).Shl(w.W - shift).Or(t.At(i).Shr(shift))
}
