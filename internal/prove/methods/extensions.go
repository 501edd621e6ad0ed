package methods

import (
	"context"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
	"github.com/invgen/invgen/internal/prove/words"
)

// A member is an element of the extension that the proof is about, with each coordinate below m.
// That field holds the prime field, so above the formulas a member is a power, as an element is.

// In these contracts z may be x, and dst may be src. Otherwise all arguments lie apart.
const (
	Adjugate Kind = "adjugate" // sets z and a norm from x, by [claims.Adjugate]
	Multiple Kind = "multiple" // sets z = x·k/Scale, for an element k

	// These are the same in assembly, on each of n members and norms. n is Lanes.Step times
	// one of [claims.Counts].
	Adjugates Kind = "adjugates"
	Multiples Kind = "multiples"

	// These are Batch on members, with a scratch slice of elements. For NormBlock that is as long as
	// src, and for NormBlocks its length is one of [claims.Counts].
	NormBlock  Kind = "block of norms"
	NormBlocks Kind = "blocks of norms"
)

var halves = map[Kind]claims.Formula{Adjugate: claims.Adjugate, Adjugates: claims.Adjugate, Multiple: claims.Multiple, Multiples: claims.Multiple}

// ExtensionOf returns the name of the type that a function's first parameter points at or is a
// slice of, if that is an exported array of elements. Otherwise it returns "".
func ExtensionOf(fn *types.Func) string {
	var named *types.Named
	if params := golang.Parameters(fn); len(params) > 0 {
		if t, ok := params[0].Type().(interface{ Elem() types.Type }); ok {
			named, _ = t.Elem().(*types.Named)
		}
	}
	if named == nil || !token.IsExported(named.Obj().Name()) {
		return ""
	}
	if array, ok := named.Underlying().(*types.Array); !ok || array.Elem().String() != "Element" {
		return ""
	}
	return named.Obj().Name()
}

// anyLimbs returns those of an element, of which nothing is known.
func (r *run) anyLimbs() (n claims.Number) {
	for range r.Limbs() {
		n = append(n, words.Deferred(r.W))
	}
	return n
}

// anyMember returns a variable of the extension's type, with any limbs.
func (r *run) anyMember() *golang.Value {
	v := &golang.Value{}
	for range r.Tower.Degree {
		v.Items = append(v.Items, golang.Array(r.anyLimbs()))
	}
	return v
}

func isMember(v *golang.Value) bool { return v.Items != nil && v.Items[0].Items != nil }

// member returns new limbs that hold a power.
func (r *run) member(p power) *golang.Value {
	v := r.anyMember()
	if p.factor.Sign() != 0 {
		r.members = append(r.members, record{limbs: r.read(v.Leaves()), power: p})
		return v
	}
	for _, leaf := range v.Leaves() {
		leaf.Word = words.Int(0, r.W)
	}
	return v
}

// zeroOrMember returns any member, in a case for 0 and one for the others.
func (r *run) zeroOrMember(kernel.Form) *golang.Value {
	if r.Choose(2) == 0 {
		return r.member(power{factor: new(big.Int)})
	}
	return r.member(r.addBase(base{unit: true, operation: Multiple}))
}

// memberIn requires limbs to be 0, or all those of one known member.
func (r *run) memberIn(v *golang.Value, what string) power {
	limbs := claims.Number(r.read(v.Leaves()))
	if i := slices.IndexFunc(r.members, func(known record) bool { return slices.Equal(known.limbs, limbs) }); i >= 0 {
		return r.members[i].power
	}
	isZero := !slices.ContainsFunc(limbs, func(w *words.Word) bool { return w.Constant() == nil || w.Constant().Sign() != 0 })
	r.Require(isZero, "%s is not shown to be a whole element of %s", what, r.Tower.Name)
	return power{factor: new(big.Int)}
}

// normOf returns the norm that a function makes of x, and the z that goes with it.
func (r *run) normOf(fn *types.Func, c Contract, x power) (norm, z power) {
	inverse, ok := r.invert(x)
	if r.Require(ok, "%s is not shown to be 0 or a unit", operandOf(fn)); x.factor.Sign() == 0 {
		return x, x
	}
	if i := slices.IndexFunc(r.bases, func(b base) bool { return b.by == fn && b.of.equal(x) }); i >= 0 {
		norm = powerOfBase(i)
	} else {
		norm = r.addBase(base{unit: true, operation: Adjugate, of: x, by: fn})
	}
	return norm, r.times(norm, inverse, r.Mod(c.Scale, r.One(), r.One()))
}

// targets returns what some pointers point at, of which the one to an element must lie outside the members.
func (r *run) targets(element *golang.Value, members ...*golang.Value) (targets []*golang.Value) {
	for _, pointer := range append(members, element) {
		r.Require(pointer.Target != nil, "a nil pointer is followed")
		r.Require(!slices.Contains(pointer.Target.Items, element.Target), "an element is not shown to lie apart from the other arguments")
		targets = append(targets, pointer.Target)
	}
	return targets
}

func (r *run) adjugate(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	targets := r.targets(args[1], args[0], args[2])
	norm, z := r.normOf(fn, c, r.residue(targets[1], operandOf(fn)))
	r.Assign(targets[0], r.member(z))
	r.Assign(targets[2], r.item(norm))
	return nil
}

func (r *run) multipleOf(fn *types.Func, c Contract, x, k *golang.Value) *golang.Value {
	return r.member(r.times(r.residue(x, operandOf(fn)), r.residue(k, operandOf(fn)), c.Scale))
}

func (r *run) multiple(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	targets := r.targets(args[2], args[0], args[1])
	r.Assign(targets[0], r.multipleOf(fn, c, targets[1], targets[2]))
	return nil
}

func extensionInverse(r *run) {
	r.Prime = true
	x := r.zeroOrMember(nil)
	want, _ := r.invert(r.residue(x, "x"))
	args := r.share(r.sharing(1), r.anyMember(), x)
	r.call(args...)
	r.Require(r.residue(args[0].Target, "the result").equal(want), "the result is not shown to be the inverse")
}

func formulaInAssembly(r routines.Routine, ctx context.Context, c Contract) (*big.Int, error) {
	return r.ProveFormula(ctx, c.Tower, halves[c.Kind], c.Lanes.Step)
}

func (r *run) inLanes(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	n, spans := r.steps(args[3], claims.Counts, c.Lanes.Step), r.spans(args[:3]...)
	dst, src, norms := r.first(spans[0], n), r.first(spans[1], n), r.first(spans[2], n) // the last is of another type
	r.requireSameOrApart(dst, src)
	r.requireReduced(src, operandOf(fn))
	x, k := r.Contents(src), r.Contents(norms)
	if c.Kind == Multiples {
		r.requireReduced(norms, operandOf(fn))
		r.Overwrite(dst, func(j kernel.Form) *golang.Value { return r.multipleOf(fn, c, x(j), k(j)) })
		return nil
	}
	r.Overwrite(dst, func(j kernel.Form) *golang.Value {
		_, z := r.normOf(fn, c, r.residue(x(j), operandOf(fn)))
		return r.member(z)
	})
	r.Overwrite(norms, func(j kernel.Form) *golang.Value {
		norm, _ := r.normOf(fn, c, r.residue(x(j), operandOf(fn)))
		return r.item(norm)
	})
	return nil
}

func (p *Prover) proveNormBlocks(ctx context.Context, c Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.startBatch()
		dst, src := r.sameOrApart(r.anyLength(nil))
		norms := r.elements(src.Len, nil)
		if c.Kind == NormBlocks {
			norms.Len = r.Unknown(claims.Counts)
		}
		r.requireBatch(dst, src, sliceOf(dst), sliceOf(src), sliceOf(norms))
	})
}

func (r *run) normBlocks(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	spans := r.spans(args...)
	src, norms := spans[1], spans[2] // which are of different types
	fits := c.Kind == NormBlock && r.Equal(norms.Len, src.Len) || c.Kind == NormBlocks && r.Within(norms.Len, claims.Counts)
	r.Require(fits, "the scratch of %s is not shown to have the right length", fn.Name())
	r.Overwrite(norms, nil)
	return r.batch(fn, c, args[:2])
}
