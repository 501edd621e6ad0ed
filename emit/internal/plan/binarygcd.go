package plan

import "math/big"

// BinaryGCD is the binary gcd algorithm on words, modulo the odd part of the modulus.
type BinaryGCD struct {
	w     int // bits in a word
	Radix int // the most halvings in a round

	// Unrolled says that a round's products are written out for all limbs.
	// Otherwise they loop over the limbs in use, which are half as many on average.
	Unrolled bool

	// FirstLimbs is how many limbs Kaliski's cofactors start with. If the products are
	// written out, they go from there to all limbs at once.
	FirstLimbs int

	// Factor divides by 2^(Bits−1), through mul, and puts an inverse of limbs in the
	// ring's representation. It is nil unless the modulus is fixed and odd.
	Factor *big.Int
}

// maxUnrolledGCD is the most limbs for which a loop's mispredicted end costs more
// than the limbs that it saves.
const maxUnrolledGCD = 9

func (s Shape) binaryGCD() *BinaryGCD {
	g := &BinaryGCD{w: s.W, Radix: s.W - 2, Unrolled: s.Limbs <= maxUnrolledGCD, FirstLimbs: 1}
	if g.Unrolled {
		g.FirstLimbs = max(s.Limbs/2, 1)
	}
	return g
}

// Bounds returns what a round relies on.
func (g *BinaryGCD) Bounds() Bounds {
	return Bounds{below("The entries of its matrix keep their sign", twoTo(g.Radix), twoTo(g.w-1))}
}
