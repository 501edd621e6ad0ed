package plan

import "math/big"

// A Reduction is a way to bring a double-width product back below M.
type Reduction int

// The reductions.
const (
	// MontgomeryReduction divides by R. It needs an odd M.
	MontgomeryReduction Reduction = iota
	// Fold replaces 2^Bits by c, for M = 2^Bits − c with a small c.
	Fold
	// Truncate keeps the low bits, for a power of two.
	Truncate
	// Barrett estimates the quotient with a reciprocal. It takes any M.
	Barrett
	// SignedWord is Montgomery's on one 32-bit limb with a spare bit. Values
	// stay in (−M, M), so that no product needs a correction.
	SignedWord
	// HalfWord divides by −2^64, for an M that fills at most half a 64-bit
	// limb. A product then has no high word and needs no correction.
	HalfWord
)

func (k Reduction) String() string {
	return [...]string{
		"Montgomery reduction",
		"folding (m = 2^k − c)",
		"truncation",
		"Barrett reduction",
		"signed Montgomery reduction",
		"half-word Montgomery reduction",
	}[k]
}

// MaxRegisterLimbs is the most limbs whose running sum fits in amd64's
// registers. Folding pays only up to there.
const MaxRegisterLimbs = 9

// A Multiplier takes limbs x and y to x·y/Scale mod M.
type Multiplier struct {
	Reduction Reduction
	Scale     *big.Int
}

func (r *Ring) chooseMultipliers() (api, chain Multiplier) {
	one := num(1)
	montgomery := Multiplier{MontgomeryReduction, r.Mod(r.R())}
	switch {
	case r.PowerOfTwo():
		chain = Multiplier{Truncate, one}
	case r.foldable():
		chain = Multiplier{Fold, one}
	case !r.Odd():
		chain = Multiplier{Barrett, one}
	case r.W == 32 && r.Bits < 32:
		return montgomery, Multiplier{SignedWord, montgomery.Scale}
	case r.W == 64 && r.Bits <= 32:
		return montgomery, Multiplier{HalfWord, r.Mod(num(-1), r.R())}
	default:
		chain = montgomery
	}
	if r.Montgomery {
		return montgomery, chain
	}
	return chain, chain
}

// FoldC returns the c for which M = 2^Bits − c.
func (r *Ring) FoldC() *big.Int { return sub(Pow2(r.Bits), r.M) }

// FoldFactor returns c·2^SpareBits, which is congruent to R.
func (r *Ring) FoldFactor() *big.Int { return mul(r.FoldC(), Pow2(r.SpareBits())) }

// Reciprocal returns ⌊R²/M⌋, Barrett's constant.
func (r *Ring) Reciprocal() *big.Int { return new(big.Int).Quo(mul(r.R(), r.R()), r.M) }

func (r *Ring) foldable() bool {
	return r.Bits > 64 && r.Limbs <= MaxRegisterLimbs && r.foldBounds().Err() == nil
}

// foldBounds follows the largest operands, which may be left unreduced by an
// earlier squaring, through both folds.
func (r *Ring) foldBounds() (bs Bounds) {
	c, factor := r.FoldC(), r.FoldFactor()
	bs.Less("folding: R mod m fits in a limb", factor, Pow2(r.W))
	if r.SpareBits() == 0 {
		// The second fold may wrap round R, and the third then adds c.
		bs.Less("folding: the third fold stays within two limbs", add(mul(c, c), c), Pow2(2*r.W))
		bs.AtMost("folding: one subtraction finishes", r.R(), mul(num(2), r.M))
		return bs
	}
	excess := r.foldExcess()
	bs.Less("folding: what the first fold leaves above m's width fits in a limb", excess, Pow2(r.W))
	bs.Less("folding: the second fold ends below 2m", add(ones(r.Bits), mul(excess, c)), mul(num(2), r.M))
	return bs
}

// foldExcess bounds the bits above M's width after the first fold.
func (r *Ring) foldExcess() *big.Int {
	largest, width := sub(mul(num(2), r.M), num(1)), r.W*r.Limbs
	return shr(add(ones(width), mul(shr(mul(largest, largest), width), r.FoldFactor())), r.Bits)
}

// TryFoldFromTop reports whether a squaring may fold the high word of its top limb's
// square first, and if so records why. What comes after that must be small: the
// high half's other limbs, up to two carries above them, and the excess.
func (r *Ring) TryFoldFromTop() bool {
	others := mul(num(3), Pow2(r.W*(r.Limbs-1)))
	rest := add(mul(others, r.FoldFactor()), mul(r.foldExcess(), r.FoldC()))
	var bs Bounds
	if r.SpareBits() == 0 {
		bs.Less("folding from the top: a sum that wrapped does not wrap again", add(rest, r.FoldC()), r.R())
	} else {
		bs.Less("folding from the top: a square ends below 2m", add(ones(r.Bits), rest), mul(num(2), r.M))
	}
	if bs.Err() != nil {
		return false
	}
	r.Bounds.record(bs[0])
	return true
}

// NarrowFold reports whether the second fold's product fits in one limb.
func (r *Ring) NarrowFold() bool {
	return r.SpareBits() > 0 && mul(r.foldExcess(), r.FoldC()).BitLen() <= r.W
}

// Lazy reports whether a run of squarings under k may leave values below 2M
// and subtract M once, at its end.
func (r *Ring) Lazy(k Reduction) bool {
	return k == Fold || k == MontgomeryReduction && r.SpareBits() >= 2
}

// MontgomeryRow returns the words to multiply by q in a step of Montgomery
// reduction. If M ≡ −1 modulo 2^W then q is the low limb t0 itself, and
// (t + q·M)/2^W is ⌊t/2^W⌋ + q·(M+1)/2^W: the row is then that shorter
// constant, in which M's low all-ones limbs have become zeros.
func (r *Ring) MontgomeryRow() (row []uint64, shifted bool) {
	if next := add(r.M, num(1)); r.NegInv() == 1 && next.Cmp(r.R()) < 0 {
		return Split(shr(next, r.W), r.W, r.Limbs-1), true
	}
	return r.Words(r.M), false
}

// UseChainMul records the bounds of ChainMul, which only chains emit.
func (r *Ring) UseChainMul() { r.checkMultiplier(r.ChainMul) }

func (r *Ring) checkMultiplier(k Multiplier) {
	m, top, bs := r.M, sub(r.M, num(1)), &r.Bounds
	width, twice := r.W*r.Limbs, mul(num(2), r.M)
	switch k.Reduction {
	case MontgomeryReduction:
		// One operand is below m and the other below R, as is the quotient.
		multiple := mul(ones(width), m)
		bs.Less("Montgomery: a reduced product needs one subtraction at most",
			shr(add(mul(top, ones(width)), multiple), width), twice)
		if r.SpareBits() > 0 {
			bs.AtMost("Montgomery: 2m needs no carry word", twice, r.R())
		}
		if r.Lazy(k.Reduction) {
			lazy := sub(twice, num(1))
			bs.Less("Montgomery: squarings below 2m stay below 2m", shr(add(mul(lazy, lazy), multiple), width), twice)
		}
	case Fold:
		for _, b := range r.foldBounds() {
			bs.record(b)
		}
	case Barrett:
		bs.Less("Barrett: the reciprocal has one extra limb", r.Reciprocal(), Pow2(width+r.W))
		bs.AtMost("Barrett: a remainder below 3m has one extra limb", mul(num(3), m), Pow2(width+r.W))
	case SignedWord:
		bs.Less("signed Montgomery: products stay in (−m, m)", shr(add(mul(top, top), mul(Pow2(31), m)), 32), m)
		bs.AtMost("signed Montgomery: m fits in an int32", m, ones(31))
	case HalfWord:
		bs.Less("half-word Montgomery: a product fits in a limb", mul(top, top), Pow2(64))
	case Truncate:
	}
}

// PowerFix returns the constant to multiply by, with ChainMul, after a chain
// for the exponent e has run on an element's limbs, or nil if none is needed.
//
// With limbs v = x·P and scale S the chain gives v^e/S^(e−1), which is the
// wanted x^e·P times (P/S)^(e−1). A multiplication of several limbs that only
// chains use always gets a constant, even if that is 1: a chain of squarings
// alone would leave its assembly without a caller.
func (r *Ring) PowerFix(e *big.Int) *big.Int {
	scale := r.ChainMul.Scale
	if scale.Cmp(r.Unit()) == 0 && (r.Limbs == 1 || r.ChainMul.Reduction == r.Mul.Reduction) {
		return nil
	}
	ratio := r.Mod(scale, new(big.Int).ModInverse(r.Unit(), r.M))
	return r.Mod(new(big.Int).Exp(ratio, sub(e, num(1)), r.M), scale)
}
