package plan

import "math/big"

// Lifting is the schedule of inversion modulo 2^Bits.
type Lifting struct {
	Bits, Limbs int
	LowBits     int // of them, in the low limb

	// The bits fill WholeLimbs, and leave TopBits for one more.
	WholeLimbs, TopBits int
	// NewtonSteps is how many steps invert the low limb. The first guess is
	// right to five bits, and each step doubles that.
	NewtonSteps int
}

func (s Shape) lifting(bits int) *Lifting {
	l := &Lifting{Bits: bits, Limbs: ceilDiv(bits, s.W), LowBits: min(bits, s.W), WholeLimbs: bits / s.W, TopBits: bits % s.W}
	for 5<<l.NewtonSteps < l.LowBits {
		l.NewtonSteps++
	}
	return l
}

// Bounds returns what the lifting relies on.
func (l *Lifting) Bounds() Bounds {
	return Bounds{atMost("The Newton steps reach all the bits that the low limb needs", integer(l.LowBits), integer(5).times(twoTo(l.NewtonSteps)))}
}

// An EvenSplit holds the constants that split an even modulus into a power of
// two and an odd part, and that join the inverses modulo each.
type EvenSplit struct {
	TwosPart, OddPart *big.Int

	// Each basis is 1 modulo its part and 0 modulo the other.
	TwosBasis, OddBasis *big.Int
}

func (m Modulus) evenSplit() *EvenSplit {
	k, q := m.Twos()
	return &EvenSplit{TwosPart: Pow2(k), OddPart: q, TwosBasis: m.basis(Pow2(k)), OddBasis: m.basis(q)}
}
