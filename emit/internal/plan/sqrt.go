package plan

import (
	"cmp"
	"context"
	"math/big"
)

// Sqrt is the way to square roots modulo m = 2^Twos·q + 1, with an odd q.
type Sqrt struct {
	Twos int

	// Power is x^((q−1)/2). If Twos is 1, then Sqrt has DirectPower in its place, which
	// is x^((m+1)/4). Each is nil if nothing uses it.
	Power, DirectPower *Power

	// GeneratorInverse holds the limbs of 1/g, where g has the order 2^Twos. If Twos is
	// above 2, a logarithm to the base g is found in so many digits.
	GeneratorInverse  *big.Int
	Digits, DigitBits int

	// NonSquare is the Z of SqrtRatio, and RatioFactor holds the limbs of a root of Z/g.
	NonSquare, RatioFactor *big.Int
}

// maxSqrtTableBytes is the size above which the table gets narrower digits.
const maxSqrtTableBytes = 1 << 20

// sqrt plans Sqrt and SqrtRatio. It returns nil if the API has neither.
func (p *Plan) sqrt(ctx context.Context) (*Sqrt, error) {
	root, ratio := p.API.Declares("Element.Sqrt"), p.API.Declares("Element.SqrtRatio")
	if !root && !ratio {
		return nil, nil
	}
	twos, q := Modulus{M: sub(p.M, num(1))}.Twos()
	s := &Sqrt{Twos: twos}
	if twos > 2 {
		s.DigitBits = min(twos, 4)
		if ceilDiv(twos, s.DigitBits)<<s.DigitBits*p.Width()/8 > maxSqrtTableBytes {
			s.DigitBits = 2
		}
		s.Digits = ceilDiv(twos, s.DigitBits)
	}

	least := num(2)
	for big.Jacobi(least, p.M) >= 0 {
		least = add(least, num(1))
	}
	inverse := new(big.Int).Exp(least, new(big.Int).Neg(q), p.M)
	s.GeneratorInverse = p.Mod(inverse, p.One())
	if ratio {
		s.NonSquare = cmp.Or(p.Spec.NonSquare, least)
		s.RatioFactor = p.Mod(new(big.Int).ModSqrt(p.Mod(s.NonSquare, inverse), p.M), p.One())
	}

	if root && twos == 1 {
		power, err := p.searchPower(ctx, "Sqrt", shr(add(p.M, num(1)), 2))
		if s.DirectPower = &power; err != nil || !ratio {
			return s, err
		}
	}
	name := "SqrtRatio"
	if root && twos > 1 {
		name = "Sqrt"
	}
	power, err := p.searchPower(ctx, name, shr(q, 1))
	s.Power = &power
	return s, err
}

// Padded reports whether the digits have more bits than the logarithm.
func (s *Sqrt) Padded() bool { return s.Digits*s.DigitBits > s.Twos }
