package arith

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// A modulus of one limb multiplies words by value, in functions small enough
// to inline, so that a chain stays in registers.

// A wordMul is such a function, and the way into and out of its type.
type wordMul struct {
	Name        string
	Type        string
	Enter, Exit func(word.Expr) word.Expr
	Decl        jen.Code
}

// wordMultiplication returns the one-limb multiplication with reduction k.
func (w *Writer) wordMultiplication(k plan.Multiplier) wordMul {
	same := func(v word.Expr) word.Expr { return v }
	f := wordMul{Name: "mulWord", Type: w.Word(), Enter: same, Exit: same}
	m, inv := word.Const(w.m.Words[0]), word.Zero
	if w.ring.Odd() {
		inv = word.Const(w.ring.Inv())
	}
	hi, lo := word.Var("hi"), word.Var("lo")
	doc := fmt.Sprintf("returns z = %s mod m, by %v.", scaled(k, "x·y"), k.Reduction)
	contract := w.ring.Reduced().Contract()
	if k.Reduction == w.ring.Mul.Reduction {
		contract = w.plan.MulLimit().Contract()
	}

	var body func(b *word.Block)
	switch k.Reduction {
	case plan.MontgomeryReduction:
		doc += "\nThe multiple q·m has the same low word as x·y, so only the high words differ."
		body = func(b *word.Block) {
			if w.W == 32 {
				w.mulNarrowWord(b, m, inv)
				return
			}
			b.MulWide(hi, lo, x, y)
			if k, sparse := w.ring.SparseWord(); sparse {
				w.reduceSparse(b, k, hi, lo)
				return
			}
			high, _ := b.MulWide(word.Var("qm"), word.Discard, lo.Mul(inv), m)
			diff, borrow := b.SubBorrow(hi, hi, high, word.Zero)
			b.Return(diff.Add(w.Masked(borrow.Neg(), m)))
		}
	case plan.HalfWord:
		f.Name = "mulHalfWord"
		doc = "returns z = −x·y/2^64 mod m. The low word of q·m is x·y, which fits\nin it, so the high word is the answer."
		body = func(b *word.Block) {
			b.MulWide(hi, word.Discard, b.Let("q", x.Mul(y.Mul(inv))), m)
			b.Return(hi)
		}
	case plan.SignedWord:
		f.Name, f.Type = "mulSigned", "int32"
		f.Enter = func(v word.Expr) word.Expr { return word.Call("int32", v) }
		f.Exit = func(v word.Expr) word.Expr { return word.Call("uint32", v.Add(v.Shr(31).And(m))) }
		doc, contract = "returns a z that is congruent to x·y/R modulo m.", plan.SignedContract
		body = func(b *word.Block) {
			wide := func(v word.Expr) word.Expr { return word.Call("int64", v) }
			q := b.Let("q", x.Mul(word.Call("int32", word.Call("uint32", y).Mul(inv))))
			b.Return(word.Call("int32", wide(x).Mul(wide(y)).Sub(wide(q).Mul(m)).Shr(32)))
		}
	case plan.Truncate:
		body = func(b *word.Block) { b.Return(x.Mul(y).And(word.Const(w.m.Words[0] - 1))) }
	default:
		body = func(b *word.Block) {
			b.MulWide(hi, lo, x, y)
			b.Return(w.finish(b, k, w.reduce(b, k, word.Num{lo, hi}))[0])
		}
	}
	f.Decl = w.Func(f.Name+" "+doc+"\n"+contract+w.ring.MultiplierBounds(k).Paragraphs(), word.Signature{Name: f.Name, Params: "x, y " + f.Type, Results: f.Type}, body)
	return f
}

// mulNarrowWord is Montgomery's product in 64-bit arithmetic. With the functions of math/bits
// for 32 bits, it would be too long to inline.
func (w *Writer) mulNarrowWord(b *word.Block, m, inv word.Expr) {
	wide := func(v word.Expr) word.Expr { return word.Call("uint64", v) }
	narrow := func(v word.Expr) word.Expr { return word.Call("uint32", v) }
	xy := b.Let("xy", wide(x).Mul(wide(y)))
	d := b.Let("d", xy.Shr(32).Sub(wide(narrow(xy).Mul(inv)).Mul(m).Shr(32)))
	b.Return(narrow(d).Add(w.Masked(narrow(d.Shr(32)), m)))
}

// reduceSparse is Montgomery reduction modulo 2^64 − 2^k + 1.
func (w *Writer) reduceSparse(b *word.Block, k int, hi, lo word.Expr) {
	b.Comment("As m = 2^64 − 2^%d + 1, both q and the high word of q·m come from shifts.", k)
	q, c := b.AddCarry(word.Var("q"), lo, lo.Shl(k), word.Zero)
	high := word.Var("qm")
	b.SetAll([]word.Expr{high, word.Discard}, w.Bits("Sub", q, q.Shr(w.W-k), c))
	diff, borrow := b.SubBorrow(hi, hi, high, word.Zero)
	negated := borrow.Neg().And(word.Const(plan.Mask(k))) // −m, or 0
	if k == 32 {                                          // the CPU takes no time for this
		negated = word.Call("uint64", word.Call("uint32", borrow.Neg()))
	}
	b.Return(diff.Sub(negated))
}

func (w *Writer) mulOneLimb(b *word.Block) {
	b.Set(z.At(word.Zero), word.Call("mulWord", x.At(word.Zero), y.At(word.Zero)))
}

func (w *Writer) squareOneLimb(b *word.Block) {
	t := b.Let("t", x.At(word.Zero))
	b.Count(word.Zero, count, func(b *word.Block, _ word.Expr) { b.Set(t, word.Call("mulWord", t, t)) })
	b.Set(z.At(word.Zero), t)
}
