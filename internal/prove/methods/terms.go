package methods

import (
	"context"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// These contracts are for the helpers of extensions, which call them too often to take their
// cases. Any other proof runs their code.
const (
	Difference     Kind = "difference"      // z = x − y mod m, for x < m and y < m; z may be either
	WordSum        Kind = "word sum"        // x + y mod m, for words x < m and y < m
	WordDifference Kind = "word difference" // x − y mod m, likewise
	WordReduction  Kind = "word reduction"  // t/Scale mod m, for any word t
	Sameness       Kind = "sameness"        // all ones if z = x, and otherwise 0, for z < m and x < m
)

// servesExtensions reports whether a function has one of those contracts.
func servesExtensions(fn *types.Func) bool {
	return slices.Contains([]Kind{Difference, WordSum, WordDifference, WordReduction, Sameness}, KindOf(fn))
}

func (p *Prover) proveDifference(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, linear(1, 1, -1))
}

// requireWord runs a function of words, and requires scale times its result to be a value modulo m.
func (r *run) requireWord(scale *big.Int, want kernel.Form, what string, operands ...kernel.Form) {
	r.Require(r.Limbs() == 1, "a word does not hold an element")
	var args []*golang.Value
	for _, x := range operands {
		args = append(args, secret(x, 64))
	}
	r.RequireResidue(r.Unit, r.read(r.Run(r.Function, args...)), r.M, scale, want, what)
}

func (p *Prover) proveWordSum(ctx context.Context, c Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		x, y := r.Unknown(kernel.Below(r.M)), r.Unknown(kernel.Below(r.M))
		r.requireWord(one, x.Plus(y.Times(signs[c.Kind])), "the sum or difference", x, y)
	})
}

func (p *Prover) proveWordReduction(ctx context.Context, _ Contract) (*big.Int, error) {
	scale := p.Mod(minusOne, kernel.Pow2(64))
	return scale, p.explore(ctx, func(r *run) {
		t := r.Unknown(kernel.Unsigned(64))
		r.requireWord(scale, t, "the sum over −2^64", t)
	})
}

// onlyInFormulas stands in for a call that no [formula] has taken.
func (r *run) onlyInFormulas(fn *types.Func, _ Contract, _ []*golang.Value) []*golang.Value {
	r.Fail("the prover does not understand this call of %s", fn.Name())
	return nil
}

func (p *Prover) proveSameness(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) { r.requireEquality(-1) })
}

// sameness knows its answer only for the same limbs, and for the two that the proof has set apart.
func (r *run) sameness(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	z, x := r.reduced(r.limbs(args[0]), operandOf(fn)), r.reduced(r.limbs(args[1]), operandOf(fn))
	mask := r.Zero(fn.Signature().Results().At(0).Type())
	isPair := func(a, b power) bool { return r.different != nil && a.equal(r.different[0]) && b.equal(r.different[1]) }
	switch {
	case z.equal(x):
		mask.Word = words.Int(-1, mask.Word.Bits)
	case !isPair(z, x) && !isPair(x, z):
		r.Forget(mask)
	}
	mask.Secret = true
	return []*golang.Value{mask}
}

// extensionEquality returns the parts of the claim about Equal, or with one operand about IsZero.
// There is a part for each coordinate in which the two may differ, and a last one for none.
func extensionEquality(operands int) func(*Prover) []func(*run) {
	return func(p *Prover) (parts []func(*run)) {
		for i := range p.Tower.Degree + 1 {
			parts = append(parts, func(r *run) {
				z, x, want := &golang.Value{}, &golang.Value{}, 1
				for j := range p.Tower.Degree {
					other := golang.Array(r.Const(new(big.Int)))
					if operands == 2 {
						other = r.anyElement(nil)
					}
					own := other.Copy()
					if i < p.Tower.Degree {
						own = r.anyElement(nil)
					}
					if j == i {
						want, r.different = 0, &[2]power{r.residue(own, "z"), r.residue(other, "x")}
					}
					z.Items, x.Items = append(z.Items, own), append(x.Items, other)
				}
				answer := r.Run(r.Function, []*golang.Value{z.Freeze().Pointer(), x.Freeze().Pointer()}[:operands]...)[0]
				r.RequireValue(r.Unit, claims.Number{answer.Word}.Value(r.Unit), kernel.Int(want), "the answer is not shown to say whether all coordinates are equal")
			})
		}
		return parts
	}
}
