package method

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec"
)

// Auto is the name under which a spec leaves the choice to invgen.
const Auto = "auto"

// Choose settles the algorithm of a resolved spec, or says what is wrong with
// the one that it names. It returns a copy, whose Method is fitted to the ring.
func Choose(s *spec.Spec, r *plan.Ring) (*Algorithm, error) {
	a, reason := pick(r)
	if s.Algorithm != Auto {
		i := slices.IndexFunc(All, func(a *Algorithm) bool { return a.Name == s.Algorithm })
		if i < 0 {
			return nil, unknown(s)
		}
		a, reason = All[i], "the spec names it"
	}
	switch {
	case s.Chain != "" && (s.Algorithm == Auto || a.exponents == nil):
		return nil, s.Errorf("chain", "algorithm %s takes no chain; set algorithm to fermat or euler, or remove the chain", s.Algorithm)
	case s.ConstantTime && !a.ConstantTime:
		return nil, s.Errorf("algorithm", "%s is not constant-time, but constant_time is true; use algorithm auto, or remove constant_time", s.Algorithm)
	case !a.Fits(r):
		return nil, s.Errorf("algorithm", "%s %s", s.Algorithm, a.objection(r))
	}
	chosen := *a
	chosen.Reason, chosen.AutoOnly = reason, !slices.Contains(All, a)
	if a.VarTimeEntry != "" && !binaryGCDPays(r) {
		chosen.VarTimeEntry, chosen.Needs.BinaryGCD = "", false
	}
	if a.exponents != nil {
		chosen.Needs.Exponents = a.exponents(r)
	}
	return &chosen, nil
}

// binaryGCDPays reports whether the odd part of the modulus is long enough for the
// binary gcd to beat safegcd. It saves time on each bit of that part, but starts and
// ends with passes over all limbs.
func binaryGCDPays(r *plan.Ring) bool {
	if r.Runtime {
		return true
	}
	_, odd := r.Twos()
	return odd.BitLen() > 8+4*r.Limbs
}

func unknown(s *spec.Spec) error {
	names := []string{Auto}
	for _, a := range All {
		names = append(names, a.Name)
	}
	return s.Errorf("algorithm", "unknown algorithm %q; %s", s.Algorithm, suggest.Hint(s.Algorithm, names, "use "+suggest.Or(names)))
}

// maxChainBits is the size up to which a prime's products need no correction.
const maxChainBits = 32

// pick is auto's rule: the fastest constant-time method for the modulus.
func pick(r *plan.Ring) (a *Algorithm, reason string) {
	if r.Runtime {
		return runtimeSafegcd, "auto: the modulus is given at run time"
	}
	_, sparse := r.SparseWord()
	switch {
	case r.PowerOfTwo():
		return hensel, "auto: the modulus is a power of two"
	case !r.Odd():
		return evenSplit, "auto: the modulus is even"
	case r.Bits <= maxChainBits && r.Prime:
		return fermat, "auto: for a prime this small, a chain beats divsteps"
	case sparse && r.Prime:
		return fermat, "auto: products modulo this prime reduce by shifts, so a chain beats divsteps"
	}
	return safegcd, "auto: the modulus is odd"
}

// InvertingExponents returns the exponents of the algorithm or, if it is no chain,
// those that fermat or else euler would use. It is nil if neither takes the ring.
func (a *Algorithm) InvertingExponents(r *plan.Ring) []*big.Int {
	for _, chain := range []*Algorithm{a, fermat, euler} {
		if chain.exponents != nil && chain.Fits(r) {
			return chain.exponents(r)
		}
	}
	return nil
}
