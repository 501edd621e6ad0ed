package routines

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/tower"
)

// ProveFormula proves this of f(dst, src, norms, n), for each n that is step times one of
// [claims.Counts]. There are n elements of an extension at dst and at src, which are the same or
// apart, and n of the prime field at norms. All that it reads is below m.
//
//   - For [claims.Adjugate], it sets dst[j] and norms[j] from src[j].
//   - For [claims.Multiple], it sets dst[j] from src[j] and norms[j].
//
// It writes nothing else, and each output has the same expression for every j.
func (r Routine) ProveFormula(ctx context.Context, e *claims.Extension, formula claims.Formula, step int) (scale *big.Int, err error) {
	if r.Limbs() != 1 {
		return nil, errors.New("a lane does not hold an element")
	}
	f := format{lanes: 1, laneBits: r.W, digitBits: r.W, limit: r.M, grain: 32}
	dst, src := array{space: assembly.Output, size: e.Degree * r.W / 8, writable: true}, array{space: "src", size: e.Degree * r.W / 8}
	norms := array{space: "norms", size: r.W / 8, writable: formula == claims.Adjugate}
	places := func(a array) []assembly.Place { return span(a.space, 0, step*a.size/8) }
	w, steps := &walk{Routine: r, arrays: []array{dst, src, norms}, step: step}, &quadratics{ctx, r.Field, f, map[string]quadratic{}}
	x, k := e.Coordinates(tower.X), e.Coordinates(tower.Y)[0]

	var first []*claims.Expression
	err = w.prove(ctx, justRun, func(m *assembly.Machine, run func()) {
		l := &lanes{m, e, steps, map[*assembly.Term]lane{}}
		for i, n := range f.any(m, places(src)) {
			l.known[n[0].Term] = lane{x[i%e.Degree], i / e.Degree, r.M}
		}
		if !norms.writable {
			for j, n := range f.any(m, places(norms)) {
				l.known[n[0].Term] = lane{k, j, r.M}
			}
		}
		head, _ := w.bounds(m)
		restore := l.hideConstants(r.Function.Code[:head])
		m.Stepped = l.cut
		run()
		restore()

		outputs := slices.Collect(slices.Chunk(f.read(m, places(dst)), e.Degree))
		if norms.writable {
			for j, n := range f.read(m, places(norms)) {
				outputs[j] = append(outputs[j], n)
			}
		}
		for j, numbers := range outputs {
			expressions := l.results(j, numbers)
			if first == nil {
				first, scale = expressions, e.Require(m.Unit, formula, expressions)
			}
			m.Require(slices.EqualFunc(first, expressions, (*claims.Expression).Same), "the lanes are not shown to be alike")
		}
	}, justRun)
	return scale, err
}

// lanes follows one turn. What a plain move copies must be a known number, or a quadratic in
// such numbers. That is cut off from the way in which it was made, and is known from then on.
type lanes struct {
	*assembly.Machine
	extension *claims.Extension
	steps     *quadratics
	known     map[*assembly.Term]lane
}

// A lane is a number below a limit, whose residue is an expression in one element and its norm.
type lane struct {
	*claims.Expression
	element int // its place in the turn, or anyElement for a constant
	limit   *big.Int
}

const anyElement = -1

// target returns the places that an instruction fills, if it is a plain move of a vector.
func (l *lanes) target(in assembly.Instruction) []assembly.Place {
	if !strings.HasPrefix(in.Op, "VMOVDQU") || len(in.Operands) != 2 {
		return nil
	}
	return l.VectorPlaces(in.Operands[1], in.Operands[0].Kind|in.Operands[1].Kind)
}

// name puts an input in the place of each lane of a word that meaning knows.
func (l *lanes) name(p assembly.Place, meaning func(assembly.Value) (lane, bool)) {
	old, bits := l.Values[p], l.steps.format.laneBits
	parts := l.Split([]assembly.Value{old}, bits)
	for i, v := range parts {
		if n, ok := meaning(v); ok {
			parts[i] = assembly.Input(64)
			l.known[parts[i].Term] = n
			word := l.Join(parts, bits)[0]
			word.Secret = true
			l.Values[p] = word
		}
	}
}

// hideConstants makes inputs of the constants that some code has moved, so that circuits which
// differ only in those share a proof. It returns a function that puts back those that are untouched.
func (l *lanes) hideConstants(code []assembly.Instruction) (restore func()) {
	old, hidden := map[assembly.Place]assembly.Value{}, map[assembly.Place]*assembly.Term{}
	for _, in := range code {
		for _, p := range l.target(in) {
			if v := l.Values[p]; v.Fixed() && v.Word != nil {
				l.name(p, l.constant)
				old[p], hidden[p] = v, l.Values[p].Term
			}
		}
	}
	return func() {
		for p, term := range hidden {
			if term != nil && l.Values[p].Term == term {
				l.Values[p] = old[p]
			}
		}
	}
}

func (l *lanes) constant(v assembly.Value) (lane, bool) {
	c, m := l.Unsigned(v.Word).Constant(), l.extension.M
	return lane{l.extension.Sum(claims.Times(c)), anyElement, m}, c.Cmp(m) < 0
}

func (l *lanes) cut(in assembly.Instruction) {
	for _, p := range l.target(in) {
		l.name(p, func(v assembly.Value) (lane, bool) {
			if _, known := l.known[v.Term]; known || v.Term == nil {
				return lane{}, false
			}
			return l.derive(v), true
		})
	}
}

// derive shows a value to be a quadratic in known numbers of one element.
func (l *lanes) derive(v assembly.Value) lane {
	inputs, n := assembly.Inputs(v), lane{element: anyElement}
	var limits []*big.Int
	var operands []*claims.Expression
	for _, input := range inputs {
		operand, known := l.known[input.Term]
		l.Require(known && (operand.element == anyElement || n.element == anyElement || operand.element == n.element), "a lane depends on something that is no part of its element")
		n.element, limits, operands = max(n.element, operand.element), append(limits, operand.limit), append(operands, operand.Expression)
	}
	q, err := l.steps.prove(l.Circuit(inputs, []assembly.Value{v}), limits, l.At)
	l.Pass(err)
	var summands []claims.Summand
	for _, t := range q.terms {
		s := claims.Times(t.factor)
		for _, i := range t.inputs {
			s.Of = append(s.Of, operands[i])
		}
		summands = append(summands, s)
	}
	n.Expression, n.limit = l.extension.Sum(summands...), q.limit
	return n
}

// results requires some numbers to be below m and to come from one element, and returns their residues.
func (l *lanes) results(element int, numbers []number) (list []*claims.Expression) {
	for _, v := range numbers {
		n, known := l.known[v[0].Term]
		l.Require(known && n.element == element, "a result is not shown to come from its own element")
		l.Require(n.limit.Cmp(l.extension.M) <= 0, "the result is not shown to be reduced")
		list = append(list, n.Expression)
	}
	return list
}
