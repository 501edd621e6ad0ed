package plan

import (
	"math/big"
	"slices"
)

// VectorSteps is the schedule of safegcd with its numbers in AVX-512 vectors.
//
// Each run's matrix is applied as it is, so the radix is a run's length. The
// digits are signed and carries are never propagated: a product's high part
// stays in its lane, and its low part moves down one.
type VectorSteps struct {
	Of *Divsteps // the same inversion in Go, whose modulus and packed words it shares

	Runs    int
	Digits  int
	Vectors int // that hold the digits of one number

	// Start is the first value of e, as in DigitSteps.
	Start *big.Int
}

const (
	// VectorRadix is the steps in a run, and the bits in a digit.
	VectorRadix = 20

	// Below this size the scalar products cost no more.
	minVectorStepBits = 65

	// A little above this size, unpropagated carries could outgrow a lane.
	maxVectorStepBits = 8192
)

// vectorSteps plans that form of d, or returns nil if its size does not suit.
func (d *Divsteps) vectorSteps() *VectorSteps {
	bits := d.Bits
	if bits < minVectorStepBits || bits > maxVectorStepBits {
		return nil
	}
	v := &VectorSteps{
		Of:     d,
		Runs:   ceilDiv(d.Needed, VectorRadix),
		Digits: ceilDiv(bits, VectorRadix),
		Start:  d.cofactors.first(VectorRadix),
	}
	v.Vectors = ceilDiv(v.Digits, VectorBytes/8)
	return v
}

// CountBounds says that the runs make enough steps.
func (v *VectorSteps) CountBounds() Bounds {
	return Bounds{atMost("The runs of the AVX-512 code make the proved number too", v.Of.provedSteps(), integer(v.Runs).times(integer(VectorRadix)))}
}

// RangeBounds says that nothing in the assembly overflows.
func (v *VectorSteps) RangeBounds() Bounds {
	// A row of a matrix sums to at most 2^20 in absolute value, so a lane's high
	// part is no larger than the digits were, plus 2^19 from the multiple of m.
	// Then comes a low part below 2^20. There is one product for each run and a
	// closing one. That with the identity changes no digit.
	growth := twoTo(VectorRadix).plus(twoTo(VectorRadix - 1))
	return append(v.Of.packingBounds(VectorRadix),
		below("A digit, which grows with each run, fits the vector multiplier", growth.times(integer(v.Runs).plus(integer(2))), twoTo(31)),
		v.Of.cofactors.closingBound(v.Runs, VectorRadix))
}

func (v *VectorSteps) bounds() Bounds { return slices.Concat(v.CountBounds(), v.RangeBounds()) }

// Split returns x as digits, with zeros to fill the last vector.
func (v *VectorSteps) Split(x *big.Int) []uint64 {
	return Split(x, VectorRadix, v.Vectors*VectorBytes/8)
}
