package source

import (
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
)

// These methods serve the templates of the emitted tests only.

// CallsOf returns those of some calls of Element's methods, such as "Mul(&x, &y)", that
// the package has the method for.
func (v View) CallsOf(calls ...string) []string {
	return slices.DeleteFunc(calls, func(call string) bool {
		name, _, _ := strings.Cut(call, "(")
		return !v.Uses("Element." + name)
	})
}

// FoldedChains returns the multiplication of chains if it is not the one behind
// Mul, and otherwise nil.
func (v View) FoldedChains() *plan.Multiplication {
	if m := v.ChainMultiplication(); m.Mul != plan.Mul {
		return &m
	}
	return nil
}

// Divides reports whether the package has long division.
func (v View) Divides() bool { return v.Method.Name == "euclid" || v.Spec.Extras.Solve }

// HalfScale returns the h for which mul divides by 4^h.
func (v View) HalfScale() int {
	if v.Mul.Reduction == plan.MontgomeryReduction {
		return v.Width() / 2
	}
	return 0
}

// QuickRoots reports whether math/big finds square roots modulo m quickly. Its
// time grows with the square of the number of twos in m−1.
func (v View) QuickRoots() bool {
	const maxBits, maxTwos = 640, 32
	return v.Odd() && v.Bits <= maxBits && v.Prime && new(big.Int).Rsh(v.M, 1).TrailingZeroBits() < maxTwos
}

// TopLimbBits returns how many bits of the top limb the modulus uses.
func (v View) TopLimbBits() int { return v.W - v.SpareBits() }

// SmallUnit returns the least number above 2 that has an inverse.
func (v View) SmallUnit() int64 {
	n := int64(3)
	for new(big.Int).ModInverse(big.NewInt(n), v.M) == nil {
		n++
	}
	return n
}
