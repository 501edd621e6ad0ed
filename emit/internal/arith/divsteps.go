package arith

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

var zeta, fg = word.Var("zeta"), word.List("f", "g")

// Divsteps returns the functions that find the matrix of a round of safegcd.
func (w *Writer) Divsteps(d *plan.Divsteps) []jen.Code {
	decls := []jen.Code{w.round(d)}
	for _, steps := range slices.Compact(slices.Clone(d.Runs)) {
		decls = append(decls, w.run(steps))
	}
	return decls
}

func (w *Writer) stepsSignature(name string) word.Signature {
	return word.Signature{Name: name, Params: "zeta, f, g " + w.Signed(), Results: w.Signed() + ", divstepMatrix"}
}

func runName(steps int) string { return fmt.Sprint("divstepRun", steps) }

func (w *Writer) round(d *plan.Divsteps) jen.Code {
	doc := fmt.Sprintf("divstepRound makes %d divsteps on the low bits of f and g, and returns the new ζ\nand their matrix. It takes an odd f, and only the low %[1]d bits of each matter.", d.Radix)
	return w.Func(doc, w.stepsSignature("divstepRound"), func(b *word.Block) {
		matrices := word.List("t", "next")[:min(len(d.Runs), 2)]
		total := matrices[0]
		b.Declare("divstepMatrix", matrices...)
		for i, steps := range d.Runs {
			matrix := matrices[min(i, 1)]
			b.SetAll([]word.Expr{zeta, matrix}, word.Call(runName(steps), zeta, fg[0], fg[1]))
			if i < len(d.Runs)-1 {
				b.SetAll(fg, matrix.Method("advance", fg[0], fg[1], word.Int(steps)))
			}
			if i > 0 {
				b.Set(total, matrix.Method("after", total))
			}
		}
		b.Return(zeta, total)
	})
}

// run writes a run as a function of its own, so that the compiler has every
// register for its steps.
func (w *Writer) run(steps int) jen.Code {
	name := runName(steps)
	return w.Func(fmt.Sprintf("%s does the same for one run of %d steps.", name, steps), w.stepsSignature(name), func(b *word.Block) {
		state := word.List("zeta", "halfF", "gLess1")
		b.SetAll(state[1:], word.Call("packRows", fg[0], fg[1], word.Int(steps)))
		// A loop would cost time, and a line for each step would cost the reader's.
		const perLine = 5
		for left := steps; left > 0; left -= perLine {
			nested := word.Call("divstep", state...)
			for range min(left, perLine) - 1 {
				nested = word.Call("divstep", nested)
			}
			b.SetAll(state, nested)
		}
		b.Return(zeta, word.Call("unpackRows", state[1:]...))
	})
}
