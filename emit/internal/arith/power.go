package arith

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/addchains"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// ChainComment returns the paragraphs that show a power's chain.
func ChainComment(p plan.Power) string {
	if p.Chain == nil {
		return ""
	}
	script := strings.ReplaceAll(strings.TrimSpace(p.Chain.Script()), "\n", "\n\t")
	return "\n\nIts addition chain has " + p.Cost() + ".\n\n\t" + script
}

// Chain returns a method that sets z to a power of x. doc follows its name.
func (w *Writer) Chain(name, doc string, p plan.Power) jen.Code {
	return w.Unary(name, doc+ChainComment(p), func(b *word.Block) { w.Power(b, p) })
}

// Power writes statements that set z to a power of x.
func (w *Writer) Power(b *word.Block, p plan.Power) {
	switch {
	case p.Chain == nil:
		b.PanicIfNil("x is not needed, but must not be nil", x)
		b.Set(z.Deref(), word.Var("elementOne"))
	case len(p.Chain.Steps()) == 0:
		b.Set(z.Deref(), x.Deref())
	case w.ring.Limbs == 1:
		w.powerOfWord(b, p)
	default:
		w.powerOfLimbs(b, p)
	}
}

const fixComment = "The products' scale is not the limbs'. One constant makes up for all of them."

func temporary(r addchains.Register) word.Expr { return word.Var(fmt.Sprint("t", r)) }

func (w *Writer) powerOfLimbs(b *word.Block, p plan.Power) {
	m, steps := w.plan.ChainMultiplication(), p.Chain.Steps()
	b.Declare("Element", word.Vars("t", p.Chain.Cost().Temporaries+1)[1:]...)
	if w.plan.HasAssembly(m.SquareN) && slices.ContainsFunc(steps, func(s addchains.Step) bool { return s.Squarings > p.LongestRun }) {
		b.Comment("Go cannot preempt assembly, so no call makes more than %d squarings.", p.LongestRun)
	}
	pointer := func(r addchains.Register) word.Expr {
		if r == addchains.Input {
			return x
		}
		return temporary(r).Addr()
	}
	for _, s := range steps {
		square := func(b *word.Block, src addchains.Register, n int) {
			b.Do(temporary(s.Dst).Method(string(m.SquareN), pointer(src), word.Int(n)))
		}
		switch {
		case s.Squarings == 0:
			b.Do(temporary(s.Dst).Method(string(m.Mul), pointer(s.X), pointer(s.Y)))
		case s.Squarings <= p.LongestRun || !w.plan.HasAssembly(m.SquareN):
			square(b, s.X, s.Squarings)
		default:
			full := (s.Squarings - 1) / p.LongestRun
			square(b, s.X, s.Squarings-full*p.LongestRun)
			if full == 1 {
				square(b, s.Dst, p.LongestRun)
			} else {
				b.Count(word.Zero, word.Int(full), func(b *word.Block, _ word.Expr) { square(b, s.Dst, p.LongestRun) })
			}
		}
	}
	result := steps[len(steps)-1].Dst
	if p.Fix == nil {
		b.Set(z.Deref(), temporary(result))
		return
	}
	b.Comment(fixComment)
	b.Do(z.Method(string(m.Mul), pointer(result), word.Literal("Element", word.Consts(w.ring.Words(p.Fix))...).Addr()))
}

func (w *Writer) powerOfWord(b *word.Block, p plan.Power) {
	m := w.wordMultiplication(w.ring.ChainMul)
	last := addchains.Input
	b.Set(temporary(last), m.Enter(x.At(word.Zero)))
	for _, s := range p.Chain.Steps() {
		// The second factor takes longer to get through, so it is the older one.
		if s.Squarings == 0 && s.Y == last {
			s.X, s.Y = s.Y, s.X
		}
		dst, src := temporary(s.Dst), temporary(s.X)
		if s.Squarings == 0 {
			b.Set(dst, word.Call(m.Name, src, temporary(s.Y)))
		}
		for range s.Squarings {
			src = b.Set(dst, word.Call(m.Name, src, src))
		}
		last = s.Dst
	}
	result := temporary(last)
	if p.Fix != nil {
		b.Comment(fixComment)
		b.Set(result, word.Call(m.Name, result, word.Const(p.Fix.Uint64())))
	}
	b.Set(z.At(word.Zero), m.Exit(result))
}
