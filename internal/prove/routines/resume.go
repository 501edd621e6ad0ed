package routines

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// assume starts a stretch. It fills a machine with any state that the invariant allows,
// beside these true numbers. This file may assume nothing that cut.go has not shown, or that
// a theorem does not give.
func (at *invariant) assume(p *inversion, m *assembly.Machine, truth *claims.Divsteps) *stretch {
	s := &stretch{Machine: m, proof: p, truth: truth, from: at}
	matrix := claims.AnyMatrix(m.Unit, at.pending)
	_, lift := p.lifts(at.radix)
	for i, places := range p.matrix {
		for _, place := range places {
			s.store(place, matrix.Entries[i].Shl(lift))
		}
	}

	// By matrix_takes, the matrix takes the stored f and g to 2^pending times the true ones.
	// Of what it makes of d and e, only the size is known, from rows_do_not_enlarge.
	sums := kernel.Around(new(big.Int).Lsh(at.cofactors, uint(at.pending)))
	s.owed = owed{truth.F(), truth.G, m.Unknown(sums), m.Unknown(sums), at.pending}
	s.assumePair(numberF, matrix, [2]kernel.Form{s.owed.f.Shl(at.pending), s.owed.g.Shl(at.pending)})
	s.assumePair(numberD, matrix, [2]kernel.Form{s.owed.d, s.owed.e})
	s.assumeRegisters()
	return s
}

func (s *stretch) store(place assembly.Place, f kernel.Form) {
	s.Values[place] = assembly.Value{Word: words.Of(f, 64), Secret: true}
}

// assumePair stores any two numbers, the first and the one after it, that the rows of the
// matrix take to these sums.
func (s *stretch) assumePair(first int, matrix claims.Matrix, sums [2]kernel.Form) {
	at := s.from
	lift, _ := s.proof.lifts(at.radix)
	var digits [2][]kernel.Form
	for i := range s.proof.numbers[first] {
		// A digit is an unknown, even if it has one value, unless it is a high one that is
		// 0 in both numbers. Its range grows to have 0 and 1 for that.
		both := at.digits[first][i].Hull(at.digits[first+1][i])
		for k := range digits {
			var digit kernel.Form
			if i == 0 || both.Size().Sign() != 0 {
				digit = s.Unknown(at.digits[first+k][i].Hull(kernel.Between(0, 1)))
			}
			digits[k] = append(digits[k], digit)
			s.store(s.proof.numbers[first+k][i], digit.Shl(lift))
		}
	}
	for row, sum := range sums {
		s.assumeRow(matrix.Entries[2*row], matrix.Entries[2*row+1], digits, sum)
	}
}

// assumeRow assumes that a·x + b·y is a sum, for the numbers x and y with these digits.
//
// The kernel takes a fact only as the definition of a node. So each column, a·x[i] + b·y[i],
// is an unknown in the range that rows_do_not_enlarge gives, except that the lowest is what
// the others leave of the sum. Then a·x[i] is defined as its column less b·y[i].
func (s *stretch) assumeRow(a, b kernel.Form, digits [2][]kernel.Form, sum kernel.Form) {
	x, y := digits[0], digits[1]
	columns := make([]kernel.Form, len(x))
	size := func(i int) kernel.Range {
		return kernel.Around(new(big.Int).Lsh(s.Interval(x[i]).Hull(s.Interval(y[i])).Size(), uint(s.from.pending)))
	}
	for i := 1; i < len(columns); i++ {
		columns[i] = s.Unknown(size(i))
	}
	columns[0] = s.Assume(sum.Minus(kernel.Join(columns, s.from.radix)), size(0))
	for i, column := range columns {
		if len(x[i]) > 0 {
			s.AssumeProduct(a, x[i], column.Minus(s.Product(b, y[i])))
		}
	}
}

// assumeRegisters sets ζ, and what the registers hold of the true f and g.
func (s *stretch) assumeRegisters() {
	if s.from.run > 0 {
		s.proof.setPacked(s.State, s.truth.Pack(s.from.run, claims.Encoding{}))
		return
	}
	low := func(number kernel.Form, l lowBits) *words.Word {
		return words.Of(number.Minus(kernel.Int(l.missing)).Plus(s.Form(s.Any(64)).Shl(l.bits)), 64)
	}
	s.proof.setPacked(s.State, claims.Packed{Zeta: words.Of(s.truth.Zeta, 64), F: low(s.truth.F(), s.from.low[0]), G: low(s.truth.G, s.from.low[1])})
}
