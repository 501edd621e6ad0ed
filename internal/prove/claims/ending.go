package claims

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// NeededSteps returns how many divsteps bring g to 0 from f = M and any g from 0 to M,
// by the theorem of Bernstein and Harrison.
func (f Field) NeededSteps() int { return (9437*f.M.BitLen() + 1 + 4095) / 4096 }

// RequireSteps fails if so many steps are too few.
func (f Field) RequireSteps(u words.Unit, steps int) {
	if steps < f.NeededSteps() {
		u.Fail("the code makes %d divsteps, and the theorem needs %d", steps, f.NeededSteps())
	}
}

// An Ending is one case of the state after enough steps, where |f| is the gcd of x and m.
type Ending struct {
	*Divsteps
	Sign int // f, if that is ±1, and otherwise 0
}

// End returns the state after so many steps, which must be enough. If prime is set, it
// takes M to be a prime, so that only x = 0 has no inverse. f then never changes.
// See the theorems f_ends_as_gcd, four_endings and only_zero_has_no_inverse.
func (f Field) End(u words.Unit, steps int, prime bool) Ending {
	f.RequireSteps(u, steps)
	e, halves := Ending{Divsteps: f.Resume(u, steps)}, f.halves()
	switch c := u.Choose(4); {
	case c < 2:
		e.Sign, e.HalfF = 1-2*c, kernel.Int(-c)
	case prime:
		e.HalfF = kernel.Const(halves.Hi)
	case c == 2:
		e.HalfF = u.Unknown(kernel.Range{Lo: one, Hi: halves.Hi})
	default:
		e.HalfF = u.Unknown(kernel.Range{Lo: halves.Lo, Hi: big.NewInt(-2)})
	}
	return e
}

// Factor returns the k for which the inverse is the number below M with k·z ≡ d,
// given a d with d·x ≡ c·f. The inverse's limbs times those of x are One², by the
// theorem inverse_from_cofactor.
func (e Ending) Factor(c *big.Int) *big.Int {
	f := e.field
	if f.Inverse(c) == nil {
		e.Fail("the first cofactor is not a unit")
	}
	return f.Mod(c, f.Inverse(f.Mod(f.One(), f.One())), big.NewInt(int64(e.Sign)))
}

// RequireInverse requires z to be the inverse of x, or 0 if there is none, given a d with
// d·x ≡ c·f. There is none unless f is ±1, by the theorem no_inverse.
func (e Ending) RequireInverse(z Number, d kernel.Form, c *big.Int) {
	if e.Sign == 0 {
		e.field.RequireValue(e.Unit, z.Value(e.Unit), nil, "the result is not shown to be 0 where x has no inverse")
		return
	}
	// A number that is congruent to a unit is not M, by the theorem inverse_is_not_m.
	e.field.RequireResidue(e.Unit, z, new(big.Int).Add(e.field.M, one), e.Factor(c), d, "the inverse")
}
