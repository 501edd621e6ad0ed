package plan

import (
	"math/big"

	"github.com/invgen/invgen/spec"
)

// A Ring is the integers modulo M, laid out in limbs.
type Ring struct {
	Shape
	Modulus

	// Mul is the multiplication behind the API, and ChainMul the one that
	// suits a long run of dependent products. They are often the same.
	Mul, ChainMul Multiplier
}

// NewRing plans the arithmetic of a resolved spec.
func NewRing(s *spec.Spec) *Ring {
	if s.Runtime {
		return &Ring{Shape: newShape(s.Bits, s.WordSize, false), Modulus: Modulus{Runtime: true}, Mul: Multiplier{Reduction: LongDivision}}
	}
	m := Modulus{M: s.Modulus, Prime: s.Modulus.ProbablyPrime(0), Factors: s.Factors}
	return newRing(m, s.WordSize, s.Representation == spec.Montgomery)
}

func newRing(m Modulus, w int, montgomery bool) *Ring {
	return layOut(m, newShape(m.M.BitLen(), w, montgomery))
}

// compact returns the same ring with less code. Products loop. So does all else
// if there are many limbs, or an even modulus's second method, to make room for.
func (r *Ring) compact() *Ring {
	shape := r.Shape
	shape.Loops = LoopedProducts
	if r.Limbs > 4 || !r.Odd() {
		shape.Loops = LoopedAll
	}
	return layOut(r.Modulus, shape)
}

func layOut(m Modulus, shape Shape) *Ring {
	r := &Ring{Shape: shape, Modulus: m}
	api, chain := r.chooseReductions()
	r.Mul, r.ChainMul = r.multiplier(api), r.multiplier(chain)
	return r
}

// One returns the number in the limbs of the element 1. The limbs of any x hold
// x·One mod M.
func (r *Ring) One() *big.Int {
	if r.Montgomery {
		return r.Mod(r.R())
	}
	return big.NewInt(1)
}

// Half returns (M+1)/2, which is the inverse of 2 if M is odd.
func (r *Ring) Half() *big.Int { return shr(add(r.M, num(1)), 1) }

// NegInv returns −1/M modulo 2^W. M must be odd.
func (r *Ring) NegInv() uint64 { return NegInverse(r.M, r.W) }

// Inv returns 1/M modulo 2^W. M must be odd.
func (r *Ring) Inv() uint64 { return -r.NegInv() & Mask(r.W) }

// Constants are the numbers that take limbs from one scale to another. Each
// factor is meant for Mul, and makes up for its scale.
type Constants struct {
	OneSquared *big.Int // One², from which cofactors start

	Encoding     *big.Int // takes a plain number to its element
	HighEncoding *big.Int // the same, times 2^32
	Product      *big.Int // undoes the scale of an earlier product
	Inverse      *big.Int // takes the plain inverse of an element's limbs to an element
}

func (r *Ring) constants() Constants {
	one, scale := r.One(), r.Mul.Scale
	return Constants{
		OneSquared:   r.Mod(one, one),
		Encoding:     r.Mod(one, scale),
		HighEncoding: r.Mod(one, scale, Pow2(32)),
		Product:      r.Mod(scale, scale),
		Inverse:      r.Mod(one, one, scale),
	}
}
