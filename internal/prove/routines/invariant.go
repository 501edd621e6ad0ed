package routines

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// An invariant is all that is known at a cut. cut.go shows one, and resume.go starts from one.
//
// The code applies a round's matrix during the next round, so the whole numbers in memory
// are one round old. Take rounds of 59 steps, and the cut after the third:
//
//   - memory holds f, g, d and e as they were after 118 steps;
//   - those d and e are cofactors: d·x ≡ c·f and e·x ≡ c·g modulo m, for a constant c;
//   - memory also holds the pending matrix, which is that of the last 59 steps;
//   - the registers hold ζ, and the low bits of f and g, as they are after all 177 steps.
//
// "The true f" is the one after all the steps.
type invariant struct {
	state   assembly.State // the values that are the same for every input, such as counters
	steps   int            // 177 above
	pending int            // 59 above: the pending matrix gives 2^pending times the true f and g
	c       *big.Int       // the first value of e

	// Each number in memory is a sum of signed digits, of weights 1, 2^radix, 2^(2·radix), …
	radix     int
	digits    [numbers][]kernel.Range
	cofactors *big.Int // the most that |d| and |e| are

	run int        // the length of the run that the registers are packed for, if any
	low [2]lowBits // otherwise: what they hold of f and of g
}

// These index the numbers in memory. f and g make a pair that a matrix acts on, and so do d and e.
const (
	numberF = iota
	numberG
	numberD
	numberE
	numbers
)

// lowBits says that a register plus missing equals its number modulo 2^bits.
type lowBits struct{ bits, missing int }

// owed is what the pending matrix makes of the numbers in memory. The code must have
// stored that by the next cut.
type owed struct {
	f, g kernel.Form // the true ones of the last cut

	// The rows of the matrix times the cofactors. The new cofactors are these divided by
	// 2^shift modulo m, and by cofactors_follow they are cofactors with the same c.
	d, e  kernel.Form
	shift int
}
