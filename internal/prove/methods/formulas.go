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
	"github.com/invgen/invgen/internal/tower"
)

// A formula runs the arithmetic of an extension. What a contract returns is new limbs below m,
// of which only an expression for their residue is known.
type formula struct {
	*run
	numbers  map[kernel.Node]*claims.Expression // that fit in a word, so that code may compute with them
	elements map[*words.Word]longNumber         // the others, by their first limbs
}

type longNumber struct {
	limbs claims.Number
	*claims.Expression
}

func (r *run) startFormula() *formula {
	f := &formula{r, map[kernel.Node]*claims.Expression{}, map[*words.Word]longNumber{}}
	r.Prime, r.Intercept = true, f.intercept
	return f
}

// word returns a word below m that has a residue.
func (f *formula) word(x *claims.Expression, bits int) *words.Word {
	value := f.Unknown(kernel.Below(f.M))
	if value.Constant() == nil {
		f.numbers[value[0].Node] = x
	}
	return words.Of(value, bits)
}

// element returns limbs below m that have a residue.
func (f *formula) element(x *claims.Expression) claims.Number {
	if f.Limbs() == 1 {
		return claims.Number{f.word(x, f.W)}
	}
	limbs := f.anyLimbs()
	f.elements[limbs[0]] = longNumber{limbs, x}
	return limbs
}

// residueOf returns that of a value, which must be a polynomial in known numbers.
func (f *formula) residueOf(value kernel.Form, what string) *claims.Expression {
	expanded, twos := f.Expand(value)
	unscale := f.Inverse(kernel.Pow2(twos))
	var summands []claims.Summand
	for _, t := range expanded {
		s := claims.Times(f.Mod(t.Factor, unscale))
		for _, n := range f.Multiplicands(t.Node) {
			f.Require(f.numbers[n] != nil, "%s is not shown to be a sum of products that fits in its word", what)
			s.Of = append(s.Of, f.numbers[n])
		}
		summands = append(summands, s)
	}
	if len(summands) == 1 && len(summands[0].Of) == 1 && summands[0].Factor.Cmp(one) == 0 {
		return summands[0].Of[0]
	}
	return f.Tower.Sum(summands...)
}

// reducedTo requires limbs to be below m, and returns their residue.
func (f *formula) reducedTo(n claims.Number, what string) *claims.Expression {
	if known := f.elements[n[0]]; slices.Equal(known.limbs, n) {
		return known.Expression
	}
	value := n.Value(f.Unit)
	f.Require(f.Within(value, kernel.Below(f.M)), "%s is not shown to be reduced", what)
	return f.residueOf(value, what)
}

// signs has the sign of the second operand in each kind of sum.
var signs = map[Kind]*big.Int{Sum: one, WordSum: one, Difference: minusOne, WordDifference: minusOne}

var minusOne = big.NewInt(-1)

func (f *formula) intercept(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
	c, what := f.Contracts[fn], operandOf(fn)
	element := func(i int) *claims.Expression { return f.reducedTo(f.limbs(args[i]), what) }
	word := func(i int) *claims.Expression { return f.reducedTo(f.read(args[i:i+1]), what) }
	result := func(summands ...claims.Summand) []*golang.Value {
		return golang.Array([]*words.Word{f.word(f.Tower.Sum(summands...), 64)}).Items
	}
	switch c.Kind {
	case Product:
		f.store(args[0], f.element(f.Tower.Sum(claims.Times(f.Inverse(c.Scale), element(1), element(2)))))
	case Sum, Difference:
		f.store(args[0], f.element(f.Tower.Sum(claims.Times(one, element(1)), claims.Times(signs[c.Kind], element(2)))))
	case WordSum, WordDifference:
		return result(claims.Times(one, word(0)), claims.Times(signs[c.Kind], word(1))), true
	case WordReduction:
		return result(claims.Times(f.Inverse(c.Scale), f.residueOf(f.Unsigned(args[0].Word), what))), true
	default:
		return f.byContract(fn, args)
	}
	return nil, true
}

// unknown returns a variable that holds an unknown element of the extension.
func (f *formula) unknown(u tower.Unknown) *golang.Value {
	v := &golang.Value{}
	for _, x := range f.Tower.Coordinates(u) {
		v.Items = append(v.Items, golang.Array(f.element(x)))
	}
	return v
}

// outputs requires each element to be below m, and returns their residues.
func (f *formula) outputs(elements ...*golang.Value) (list []*claims.Expression) {
	for _, v := range elements {
		list = append(list, f.reducedTo(f.read(v.Items), "the result"))
	}
	return list
}

// extensionProduct returns the claim about Mul, or with one input about Square.
func extensionProduct(inputs int) func(*run) {
	return func(r *run) {
		f, sharing := r.startFormula(), r.sharing(inputs)
		want, in := claims.Product, []*golang.Value{f.unknown(tower.X), f.unknown(tower.Y)}[:inputs]
		if sharing[1] == sharing[inputs] {
			want, in[inputs-1] = claims.Square, in[0].Copy()
		}
		args := r.share(sharing, r.anyMember(), in...)
		r.call(args...)
		scale := r.Tower.Require(r.Unit, want, f.outputs(args[0].Target.Items...))
		r.Require(scale.Cmp(r.One()) == 0, "the result is not shown to be %s in %s, but a multiple of it", want, r.Tower.Name)
	}
}

// proveFormula proves the contract of a half of an inverse. Each case must find the same scale.
func (p *Prover) proveFormula(ctx context.Context, c Contract) (scale *big.Int, err error) {
	var first []*claims.Expression
	err = p.explore(ctx, func(r *run) {
		f := r.startFormula()
		args := r.share(r.sharing(1), r.anyMember(), f.unknown(tower.X))
		elements := args[0].Target.Items
		if c.Kind == Adjugate {
			norm := golang.Array(r.anyLimbs())
			args, elements = slices.Insert(args, 1, norm.Pointer()), append(slices.Clip(elements), norm)
		} else {
			args = append(args, f.unknown(tower.Y).Items[0].Freeze().Pointer())
		}
		r.call(args...)
		outputs := f.outputs(elements...)
		if scale = r.Tower.Require(r.Unit, halves[c.Kind], outputs); first == nil {
			first = outputs
		}
		r.Require(slices.EqualFunc(first, outputs, (*claims.Expression).Same), "the result is not shown to be the same wherever z lies")
	})
	return scale, err
}
