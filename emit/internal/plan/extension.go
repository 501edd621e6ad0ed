package plan

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/spec"
)

// An Extension is an extension field, and the programs of its arithmetic.
type Extension struct {
	spec.Extension
	*tower.Ring
	formula.Formulas
}

// maxBlockTerms is the work, in products and additions, that one call of an extension's
// assembly may do. It takes about a millisecond with AVX2 on 64-bit lanes.
const maxBlockTerms = 1 << 19

// ExtensionBlock returns how many elements of an extension share one inversion.
func (p *Plan) ExtensionBlock(e Extension) int {
	work, block := formula.Count(1, e.Adjugate), p.Batch.Block
	for p.HasAssembly(ExtensionHalves) && block > 2*p.Batch.Short && block*(work.Products+work.Additions) > maxBlockTerms {
		block /= 2
	}
	return block
}

// Sums says how the programs of the extensions are carried out. Each product in them is divided
// by a scale, and each constant is multiplied by that beforehand. The adjugate and the norm then
// differ from the true ones by powers of the scale, which cancel in the inverse.
type Sums struct {
	// Together is the most products that are added up before one reduction. If that is 1, Go
	// multiplies elements by mul. Otherwise it multiplies words.
	Together int

	Scale *big.Int // in Go
}

// InWords reports whether Go multiplies words, and not elements.
func (s Sums) InWords() bool { return s.Together > 1 }

func (r *Ring) sums() Sums {
	if r.Bits < 32 {
		return Sums{Together: 4, Scale: r.Mod(num(-1), Pow2(64))}
	}
	return Sums{Together: 1, Scale: r.Mul.Scale}
}

// SumBounds returns what a sum of products in words relies on. One factor may be m − x, which is at most m.
func (p *Plan) SumBounds() Bounds {
	if !p.Sums.InWords() {
		return nil
	}
	return Bounds{below("A sum of products fits in 64 bits", p.largestSum(p.Sums.Together), twoTo(64))}
}

// VectorSumBounds returns what vectors rely on besides.
func (p *Plan) VectorSumBounds() Bounds {
	if !p.Sums.InWords() || !p.HasAssembly(ExtensionHalves) {
		return nil
	}
	return Bounds{
		below("The high half of a sum of two products is below m", p.largestSum(2).over(twoTo(32)), p.m()),
		below("The high half of a longer sum is below 2m", p.largestSum(p.Sums.Together).over(twoTo(32)), p.twoM()),
	}
}

func (r *Ring) largestSum(products int) term {
	return integer(products).times(r.m()).times(r.m().less1())
}

func (p *Plan) planExtensions(ctx context.Context) error {
	for _, e := range p.Spec.Extensions {
		p.Sums = p.sums()
		field, err := tower.New(ctx, p.M, e.Tower)
		if bad, ok := errors.AsType[*tower.StepError](err); ok {
			return p.Spec.Errorf(fmt.Sprint("extensions.", e.Name, ".", bad.Step), "in %s: %v", e.Name, err)
		} else if err != nil {
			return err
		}
		// The limbs of x·y hold One·x·y, and a product of limbs is One²·x·y/Scale.
		formulas, err := formula.Derive(ctx, field, p.Mod(p.Sums.Scale, new(big.Int).ModInverse(p.One(), p.M)))
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			return fmt.Errorf("invgen cannot emit correct code for %s; please report it: %w", e.Name, err)
		}
		p.Extensions = append(p.Extensions, Extension{e, field.Ring, formulas})
	}
	return nil
}
