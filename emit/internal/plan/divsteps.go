package plan

import (
	"fmt"
	"math/big"
	"slices"
)

// Divsteps is safegcd for one odd modulus, or for any that comes at run time.
type Divsteps struct {
	Schedule
	M   *big.Int // the ring's modulus, or its odd part; nil at run time
	Odd *Ring    // the integers modulo M

	// Passed has the parameters that bring M, −1/M modulo 2^W and the length of M
	// at run time. The counts are then those of the capacity, and a shorter M takes fewer.
	Passed Params

	cofactors cofactors
}

// cofactors is how d and e start and grow in assembly, which divides them by
// 2^radix in each round.
type cofactors interface {
	first(radix int) *big.Int             // the first value of e, if it is a constant of the modulus
	limit(rounds, radix int) term         // bounds |d| and |e| after the rounds
	closingBound(rounds, radix int) Bound // says that one more division reduces d
}

func closingBound(remark string, limit, m term, radix int) Bound {
	return below("The closing division leaves d in (−m, m)"+remark, limit.plus(twoTo(radix-1).times(m)).over(twoTo(radix)), m)
}

// A Schedule gives the counts of safegcd, and the size of the numbers that the
// Go code keeps. It serves every odd modulus up to a limit.
//
// The steps are grouped into Rounds of Radix steps. A round is made of Runs,
// each short enough that a row of its matrix shares one word with the low bits
// of f or g.
type Schedule struct {
	Bits int // of the limit
	W    int

	Needed int // the proved number of steps
	Rounds int
	Radix  int
	Runs   []int // steps in each run of a round

	// Field is the width of the two lower fields of a packed word.
	Field int

	// StateLimbs is the most limbs that d + 2^(n+2)·f takes, after n steps. Of the
	// last f it holds lastBits bits and a sign.
	StateLimbs int
	lastBits   int
}

// runsPerRound is the most runs whose matrices together fit in a word.
const runsPerRound = 3

// The theorem below takes StepsPerBit/2^StepsShift steps for each bit.
const StepsPerBit, StepsShift = 9437, 12

// NeededDivsteps returns how many half-delta divsteps bring g to 0 from any
// odd f and 0 ≤ g ≤ f ≤ 2^bits, by Bernstein and Harrison's theorem.
func NeededDivsteps(bits int) int { return ceilDiv(StepsPerBit*bits+1, 1<<StepsShift) }

// Stretches reports whether the length of a run-time modulus decides how many digits the
// assembly works on, besides how many steps it makes. The digits of the first 1024 bits or
// so are always in use, since they cost little where they are written out between steps.
func (d *Divsteps) Stretches() bool { return d.Passed != nil && d.Bits > maxUnrolledBits }

func newSchedule(limit *big.Int, w int, prime bool) Schedule {
	d := Schedule{Bits: limit.BitLen(), W: w, Needed: NeededDivsteps(limit.BitLen()), Field: w / 3}
	longestRun := d.Field - 1

	// The costs are rough cycle counts. They only rank the radixes.
	const stepCost, runCost, roundCost, digitCost = 3, 12, 20, 8
	best := 0
	for radix := runsPerRound * longestRun; radix >= longestRun/2; radix-- {
		rounds, runs := ceilDiv(d.Needed, radix), ceilDiv(radix, longestRun)
		cost := rounds * (radix*stepCost + runs*runCost + roundCost + digitCount(reducedCofactors{m: literal(limit)}, rounds, radix)*digitCost)
		if best == 0 || cost < best {
			best, d.Rounds, d.Radix = cost, rounds, radix
		}
	}
	for left, runs := d.Radix, ceilDiv(d.Radix, longestRun); runs > 0; runs-- {
		d.Runs = append(d.Runs, ceilDiv(left, runs))
		left -= ceilDiv(left, runs)
	}

	// Modulo a prime the last f is ±1, or else x and d are 0.
	d.lastBits = d.Bits
	if prime {
		d.lastBits = 1
	}
	d.StateLimbs = d.limbsFor(d.Steps(), d.lastBits)
	return d
}

// LimbsAfter returns how many limbs hold a cofactor after so many steps, and
// above it the whole of f or g.
func (d Schedule) LimbsAfter(steps int) int { return d.limbsFor(steps, d.Bits) }

func (d Schedule) limbsFor(steps, bits int) int { return (steps+2+bits)/d.W + 1 }

// Steps returns the number of steps that constant-time inversion makes.
func (d Schedule) Steps() int { return d.Rounds * d.Radix }

// Bias returns what to add to a packed word so that its two lower fields are
// not negative.
func (d Schedule) Bias() uint64 { return 1<<(2*d.Field-1) - 1<<(d.Field-1) }

// EntryBias returns by how much Bias raises the middle field.
func (d Schedule) EntryBias() uint64 { return 1<<(d.Field-1) - 1 }

// provedSteps is NeededDivsteps, as a formula.
func (d Schedule) provedSteps() term {
	return term{num(NeededDivsteps(d.Bits)), fmt.Sprintf("⌈(9437·%d + 1)/4096⌉ = %d", d.Bits, NeededDivsteps(d.Bits)), sum}
}

// CountBounds says that the rounds make enough steps.
func (d Schedule) CountBounds() Bounds {
	steps := integer(d.Runs[0])
	for _, n := range d.Runs[1:] {
		steps = steps.plus(integer(n))
	}
	return Bounds{
		atMost("The rounds make at least the proved number of steps", d.provedSteps(), integer(d.Rounds).times(steps)),
		atMost("The runs of a round make no more steps than its matrix is scaled for", steps, integer(d.Radix)),
	}
}

// MatrixBounds says that a round's matrix fits in signed words.
func (d Schedule) MatrixBounds() Bounds {
	return Bounds{below("The entries of a round's matrix keep their sign", twoTo(d.Radix), twoTo(d.W-1))}
}

// PackingBounds says that a packed word holds the longest run.
func (d Schedule) PackingBounds() Bounds { return d.packingBounds(slices.Max(d.Runs)) }

// After a run the low field is in (−2^run, 2^run), and the entries in
// (−2^run, 2^run].
func (d Schedule) packingBounds(run int) Bounds {
	packed := twoTo(run).plus(twoTo(run + d.Field)).plus(twoTo(run + 2*d.Field))
	return Bounds{
		atMost("The two lower fields of a packed word are wide enough", integer(2).times(twoTo(run)), twoTo(d.Field)),
		below("A packed word keeps its sign when the bias is added", packed.plus(twoTo(2*d.Field-1)), twoTo(d.W-1)),
	}
}

// StateBounds says that StateLimbs is enough.
func (d Schedule) StateBounds() Bounds {
	last := twoTo(d.Steps()).plus(twoTo(d.lastBits).less1().times(twoTo(d.Steps() + 2)))
	return Bounds{below("The last d and f keep their sign", last, twoTo(d.W*d.StateLimbs-1))}
}

func (d Schedule) bounds() Bounds {
	return slices.Concat(d.CountBounds(), d.MatrixBounds(), d.PackingBounds(), d.StateBounds())
}
