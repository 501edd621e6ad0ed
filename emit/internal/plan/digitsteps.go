package plan

import "math/big"

// DigitSteps is how scalar assembly holds the numbers of a schedule: f, g, d
// and e each have Digits digits of Radix bits, so that a round's division by
// 2^Radix drops one digit.
type DigitSteps struct {
	*Divsteps
	Digits int

	// Headroom is 0 unless the steps stretch. A modulus then takes digits that have
	// at least so many bits more than it has, and more than Radix.
	Headroom int

	// Crowded says that the products take a good part of a round's instructions.
	Crowded bool

	// Start is the first value of e. It folds in the representation and the
	// closing division by 2^Radix. It is nil for a modulus that comes at run
	// time: e then starts at 2^Radix.
	Start *big.Int
}

func (d *Divsteps) digitSteps() *DigitSteps {
	digits, headroom := digitCount(d.cofactors, d.Rounds, d.Radix), 0
	if d.Stretches() {
		headroom = num(d.Rounds + 2).BitLen()
		digits = ceilDiv(d.Bits+headroom, d.Radix)
	}
	return &DigitSteps{Divsteps: d, Digits: digits, Headroom: headroom, Crowded: digits > 3, Start: d.cofactors.first(d.Radix)}
}

func digitCount(c cofactors, rounds, radix int) int {
	return ceilDiv(c.limit(rounds, radix).value.BitLen()+1, radix)
}

// NegInv returns −1/M modulo 2^Radix.
func (s *DigitSteps) NegInv() uint64 { return NegInverse(s.M, s.Radix) }

// Split returns x as Digits digits.
func (s *DigitSteps) Split(x *big.Int) []uint64 { return Split(x, s.Radix, s.Digits) }

// Bounds returns what the assembly relies on, beyond the bounds of the schedule.
func (s *DigitSteps) Bounds() Bounds {
	bs := Bounds{
		// Entries are held doubled, and digits at the top of a signed word. A column
		// has their products, half as much from the multiple of m, and a smaller carry.
		below("The sum of a column's products keeps its sign", twoTo(s.Radix+1).times(twoTo(s.W)), twoTo(2*s.W-1)),
		below("d and e, which grow by m/2 a round, leave room for a sign in their digits", s.cofactors.limit(s.Rounds, s.Radix), twoTo(s.Radix*s.Digits-1)),
		s.cofactors.closingBound(s.Rounds, s.Radix),
	}
	if s.Stretches() {
		// If m and the first e are at most 2^b, then d and e end at most (Rounds + 2)·2^(b−1).
		bs = append(bs, below("So they do for a shorter m, given the headroom", integer(s.Rounds).plus(integer(2)), twoTo(s.Headroom)))
	}
	return bs
}
