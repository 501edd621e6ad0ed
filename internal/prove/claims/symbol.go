package claims

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A Symbol follows the true divsteps, and the counts from which the sign rule gives the Legendre
// symbol. The counts have the names that they have in Definitions.v.
type Symbol struct {
	*Divsteps
	Flips kernel.Form // over the steps that this value has followed
	Turns kernel.Form // over the steps of Matrix

	// These are as they were before the steps of Matrix.
	changes kernel.Form
	numbers [2]kernel.Form // f and g
}

// StartSymbol returns the state before the first step. It assumes that x is not 0, and M must
// be a prime.
func (f Field) StartSymbol(u words.Unit, x Number) *Symbol {
	u.Assume(x.Value(u), kernel.Range{Lo: one, Hi: kernel.Below(f.M).Hi})
	d := f.Start(u, x)
	return &Symbol{Divsteps: d, numbers: [2]kernel.Form{d.F(), d.G}}
}

// ResumeSymbol returns any state from which n more steps may be made. It does not know the
// changes so far, so it is not for [Symbol.Apply] or [Symbol.Value].
func (f Field) ResumeSymbol(u words.Unit, n int) *Symbol {
	return &Symbol{Divsteps: f.Resume(u, f.mostSteps()-n)}
}

// Recount is recount in Definitions.v.
func Recount(u words.Unit, before, turns, negative kernel.Form) kernel.Form {
	_, more := u.Divide(kernel.Sum(before, turns, negative), 1, kernel.ByRanges)
	return kernel.Sum(before, turns, more)
}

// negative returns 1 if a number is negative, and otherwise 0. It must fit in a signed word.
func (s *Symbol) negative(f kernel.Form) kernel.Form { return s.Negative(words.Of(f, s.field.W)) }

// Take stands in for a function that was proved to make n ≥ 1 steps from ζ and the low n + 1
// bits of f and g. It returns their matrix, and their counts.
func (s *Symbol) Take(n int, zeta, f, g *words.Word) (matrix [4]kernel.Form, flips, turns kernel.Form) {
	_, sameF := s.Exact(s.Form(f).Minus(s.F()), n+1)
	_, sameG := s.Exact(s.Form(g).Minus(s.G), n+1)
	s.Require(sameF && sameG && s.Is(zeta, s.Zeta), "some steps are not shown to start from ζ and the low bits of f and g")
	s.count(n)
	matrix = s.take(n)
	flips, turns = s.Unknown(kernel.Between(0, 2*n)), s.Unknown(kernel.Between(0, n)) // theorem counts_in_range
	s.add(n, flips, turns)
	return matrix, flips, turns
}

// add adds the counts of the last n steps, by the theorems flips_add and turns_follow.
func (s *Symbol) add(n int, flips, turns kernel.Form) {
	s.Require(s.Matrix.Shift <= s.field.W-3, "a round has too many steps") // so 2·v − 1 fits in a word
	if s.Matrix.Shift > n {
		u, v := s.Matrix.Entries[0], s.Matrix.Entries[1]
		turns = Recount(s.Unit, s.Turns, turns, s.negative(v.Shl(1).Minus(s.negative(u))))
	}
	s.Flips, s.Turns = s.Flips.Plus(flips), turns
}

func signedLow(n int) (kernel.Range, int) { return kernel.Signed(n + 1), n + 1 }

// Run stands in for a function that was proved to make n [Tracked] steps, and returns its words.
// The two XORs may be any words. The theorem tracked_counts gives the counts from their bits.
func (s *Symbol) Run(in Packed, n int) []*words.Word {
	s.startRun(in, trackedEncoding, signedLow)
	s.Require(s.run == n && n >= 2, "the words are not packed for as many steps as the run makes")
	s.count(n)
	out, before, both := s.endRun(), s.Any(s.field.W), s.Any(s.field.W)

	bit := func(w *words.Word, i int) kernel.Form { return s.Field(w, i, i+1) }
	multiple := func() kernel.Form { return s.Unknown(kernel.Between(-n, n)) } // theorem counts_in_range
	flips := kernel.Sum(bit(in.F, 0), bit(out.F, 0), bit(both, 0), bit(before, 1), multiple().Shl(1))
	turns := kernel.Sum(s.Negative(before).Shl(1), s.Negative(both).Shl(1), s.Negative(out.F), multiple().Shl(2))
	s.add(n, flips, turns)
	return []*words.Word{out.Zeta, out.F, out.G, before, both}
}

// Apply stands in for code that meets [RequireApplied] with this shift, on a matrix and on the
// low words of f and g. It returns the words of the true f and g, and starts a new Matrix.
func (s *Symbol) Apply(matrix []*words.Word, shift int, numbers [2]Number) (results [2]Number) {
	for i, entry := range s.Matrix.Entries {
		s.Require(shift == s.Matrix.Shift && s.Is(matrix[i], entry), "the matrix that is applied is not shown to be that of the steps")
	}

	// By numbers_in_range and numbers_shrink, the products fit. So by exact_quotient, the
	// results are the true numbers.
	bits, most := s.field.W*len(numbers[0]), kernel.Pow2(max(s.field.NeededSteps()-s.Steps, 0))
	if most.Cmp(s.field.M) > 0 {
		most = s.field.M
	}
	s.Require(kernel.Signed(bits).Has(new(big.Int).Lsh(most, uint(shift))), "f and g are not shown to fit in their words")

	var top kernel.Form // the top word of f, which has its sign
	for i, rest := range []kernel.Form{s.F(), s.G} {
		_, same := s.Exact(numbers[i].Value(s.Unit).Minus(s.numbers[i]), bits)
		s.Require(same, "the matrix is not shown to be applied to f and g")
		s.numbers[i] = rest
		for range len(numbers[i]) - 1 {
			var limb kernel.Form
			rest, limb = s.Divide(rest, s.field.W, kernel.ByRanges)
			results[i] = append(results[i], words.Of(limb, s.field.W))
		}
		if results[i] = append(results[i], words.Of(rest, s.field.W)); i == 0 {
			top = rest
		}
	}
	s.changes = Recount(s.Unit, s.changes, s.Turns, s.negative(top)) // theorem changes_follow
	s.Matrix, s.Turns = identity, nil
	return results
}

// RequireApplied requires each result to be its row of a matrix times two numbers, wrapped to a
// signed number of their width, and then shifted right.
func RequireApplied(u words.Unit, m Matrix, numbers, results [2]Number) {
	for row, result := range results {
		sum := u.Product(m.Entries[2*row], numbers[0].Value(u)).Plus(u.Product(m.Entries[2*row+1], numbers[1].Value(u)))
		_, dropped := u.Divide(sum, m.Shift, kernel.ByRanges)
		last, w := len(result)-1, result[0].Bits
		got := u.Signed(result[last]).Shl(last * w)
		if last > 0 {
			got = got.Plus(result[:last].Value(u))
		}
		bits := w * len(result)
		_, same := u.Exact(got.Shl(m.Shift).Plus(dropped).Minus(sum), bits)
		u.Require(same && u.Interval(got).In(kernel.Signed(bits-m.Shift)), "the results are not shown to be the matrix times f and g")
	}
}

// Value returns the Legendre symbol of x, by the theorem symbol_from_counts. That is also the
// symbol of the element whose limbs hold x, by the theorem symbol_of_limbs.
func (s *Symbol) Value() kernel.Form {
	s.field.RequireSteps(s.Unit, s.Steps)
	s.Require(s.Matrix.Shift == 0, "the last steps are not applied to f and g")
	falls, _ := s.Divide(s.changes.Plus(kernel.Int(1)), 1, kernel.ByRanges)
	first := kernel.Int(int(s.field.M.Bit(1) ^ s.field.M.Bit(2))) // 1 if m is 3 or 5 modulo 8
	_, odd := s.Divide(kernel.Sum(first, s.Flips, falls), 1, kernel.ByRanges)
	return kernel.Int(1).Minus(odd.Shl(1))
}
