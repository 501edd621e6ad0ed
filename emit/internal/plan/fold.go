package plan

import "math/big"

// MaxRegisterLimbs is the most limbs whose running sum fits in the
// registers. Folding pays only up to there.
const MaxRegisterLimbs = 9

// FoldC returns the c for which M = 2^Bits − c.
func (r *Ring) FoldC() *big.Int { return sub(Pow2(r.Bits), r.M) }

// FoldFactor returns c·2^SpareBits, which is congruent to R.
func (r *Ring) FoldFactor() *big.Int { return mul(r.FoldC(), Pow2(r.SpareBits())) }

func (r *Ring) foldable() bool {
	return r.Bits > 64 && r.UnrolledProduct() && r.Limbs <= MaxRegisterLimbs && r.foldBounds().Err() == nil
}

// foldBounds follows the largest operands, which may be left unreduced by an
// earlier squaring, through both folds.
func (r *Ring) foldBounds() Bounds {
	c := literal(r.FoldC())
	fits := below("R mod m fits in a limb", literal(r.FoldFactor()), twoTo(r.W))
	if r.SpareBits() == 0 {
		// The second fold may wrap round R, and the third then adds c.
		return Bounds{
			fits,
			below("A sum that wrapped takes its carry within two limbs", c.squared().plus(c), twoTo(2*r.W)),
			atMost("One subtraction of m reduces any limbs", r.r(), r.twoM()),
		}
	}
	return Bounds{
		fits,
		below("What the first fold leaves above the width of m fits in a limb", r.foldExcess(), twoTo(r.W)),
		below("The second fold ends below 2m", twoTo(r.Bits).less1().plus(literal(r.foldExcess().value).times(c)), r.twoM()),
	}
}

// foldExcess bounds the bits above M's width after the first fold.
func (r *Ring) foldExcess() term {
	high := r.twoM().less1().squared().over(r.r())
	return r.r().less1().plus(high.times(literal(r.FoldFactor()))).over(twoTo(r.Bits))
}

func (r *Ring) narrowFoldBound() Bound {
	return below("The second fold's product fits in a limb", literal(r.foldExcess().value).times(literal(r.FoldC())), twoTo(r.W))
}

// FoldFromTopBounds says when a squaring may fold from the top. What comes after
// the first fold must be small: the high half's other limbs, up to two carries
// above them, and the excess.
func (r *Ring) FoldFromTopBounds() Bounds {
	c, others := literal(r.FoldC()), integer(3).times(twoTo(r.W*(r.Limbs-1)))
	rest := others.times(literal(r.FoldFactor())).plus(literal(r.foldExcess().value).times(c))
	if r.SpareBits() == 0 {
		return Bounds{below("Folded from the top, a sum that wrapped does not wrap again", rest.plus(c), r.r())}
	}
	return Bounds{below("Folded from the top, a square ends below 2m", twoTo(r.Bits).less1().plus(rest), r.twoM())}
}
