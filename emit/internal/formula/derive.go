package formula

import (
	"context"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/addchains"
	"github.com/invgen/invgen/internal/tower"
)

// Formulas is the arithmetic of one field. x is the first operand, and y the second.
type Formulas struct {
	Mul, Square Program // Factor·x·y, and Factor·x²
	Factor      *big.Int

	// Adjugate gives the product of the other conjugates of x, and then the norm, which is x
	// times that. Scale gives x times the first coordinate of y. So Scale takes the adjugate
	// and the inverse of the norm to the inverse of x.
	Adjugate, Scale Program
}

// Derive returns the formulas of a field, once they have passed [Formulas.Check].
func Derive(ctx context.Context, f *tower.Field, factor *big.Int) (Formulas, error) {
	product := func(y func(*builder) element) Program {
		b := newBuilder(f)
		b.Outputs = b.outputs(b.product(b.operand(First), y(b), f.Degree))
		return b.Program
	}
	scaled := func(s Source) func(*builder) element {
		return func(b *builder) element {
			return b.operand(s).through(func(c tower.Element) tower.Element { return f.Scale(c, factor) })
		}
	}
	b := newBuilder(f)
	adjugate, norm, err := b.adjugate(ctx, b.operand(First), subfieldDegrees(f.Ring))
	if err != nil {
		return Formulas{}, err
	}
	b.Outputs = append(b.outputs(adjugate), norm)
	formulas := Formulas{
		Mul: product(scaled(Second)), Square: product(scaled(First)), Factor: factor,
		Adjugate: b.Program, Scale: product(func(b *builder) element { return b.operand(Second)[:1] }),
	}
	return formulas, formulas.Check(ctx, f)
}

// subfieldDegrees returns those of a chain of subfields, from the field itself down to 1. It
// passes through each field of the tower, and each has a prime degree over the next.
func subfieldDegrees(r *tower.Ring) []int {
	degrees := []int{r.Degree}
	for ; r.Below != nil; r = r.Below {
		for d, prime := r.Degree, 2; d > r.Below.Degree; {
			if d/r.Below.Degree%prime != 0 {
				prime++
				continue
			}
			d /= prime
			degrees = append(degrees, d)
		}
	}
	return degrees
}

// adjugate takes x down the chain of subfields by norms, and multiplies back up.
func (b *builder) adjugate(ctx context.Context, x element, degrees []int) (adjugate element, norm Value, err error) {
	from, to := degrees[0], degrees[1]
	b.stage = fmt.Sprintf("The product of the other conjugates, from degree %d down to %d.", from, to)
	others, err := b.otherConjugates(ctx, x, from, to)
	if err != nil {
		return nil, norm, err
	}
	b.stage = fmt.Sprintf("The norm, from degree %d down to %d.", from, to)
	below := b.product(x, others, to)
	if to == 1 {
		return others, below[0].Value, ctx.Err()
	}
	if adjugate, norm, err = b.adjugate(ctx, below, degrees[1:]); err != nil {
		return nil, norm, err
	}
	b.stage = fmt.Sprintf("The adjugate in degree %d: the other conjugates, times the adjugate of their norm.", from)
	return b.product(others, adjugate, from), norm, ctx.Err()
}

// otherConjugates returns the product of those of x over a subfield. The product of the first a
// and the first b of them gives that of the first a + b, through a Frobenius map. So it follows
// an addition chain, as Itoh and Tsujii do. Multiplied out, that gives the closed forms of a
// quadratic step and of a cubic one.
func (b *builder) otherConjugates(ctx context.Context, x element, from, to int) (element, error) {
	type run struct {
		element
		length int
	}
	conjugate := func(x element, times int) element {
		return x.through(func(c tower.Element) tower.Element { return b.Frobenius(c, times*to) })
	}
	join := func(p, q run) run {
		return run{b.product(p.element, conjugate(q.element, p.length), from), p.length + q.length}
	}
	chain, err := addchains.Search(ctx, big.NewInt(int64(from/to-1)))
	if err != nil {
		return nil, err
	}
	last := run{conjugate(x, 1), 1}
	runs := map[addchains.Register]run{addchains.Input: last}
	for _, s := range chain.Steps() {
		if last = runs[s.X]; s.Squarings == 0 {
			last = join(last, runs[s.Y])
		}
		for range s.Squarings {
			last = join(last, last)
		}
		runs[s.Dst] = last
	}
	return last.element, nil
}
