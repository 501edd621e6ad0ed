// Package extension prints the programs of extension fields as Go.
package extension

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/emit/internal/word"
)

// Write returns the methods that the API of each extension builds on.
func Write(p *plan.Plan) []source.Part {
	if p.Extensions == nil {
		return nil
	}
	var decls []jen.Code
	for _, e := range p.Extensions {
		w := &writer{Config: word.Config{W: p.W}, plan: p, Extension: e}
		decls = append(decls, w.methods()...)
	}
	return []source.Part{
		source.Decls(decls...).In("extension", source.Core),
		source.Template("extensionsums", p).In("extension", source.Support),
	}
}

// A writer prints one extension.
type writer struct {
	word.Config
	plan.Extension
	plan *plan.Plan

	table []*big.Int // the constants of all its programs, if they are elements
}

// A method is a program, and the places of its operands and outputs.
type method struct {
	formula.Program
	first, second, outputs []word.Expr // each is an Element
}

func (w *writer) methods() []jen.Code {
	x, y, z := word.Var("x").Limbs(w.Degree), word.Var("y").Limbs(w.Degree), word.Var("z").Limbs(w.Degree)
	body := w.onElements
	if w.plan.Sums.InWords() {
		body = w.onWords
	}
	declare := func(name, params, doc string, m method) jen.Code {
		sig := word.Signature{Receiver: "z", Of: w.Name, Name: name, Params: fmt.Sprintf(params, w.Name)}
		return w.Func(name+" "+doc, sig, func(b *word.Block) { body(b, m) })
	}
	decls := []jen.Code{
		declare("mul", "x, y *%s", "sets z = x·y.", method{w.Formulas.Mul, x, y, z}),
		declare("square", "x *%s", "sets z = x².", method{w.Square, x, nil, z}),
		declare("adjugate", "norm *Element, x *%s", "sets z to the product of the other conjugates of x, and norm to x·z,\n"+
			"which lies in the prime field and is 0 only if x is. Each product in it is scaled.",
			method{w.Adjugate, x, nil, append(z, word.Var("norm").Deref())}),
		declare("scale", "x *%s, k *Element", "sets z = k·x, scaled as those products are.",
			method{w.Formulas.Scale, x, []word.Expr{word.Var("k").Deref()}, z}),
	}
	if w.table != nil {
		decls = append(decls, w.constants())
	}
	return decls
}

// each writes the sums of a program, under the headings of their stages.
func each(b *word.Block, p formula.Program, write func(result word.Expr, s formula.Sum)) {
	for i, s := range p.Sums {
		if s.Stage != "" && (i == 0 || s.Stage != p.Sums[i-1].Stage) {
			b.Comment("%s", s.Stage)
		}
		write(result(i), s)
	}
}

func result(i int) word.Expr { return word.Var(fmt.Sprint("t", i)) }

// scaled returns a constant of a program as a product takes it.
func (w *writer) scaled(c *big.Int) *big.Int { return w.plan.Mod(c, w.plan.Sums.Scale) }

// perLine is the most values that a statement loads, declares or stores.
const perLine = 4

func inLines(targets, values []word.Expr, write func(targets, values []word.Expr)) {
	for line := range slices.Chunk(targets, perLine) {
		write(line, values[:len(line)])
		values = values[len(line):]
	}
}
