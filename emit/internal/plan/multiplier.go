package plan

import "math/big"

// "Gains" in this package is the time without a form over the time with it, for dependent
// products on a Zen 5, with both packages taking turns in one program.

// A Reduction is a way to bring a double-width product back below M.
type Reduction int

// The reductions.
const (
	// MontgomeryReduction divides by R. It needs an odd M.
	MontgomeryReduction Reduction = iota
	// Fold replaces 2^Bits by c, for M = 2^Bits − c with a small c. In Go it gains 1.6 on
	// squares modulo 2^255 − 19.
	Fold
	// Truncate keeps the low bits, for a power of two.
	Truncate
	// Barrett estimates the quotient with a reciprocal. It takes any M.
	Barrett
	// SignedWord is Montgomery's on one 32-bit limb with a spare bit. Values
	// stay in (−M, M), so that no product needs a correction. It gains 1.5.
	SignedWord
	// HalfWord divides by −2^64, for an M that fills at most half a 64-bit
	// limb. A product then has no high word and needs no correction. It gains 1.4.
	HalfWord
	// LongDivision serves a modulus that comes at run time. A template has all of it.
	LongDivision
)

func (k Reduction) String() string {
	return [...]string{
		"Montgomery reduction",
		"folding (m = 2^k − c)",
		"truncation",
		"Barrett reduction",
		"signed Montgomery reduction",
		"half-word Montgomery reduction",
		"long division",
	}[k]
}

// A Multiplier takes limbs x and y to x·y/Scale mod M.
type Multiplier struct {
	Reduction Reduction
	Scale     *big.Int

	// Lazy says that a run of squarings leaves values below 2M, and subtracts M
	// once, at its end.
	Lazy bool

	// CarryWord says that a Montgomery product needs one bit more than the limbs
	// have, before M is subtracted.
	CarryWord bool

	// DirectProduct and DirectSquare count the direct steps with which amd64 assembly
	// starts the Montgomery reduction of a product and of a square. They gain 1.1 to 1.2.
	DirectProduct, DirectSquare int

	// NarrowFold says that the second fold's product fits in one limb. It gains only 1.01
	// to 1.03.
	NarrowFold bool

	// FoldsFromTop says that a squaring in assembly folds the high word of its
	// top limb's square first. It gains 1.15 to 1.25.
	FoldsFromTop bool
}

func (r *Ring) chooseReductions() (api, chain Reduction) {
	switch {
	case r.PowerOfTwo():
		chain = Truncate
	case r.foldable():
		chain = Fold
	case !r.Odd():
		chain = Barrett
	case r.W == 32 && r.Bits < 32:
		return MontgomeryReduction, SignedWord
	case r.W == 64 && r.Bits <= 32:
		return MontgomeryReduction, HalfWord
	default:
		chain = MontgomeryReduction
	}
	if r.Montgomery {
		return MontgomeryReduction, chain
	}
	return chain, chain
}

func (r *Ring) multiplier(k Reduction) Multiplier {
	m := Multiplier{Reduction: k, Scale: num(1)}
	switch k {
	case MontgomeryReduction:
		m.Scale, m.Lazy, m.CarryWord = r.Mod(r.R()), r.SpareBits() >= 2, r.SpareBits() == 0
		m.DirectProduct, m.DirectSquare = r.directSteps(r.m()), r.directSteps(r.squared(m))
	case SignedWord:
		m.Scale = r.Mod(r.R())
	case HalfWord:
		m.Scale = r.Mod(num(-1), r.R())
	case Fold:
		m.Lazy, m.FoldsFromTop = true, r.FoldFromTopBounds().Err() == nil
		m.NarrowFold = r.SpareBits() > 0 && r.narrowFoldBound().holds()
	case Truncate, Barrett:
	}
	return m
}

// Reciprocal returns ⌊R²/M⌋, Barrett's constant.
func (r *Ring) Reciprocal() *big.Int { return new(big.Int).Quo(mul(r.R(), r.R()), r.M) }

// MontgomeryRow returns the words to multiply by q in a step of Montgomery
// reduction. If M ≡ −1 modulo 2^W then q is the low limb t0 itself, and
// (t + q·M)/2^W is ⌊t/2^W⌋ + q·(M+1)/2^W: the row is then that shorter
// constant, in which M's low all-ones limbs have become zeros. That gains 1.1 for
// P-256, and 1.7 for P-521.
func (r *Ring) MontgomeryRow() (row []uint64, shifted bool) {
	if next := add(r.M, num(1)); r.NegInv() == 1 && next.Cmp(r.R()) < 0 {
		return Split(shr(next, r.W), r.W, r.Limbs-1), true
	}
	return r.Words(r.M), false
}

// SparseWord returns the k for which M = 2^64 − 2^k + 1, if M has that form with
// k ≥ 32 and words have 64 bits. Then 1/M is 2^k + 1 modulo 2^64, and Montgomery
// reduction needs no multiplication. That gains 1.4.
func (r *Ring) SparseWord() (k int, ok bool) {
	k = int(sub(r.M, num(1)).TrailingZeroBits())
	return k, r.W == 64 && r.Bits == 64 && k >= 32 && add(r.M, Pow2(k)).Cmp(add(r.R(), num(1))) == 0
}

// MultiplierBounds returns what a multiplier relies on.
func (r *Ring) MultiplierBounds(k Multiplier) (bs Bounds) {
	m := r.m()
	switch k.Reduction {
	case MontgomeryReduction:
		if !k.CarryWord {
			bs = append(bs, atMost("A number below 2m needs no carry word", r.twoM(), r.r()))
		}
		if k.Lazy {
			square := r.twoM().less1().squared().plus(r.r().less1().times(m)).over(r.r())
			bs = append(bs, below("A number below 2m may be squared, and stays below 2m", square, r.twoM()))
		}
	case Fold:
		if bs = r.foldBounds(); k.NarrowFold {
			bs = append(bs, r.narrowFoldBound())
		}
	case Barrett:
		bs = Bounds{below("Barrett's reciprocal has only one limb more than m", r.r().squared().over(m), twoTo(r.Width()+r.W))}
	case SignedWord:
		bs = Bounds{below("A signed product stays in (−m, m)", m.less1().squared().plus(twoTo(31).times(m)).over(twoTo(32)), m),
			below("m fits in an int32", m, twoTo(31))}
	case HalfWord:
		bs = Bounds{below("A whole product fits in a limb", m.less1().squared(), twoTo(64))}
	case Truncate, LongDivision:
	}
	return bs
}
