package plan

import (
	"context"
	"math/big"
	"slices"
)

// Field is what api: field needs beyond inversion.
type Field struct {
	ring *Ring

	// A long number is reduced Size bytes at a time. Through Mul, ChunkFactor
	// moves a number up by that much.
	ChunkFactor *big.Int

	// The rest is for an odd prime only.
	Sqrt *Sqrt // nil if the API has no square root

	Legendre      *Schedule
	LegendreSteps int // a whole number of runs
	LegendreLimbs int // of f and g, with room for a round's product
}

func (p *Plan) field(ctx context.Context) (f *Field, err error) {
	r := p.Ring
	f = &Field{ring: r, ChunkFactor: r.Mod(Pow2(8*r.Size), r.Mul.Scale)}
	if r.Odd() && r.Prime {
		f.Legendre = legendreSchedule(r.Shape)
		f.LegendreSteps = ceilDiv(f.Legendre.Needed, f.Legendre.Runs[0]) * f.Legendre.Runs[0]
		f.LegendreLimbs = (r.Bits+f.Legendre.Radix)/r.W + 1
		f.Sqrt, err = p.sqrt(ctx)
	}
	return f, err
}

// legendreSchedule has runs that are all alike. It has no count of rounds, since the last
// steps go run by run.
func legendreSchedule(s Shape) *Schedule {
	d := &Schedule{Bits: s.Bits, W: s.W, Needed: NeededDivsteps(s.Bits), Field: s.W / 3}
	run := d.Field - 1
	d.Runs = slices.Repeat([]int{run}, min(ceilDiv(d.Needed, run), runsPerRound))
	d.Radix = run * len(d.Runs)
	return d
}

// FirstFlip returns 1 if m is 3 or 5 modulo 8, and otherwise 0.
func (f *Field) FirstFlip() uint { return f.ring.M.Bit(1) ^ f.ring.M.Bit(2) }

// LegendreCountBounds says that LegendreSteps is enough.
func (f *Field) LegendreCountBounds() Bounds {
	return Bounds{atMost("Legendre makes at least the proved number of steps", f.Legendre.provedSteps(), integer(f.LegendreSteps))}
}

// LegendreBounds says that LegendreLimbs is enough.
func (f *Field) LegendreBounds() Bounds {
	product := f.ring.m().times(twoTo(f.Legendre.Radix))
	return Bounds{below("It keeps its sign when a round's matrix multiplies it", product, twoTo(f.ring.W*f.LegendreLimbs-1))}
}

func (f *Field) bounds() Bounds {
	d := f.Legendre
	if d == nil {
		return nil
	}
	return slices.Concat(f.LegendreCountBounds(), d.MatrixBounds(), d.PackingBounds(), f.LegendreBounds())
}
