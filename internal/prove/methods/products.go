package methods

import (
	"context"
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
)

// Products sets z[j] = x[j]·y[j]/Scale for each j below n, where n is in [claims.Counts].
// In Go n is len(z), and x and y may be longer. z is apart from them.
const Products Kind = "products"

func (p *Prover) proveProducts(ctx context.Context, _ Contract) (*big.Int, error) {
	multiply := func(r *run, n kernel.Form, content golang.Content) (z golang.Span, x, y golang.Content) {
		z, inputs := r.elements(n, nil), []golang.Span{r.elements(r.anyLength(n), content), r.elements(r.anyLength(n), content)}
		inputs[0].Freeze()
		inputs[1].Freeze()
		r.Run(r.Function, sliceOf(z), sliceOf(inputs[0]), sliceOf(inputs[1]))
		return z, r.Contents(inputs[0]), r.Contents(inputs[1])
	}
	scale, err := p.guessScale(ctx, func(r *run, unit claims.Number) power {
		z, _, _ := multiply(r, kernel.Int(1), func(kernel.Form) *golang.Value { return golang.Array(unit) })
		return r.residue(r.Contents(z)(nil), "the result")
	})
	if err != nil {
		return nil, err
	}
	return scale, p.explore(ctx, func(r *run) {
		n := r.anyLength(kernel.Int(1))
		r.Assume(n, claims.Counts)
		z, x, y := multiply(r, n, r.anyElement)
		r.requireContent(z, r.productsOf(x, y, scale), "an element of the result is not shown to be the product")
	})
}

func productsInAssembly(r routines.Routine, ctx context.Context, _ Contract) (*big.Int, error) {
	return r.ProveProducts(ctx, r.M)
}

func (r *run) productsOf(x, y golang.Content, scale *big.Int) golang.Content {
	return func(j kernel.Form) *golang.Value {
		return r.item(r.times(r.residue(x(j), "a factor"), r.residue(y(j), "a factor"), scale))
	}
}

func (r *run) products(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	spans := r.spans(args[:3]...)
	z := spans[0]
	if len(args) > 3 {
		z = r.first(z, r.count(args[3], claims.Counts))
	}
	r.Require(r.Within(z.Len, claims.Counts), "%s is not shown to get from 1 to %v elements", fn.Name(), claims.Counts.Hi)
	r.requireApart(z, spans[1:]...)
	x, y := r.first(spans[1], z.Len), r.first(spans[2], z.Len)
	r.requireReduced(x, operandOf(fn))
	r.requireReduced(y, operandOf(fn))
	r.Overwrite(z, r.productsOf(r.Contents(x), r.Contents(y), c.Scale))
	return nil
}
