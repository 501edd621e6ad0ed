package method

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/emit/internal/word"
)

// The receiver and the argument of an emitted method.
var z, x = word.Var("z"), word.Var("x")

var hensel = &Algorithm{
	Method: plan.Method{Name: "hensel", ConstantTime: true, Entry: "henselInverse", Needs: plan.Needs{Lifting: true}},
	Moduli: "2^k",
	unfit: func(r *plan.Ring) string {
		if !r.PowerOfTwo() {
			return "needs a power of two, and this modulus is not one; use auto"
		}
		return ""
	},
	Write: func(p *plan.Plan) []source.Part {
		inverse := arith.New(p).Unary("henselInverse", "sets z to the inverse of x, or to 0 if x is even.", func(b *word.Block) {
			odd := b.Let("odd", x.At(word.Zero).And(word.Int(1)).Neg())
			b.Do(z.Method("liftInverse", x))
			top := z.At(word.Int(p.Limbs - 1))
			b.Set(top, top.And(word.Const(plan.Mask(p.Lifting.TopBits))))
			b.Do(z.Method("keepIf", odd))
		})
		return inverseFile(source.Decls(inverse), lifting(p))
	},
}

// lifting returns the method liftInverse, which inverts modulo a power of two, and what it calls.
func lifting(p *plan.Plan) source.Text {
	k, n := p.Lifting.Bits, p.Lifting.Limbs
	doc := fmt.Sprintf("sets z to a number whose product with an odd x is 1 modulo %s.", plan.SpellPower(k))
	if n > 1 {
		doc += `
It lifts the inverse of the low limb a limb at a time. With t = z·x − 1, each
new limb of z is the one that clears the next limb of t.`
	}
	lift := arith.New(p).Unary("liftInverse", doc, func(b *word.Block) {
		inverse := b.Let("w", word.Call("invertWord", x.At(word.Zero)))
		switch {
		case n == 1:
			b.Set(z.Deref(), word.Literal("Element", inverse))
		case p.UnrolledProduct():
			liftUnrolled(b, inverse, n)
		default:
			liftLooped(b, inverse, n)
		}
	})
	return source.Join(source.Decls(lift), source.Template("lifting", p))
}

func liftUnrolled(b *word.Block, inverse word.Expr, n int) {
	vars, limbs := word.Vars("t", n), word.Vars("z", n)
	t := make(word.Num, n)
	for i := range t {
		t[i] = word.Const(plan.Mask(b.W))
	}
	for i := range n {
		b.Gap()
		if i == 0 {
			limbs[i] = inverse
		} else {
			b.Set(limbs[i], word.Call("clearingLimb", t[i], inverse))
		}
		copy(t[i:], b.MulAdd(vars[i:], t[i:], limbs[i], x.Limbs(n-i)))
	}
	b.Set(z.Deref(), word.Literal("Element", limbs...))
}

func liftLooped(b *word.Block, inverse word.Expr, n int) {
	t, result := word.Var("t"), word.Var("result")
	b.Declare("Element", t, result)
	b.Do(t.Method("subLimbs", t.Addr(), word.Literal("Element", word.Int(1)).Addr()))
	b.Count(word.Zero, word.Int(n), func(b *word.Block, i word.Expr) {
		limb := b.Set(result.At(i), word.Call("clearingLimb", t.At(i), inverse))
		b.Do(word.Call("addMulWords", t.Range(i, word.Int(n)), x.Range(word.Zero, word.Int(n).Sub(i)), limb))
	})
	b.Set(z.Deref(), result)
}
