package routines

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// cut ends a stretch. It shows each part of an [invariant], and returns that.
func (s *stretch) cut() *invariant {
	s.Next()
	s.Require(s.truth.Between(), "a round ends in the middle of a run")
	matrix := s.truth.Matrix
	if matrix.Shift == 0 { // no step was made, for which scaled_identity_takes allows this matrix
		scale := kernel.Int(1 << vectorRadix)
		matrix = claims.Matrix{Entries: [4]kernel.Form{scale, nil, nil, scale}, Shift: vectorRadix}
	}
	s.Require(matrix.Shift < 63, "a round has too many steps")

	at := &invariant{steps: s.truth.Steps, pending: matrix.Shift, radix: matrix.Shift}
	if s.from != nil {
		at.radix, at.c = s.from.radix, s.from.c
	}
	s.showMatrix(at, matrix)
	s.showNumbers(at)
	s.showRegisters(at)
	at.state = s.Forgetful()
	return at
}

// showMatrix shows that the matrix of this stretch's steps is stored.
func (s *stretch) showMatrix(at *invariant, matrix claims.Matrix) {
	_, lift := s.proof.lifts(at.radix)
	for i, places := range s.proof.matrix {
		for _, w := range read(s.Machine, places) {
			s.Require(s.Is(w, matrix.Entries[i].Shl(lift)), "the stored matrix is not shown to be that of the round's steps")
		}
	}
}

// showNumbers shows that memory holds what is owed, and notes how large it is.
func (s *stretch) showNumbers(at *invariant) {
	s.Require(s.Equal(s.number(at, numberF), s.owed.f), "the digits of f are not shown to be those of the true f")
	s.Require(s.Equal(s.number(at, numberG), s.owed.g), "the digits of g are not shown to be those of the true g")

	d, e, owedE := s.number(at, numberD), s.number(at, numberE), s.owed.e
	if s.from == nil { // by cofactors_start, d ≡ 0 and any constant e will do
		at.c, owedE = e.Constant(), e
		s.Require(at.c != nil, "the first e is not a constant")
	}
	at.cofactors = big.NewInt(1)
	for i, pair := range [][2]kernel.Form{{d, s.owed.d}, {e, owedE}} {
		stored, owed := pair[0], pair[1]
		s.Require(s.Multiple(stored.Shl(s.owed.shift).Minus(owed), s.proof.M), "the cofactor %c is not shown to follow the matrix modulo m", "de"[i])
		if size := s.tightest(stored).Size(); size.Cmp(at.cofactors) > 0 {
			at.cofactors = size
		}
	}
}

// number reads a number from memory, and notes the range of each digit.
func (s *stretch) number(at *invariant, which int) kernel.Form {
	lift, _ := s.proof.lifts(at.radix)
	var digits []kernel.Form
	for _, w := range read(s.Machine, s.proof.numbers[which]) {
		digit, ok := s.Exact(s.Signed(w), lift)
		s.Require(ok, "a digit of %c is not shown to be held shifted", "fgde"[which])
		digits, at.digits[which] = append(digits, digit), append(at.digits[which], s.tightest(digit))
	}
	return kernel.Join(digits, at.radix)
}

func (s *stretch) tightest(f kernel.Form) kernel.Range {
	return s.Bounds(f, kernel.BySubstitution, func(kernel.Range) bool { return false })
}

// showRegisters shows that the registers hold ζ, and notes what they hold of f and g. If
// that is too little, the next run fails to start.
func (s *stretch) showRegisters(at *invariant) {
	in := s.packed()
	s.Require(s.Is(in.Zeta, s.truth.Zeta), "ζ is not shown to be kept between rounds")
	if s.proof.vectors {
		at.run = s.truth.RunLength(in, claims.Encoding{})
		s.Require(at.run > 0, "the next run is not shown to be packed from the low bits of f and g")
		return
	}
	for i, difference := range []kernel.Form{s.truth.F().Minus(s.Form(in.F)), s.truth.G.Minus(s.Form(in.G))} {
		for missing := range 2 {
			if bits := s.Plain(difference.Minus(kernel.Int(missing))).Twos(64); bits > at.low[i].bits {
				at.low[i] = lowBits{bits, missing}
			}
		}
	}
}
