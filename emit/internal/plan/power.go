package plan

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/addchains"
	"github.com/invgen/invgen/spec"
)

// A Power is the way to raise an element to a fixed exponent.
type Power struct {
	Name     string
	Exponent *big.Int
	Chain    *addchains.Chain // nil for the exponent 0

	// Fix is the constant to multiply by after the chain, or nil for none.
	Fix *big.Int

	// LongestRun is the most squarings that one call may make. Go cannot preempt
	// assembly, so a longer run would hold up the garbage collector.
	LongestRun int
}

// maxRivalBits is the size up to which a second exponent gets a search of its
// own. Above it one search is all the time there is.
const maxRivalBits = 1024

// maxLimbProducts is the work, in squares of the number of limbs, that one call of
// assembly may do. It takes about half a millisecond.
const maxLimbProducts = 1 << 19

func (p *Plan) planPowers(ctx context.Context) error {
	if exponents := p.Method.Needs.Exponents; exponents != nil {
		chain, err := InversionChain(ctx, p.Spec, exponents)
		if err != nil {
			return err
		}
		p.InversePower = new(p.power("inverse", chain))
	}
	for _, e := range p.Spec.Exponents {
		power, err := p.searchPower(ctx, e.Name, e.Value)
		if err != nil {
			return err
		}
		p.Powers = append(p.Powers, power)
	}
	return nil
}

func (r *Ring) searchPower(ctx context.Context, name string, e *big.Int) (Power, error) {
	if e.Sign() == 0 {
		return Power{Name: name, Exponent: e}, nil
	}
	chain, err := addchains.Search(ctx, e)
	if err != nil {
		return Power{}, err
	}
	return r.power(name, chain), nil
}

// power works out the fix. With limbs v = x·One and products that are divided
// by S, a chain gives v^e/S^(e−1). That is the wanted x^e·One times
// (One/S)^(e−1).
func (r *Ring) power(name string, chain *addchains.Chain) Power {
	p := Power{Name: name, Exponent: chain.Exponent(), Chain: chain, LongestRun: maxLimbProducts / (r.Limbs * r.Limbs)}
	scale := r.ChainMul.Scale
	ratio := r.Mod(scale, new(big.Int).ModInverse(r.One(), r.M))
	if stray := new(big.Int).Exp(ratio, sub(p.Exponent, num(1)), r.M); stray.Cmp(num(1)) != 0 {
		p.Fix = r.Mod(stray, scale)
	}
	return p
}

// allPowers returns every power of the plan.
func (p *Plan) allPowers() (powers []Power) {
	optional := []*Power{p.InversePower}
	if p.Field != nil && p.Field.Sqrt != nil {
		optional = append(optional, p.Field.Sqrt.DirectPower, p.Field.Sqrt.Power)
	}
	for _, power := range optional {
		if power != nil {
			powers = append(powers, *power)
		}
	}
	return append(powers, p.Powers...)
}

// chainsReduceApart reports whether any power multiplies, and by another reduction than Mul's.
func (p *Plan) chainsReduceApart() bool {
	multiplies := func(power Power) bool { return power.Exponent.BitLen() > 1 }
	return p.ChainMul.Reduction != p.Mul.Reduction && slices.ContainsFunc(p.allPowers(), multiplies)
}

// InversionChain returns the spec's chain, or else the shortest that a search
// finds, for one of the exponents.
func InversionChain(ctx context.Context, s *spec.Spec, exponents []*big.Int) (*addchains.Chain, error) {
	if s.Chain != "" {
		return pinnedChain(s, exponents)
	}
	var best *addchains.Chain
	for _, e := range exponents {
		// No chain is shorter than its exponent's squarings.
		if best != nil && (e.BitLen() > length(best) || e.BitLen() > maxRivalBits) {
			continue
		}
		chain, err := addchains.Search(ctx, e)
		if err != nil {
			return nil, err
		}
		if best == nil || length(chain) < length(best) {
			best = chain
		}
	}
	return best, nil
}

func pinnedChain(s *spec.Spec, exponents []*big.Int) (*addchains.Chain, error) {
	var firstErr error
	for _, e := range exponents {
		chain, err := addchains.Parse(s.Chain, e)
		if err == nil {
			return chain, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, s.Errorf("chain", "the chain is refused: %v; correct it, or remove it to have one found", firstErr)
}

func length(c *addchains.Chain) int { return c.Cost().Squarings + c.Cost().Multiplications }

// Cost describes the power's chain.
func (p Power) Cost() string {
	cost := p.Chain.Cost()
	return fmt.Sprintf("%d steps: %d squarings, %d multiplications, %d temporaries",
		length(p.Chain), cost.Squarings, cost.Multiplications, cost.Temporaries)
}
