package arith

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// multiplication returns the methods that multiply, and that square repeatedly.
func (w *Writer) multiplication(m plan.Multiplication) []jen.Code {
	k := m.Multiplier
	mul, square := mulLooped, squareLooped
	bounds := slices.Concat(w.ring.MultiplierBounds(k), w.ring.LimitBounds(m.Limit)).Paragraphs()
	switch {
	case w.ring.Limbs == 1:
		mul, square, bounds = w.mulOneLimb, w.squareOneLimb, ""
	case w.ring.UnrolledProduct():
		mul = func(b *word.Block) { w.mulUnrolled(b, k) }
		square = func(b *word.Block) { w.squareUnrolled(b, k) }
	}
	return []jen.Code{
		w.routine(m.Mul, fmt.Sprintf("sets z = %s mod m, by %v.\n%s", scaled(k, "x·y"), k.Reduction, m.Limit.Contract())+bounds, mul),
		w.routine(m.SquareN, fmt.Sprintf("sets z = x and then, n times, z = %s mod m.\n%s", scaled(k, "z²"), plan.SquaringsContract), square),
	}
}

func scaled(k plan.Multiplier, product string) string {
	if k.Reduction == plan.MontgomeryReduction {
		return product + "/R"
	}
	return product
}

func (w *Writer) load(b *word.Block, name string) word.Num {
	vars := word.Vars(name, w.ring.Limbs)
	b.SetAll(vars, word.Var(name).Limbs(len(vars))...)
	return vars
}

func (w *Writer) mulUnrolled(b *word.Block, k plan.Multiplier) {
	n := w.ring.Limbs
	xs, ys := w.load(b, "x"), w.load(b, "y")
	b.Comment("t = x·y, a row for each limb of x.")
	t := b.Product(word.Vars("t", w.productLimbs(k)), xs, ys)
	b.Store(z.Limbs(n), w.finish(b, k, w.reduce(b, k, t)))
}

func (w *Writer) productLimbs(k plan.Multiplier) int {
	if k.Reduction == plan.Truncate {
		return w.ring.Limbs
	}
	return 2 * w.ring.Limbs
}

func (w *Writer) squareUnrolled(b *word.Block, k plan.Multiplier) {
	xs, lazy := w.load(b, "x"), k.Lazy
	b.Count(word.Zero, count, func(b *word.Block, _ word.Expr) {
		t := w.reduce(b, k, w.square(b, xs)[:w.productLimbs(k)])
		if !lazy {
			t = w.finish(b, k, t)
		}
		b.Store(xs, t)
	})
	if lazy {
		xs = w.finish(b, k, xs)
	}
	b.Store(z.Limbs(len(xs)), xs)
}

// square computes each product of two different limbs once.
func (w *Writer) square(b *word.Block, xs word.Num) word.Num {
	n := len(xs)
	vars, t := word.Vars("t", 2*n), word.Consts(make([]uint64, 2*n))
	b.Comment("t = x²: the products of different limbs, doubled, and the squares.")
	for i := range n - 1 {
		from, to := 2*i+1, i+n+1
		copy(t[from:], b.MulAdd(vars[from:to], t[from:to], xs[i], xs[i+1:]))
		b.Gap()
	}
	t, _ = b.Add(vars, t, t)
	b.Gap()
	var squares word.Num
	his, los := word.Vars("h", n), word.Vars("l", n)
	los[0] = vars[0]
	for i := range xs {
		hi, lo := b.MulWide(his[i], los[i], xs[i], xs[i])
		squares = append(squares, lo, hi)
	}
	t, _ = b.Add(vars, t, squares)
	return t
}

// reduce brings a product near m; finish completes it.
func (w *Writer) reduce(b *word.Block, k plan.Multiplier, t word.Num) word.Num {
	switch k.Reduction {
	case plan.MontgomeryReduction:
		return w.montgomery(b, k, t)
	case plan.Fold:
		return w.fold(b, k, t)
	case plan.Barrett:
		return w.barrett(b, t)
	default:
		top := len(t) - 1
		return append(slices.Clone(t[:top]), t[top].And(word.Const(w.m.Words[top]-1)))
	}
}

func (w *Writer) finish(b *word.Block, k plan.Multiplier, t word.Num) word.Num {
	if k.Reduction == plan.Truncate {
		return t
	}
	if k.Reduction == plan.Fold {
		b.Comment("The result is below 2m. Subtract m, and add it back if that borrowed.")
		return w.subtractAndRestore(b, t)
	}
	b.Comment("The result is below 2m. Subtract m unless that borrows.")
	return w.subtractOnce(b, t)[:w.ring.Limbs]
}

func (w *Writer) subtractOnce(b *word.Block, t word.Num) word.Num {
	vars := word.Vars("d", len(t))
	diff, borrow := b.Sub(vars, t, word.Consts(w.m.Words))
	keep := b.Let("keep", borrow.Neg())
	zeros := copy(vars, t[:int(w.ring.M.TrailingZeroBits())/w.W]) // low limbs of 0 in m change nothing
	for i := zeros; i < len(t); i++ {
		b.Set(vars[i], word.Select(keep, t[i], diff[i]))
	}
	return vars
}

// The looped routines call helpers whose text does not depend on the number
// of limbs, and so is a template.

func mulLooped(b *word.Block) {
	t := word.Var("t")
	b.Declare("doubleWidth", t)
	b.Do(word.Call("productWords", t.Slice(), x.Slice(), y.Slice()))
	b.Do(z.Method("reduceProduct", t.Addr()))
}

func squareLooped(b *word.Block) {
	b.Set(z.Deref(), x.Deref())
	b.Count(word.Zero, count, func(b *word.Block, _ word.Expr) {
		t := word.Var("t")
		b.Declare("doubleWidth", t)
		b.Do(t.Method("setSquare", z))
		b.Do(z.Method("reduceProduct", t.Addr()))
	})
}
