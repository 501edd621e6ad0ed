// Package arith writes the portable Go arithmetic on an element's limbs.
//
// It offers every helper that the modulus allows. Those that a package does
// not call are left out when it is linked.
package arith

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/emit/internal/word"
)

// A Writer writes arithmetic for one plan. It keeps no state of its own.
type Writer struct {
	word.Config
	plan *plan.Plan
	ring *plan.Ring
	m    word.Table
}

// New returns a Writer for the plan.
func New(p *plan.Plan) *Writer {
	w := &Writer{Config: word.Config{W: p.W, Unroll: p.Unrolled()}, plan: p, ring: p.Ring}
	if !p.Runtime {
		w.m = word.Table{Name: "modulusLimbs", Words: p.Words(p.M)}
	}
	return w
}

// Write returns the constants and the arithmetic that methods and the API build on.
func Write(p *plan.Plan) []source.Part {
	w, words, varTime := New(p), source.Template("words", p), source.Template("vartime", p)
	var parts []source.Part
	if p.Schedule() != nil {
		parts = append(parts, source.Join(source.Template("divsteps", p), source.Template("divsteprow", p)).In(source.Inverse, source.Support))
	}
	if p.Runtime { // only what needs no modulus
		decls := slices.Concat(w.carryChains(), w.masks())
		return append(parts, source.Join(source.Decls(decls...), words, source.Template("limbs", p), varTime).In(source.Arith, source.Core))
	}
	decls, forChains := w.helpers()
	return append(parts,
		source.Join(source.Decls(decls...), words, source.Template("doublewidth", p), varTime).In(source.Arith, source.Core),
		source.Decls(forChains...).In(source.Arith, source.Support),
		source.Template("gcd", p).In("gcd", source.Core))
}

// helpers returns the declarations for a fixed modulus, and apart those that only chains use.
func (w *Writer) helpers() (decls, forChains []jen.Code) {
	p := w.plan
	main, chain := p.Multiplications()[0], p.ChainMultiplication()
	decls = w.constants()
	if p.Limbs == 1 {
		decls = append(decls, w.wordMultiplication(p.Mul).Decl)
	}
	decls = append(decls, w.multiplication(main)...)
	decls = slices.Concat(decls, w.linear(), w.short(), w.masks(), w.bytes())

	if chain.Mul != main.Mul {
		forChains = w.multiplication(chain)
	} else if p.Limbs == 1 && p.ChainMul.Reduction != p.Mul.Reduction {
		forChains = append(forChains, w.wordMultiplication(p.ChainMul).Decl)
	}
	return decls, forChains
}

func (w *Writer) view() source.View { return source.View{Plan: w.plan} }

func (w *Writer) constants() []jen.Code {
	r, c := w.ring, w.plan.Constants
	decls := []jen.Code{
		w.Constant("modulusLimbs", "is m, as a plain number.", r.M),
		w.Constant("elementOne", "is the element 1.", r.One()),
		w.Constant("encodingFactor", "takes a plain number, through mul, to its element.", c.Encoding),
		w.Constant("highEncodingFactor", "takes a plain number, through mul, to 2^32 times its element.", c.HighEncoding),
		w.Constant("productFactor", "is R² mod m. Through mul, it undoes a division by R.", c.Product),
		w.Constant("inverseFactor", "is R³ mod m. Through mul, it takes the plain inverse of an\nelement's limbs to Montgomery form.", c.Inverse),
	}
	if r.Mul.Reduction == plan.Barrett {
		words := plan.Split(r.Reciprocal(), r.W, r.Limbs+1)
		decls = append(decls, w.Array("modulusReciprocal is ⌊R²/m⌋.", "modulusReciprocal", fmt.Sprintf("[Limbs + 1]uint%d", r.W), words))
	}
	return decls
}

// Constant declares an Element whose limbs hold value. doc follows its name.
func (w *Writer) Constant(name, doc string, value *big.Int) jen.Code {
	return w.Array(name+" "+doc, name, "Element", w.ring.Words(value))
}

// Unary returns a method from x to z. doc follows its name.
func (w *Writer) Unary(name, doc string, body func(*word.Block)) jen.Code {
	return w.Func(name+" "+doc, method(name, "x *Element", ""), body)
}

// routine returns the portable form of a routine. doc follows its name.
func (w *Writer) routine(r plan.Routine, doc string, body func(*word.Block)) jen.Code {
	sig := source.Portable(w.plan, r)
	return w.Func(sig.Name+" "+doc, sig, body)
}

// The names that most emitted functions give their variables.
var (
	x, y, z = word.Var("x"), word.Var("y"), word.Var("z")
	carry   = word.Var("c")
)

func method(name, params, results string) word.Signature {
	return word.Signature{Receiver: "z", Name: name, Params: params, Results: results}
}
