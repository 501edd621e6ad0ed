package formula

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/tower"
)

// Check runs each program on unknowns, and requires its outputs to be the right polynomials in
// them. For Adjugate, that says that x times its adjugate is its norm, as an identity.
func (fs Formulas) Check(ctx context.Context, f *tower.Field) error {
	a := f.Algebra()
	x, y := a.Unknown(tower.X), a.Unknown(tower.Y)
	norm, adjugate := a.Norm()
	var scaled []tower.Polynomial
	for _, c := range x {
		scaled = append(scaled, a.Times(c, y[0]))
	}
	for _, claim := range []struct {
		name string
		Program
		want []tower.Polynomial
	}{
		{"product", fs.Mul, a.Coordinates(fs.Factor, tower.Monomial{tower.X: {1}, tower.Y: {1}})},
		{"square", fs.Square, a.Coordinates(fs.Factor, tower.Monomial{tower.X: {2}})},
		{"adjugate", fs.Adjugate, append(adjugate, norm)},
		{"multiple", fs.Scale, scaled},
	} {
		if !slices.EqualFunc(claim.run(a, x, y), claim.want, a.Same) {
			return fmt.Errorf("the formula for the %s is false", claim.name)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (p Program) run(a *tower.Algebra, x, y []tower.Polynomial) (outputs []tower.Polynomial) {
	values := [...][]tower.Polynomial{First: x, Second: y, Result: nil}
	for _, s := range p.Sums {
		var sum tower.Polynomial
		for _, t := range s.Terms {
			term, factor := values[t.X.Source][t.X.Index], big.NewInt(1)
			if t.Y.Source == Constant {
				factor.Set(p.Constants[t.Y.Index])
			} else if t.Y.Source != Nowhere {
				term = a.Times(term, values[t.Y.Source][t.Y.Index])
			}
			if t.Minus {
				factor.Neg(factor)
			}
			sum = a.Plus(sum, factor, term)
		}
		values[Result] = append(values[Result], sum)
	}
	for _, v := range p.Outputs {
		outputs = append(outputs, values[v.Source][v.Index])
	}
	return outputs
}
