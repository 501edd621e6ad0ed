package plan

import "math/big"

// A ShortReduction brings a number t < m·2^W below 2m, by subtracting q·m for one word q.
// It serves a product by a word, and Size bytes that may be m or more.
type ShortReduction struct {
	// Reciprocal is the first two words after the point of 2^Bits/m, which lies between
	// 1 and 2, low word first. q is t/2^Bits times that, and at most 1 too small.
	Reciprocal []uint64

	// Folds says that q may be just ⌊t/2^Bits⌋, since 2^Bits − m is that small.
	Folds bool
}

// ShortReduction returns that reduction. m must not be a power of two.
func (r *Ring) ShortReduction() ShortReduction {
	return ShortReduction{
		Reciprocal: Split(new(big.Int).Quo(Pow2(r.Bits+2*r.W), r.M), r.W, 2),
		Folds:      add(Pow2(r.Bits), mul(Pow2(r.W), r.FoldC())).Cmp(r.twoM().value) <= 0,
	}
}
