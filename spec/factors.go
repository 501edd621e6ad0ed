package spec

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/number"
)

// resolveFactors sorts, merges and verifies the factors. It checks their
// product before their primality, which bounds the work of the latter.
func (s *Spec) resolveFactors() error {
	if len(s.Factors) == 0 {
		s.Factors = nil
		if s.Extras.CRT {
			return s.Errorf("extras.crt", "the crt extra needs the modulus's prime factors; list them, as in factors: [2^3, 3^2, 5]")
		}
		return nil
	}
	if len(s.Factors) > limit.MaxFactors {
		return s.Errorf("factors", "there are %d factors; keep to %d by writing repeated primes as powers", len(s.Factors), limit.MaxFactors)
	}
	if err := s.checkProduct(); err != nil {
		return err
	}
	sorted := slices.SortedFunc(slices.Values(s.Factors), func(a, b Factor) int { return a.Prime.Cmp(b.Prime) })
	var merged []Factor
	for _, f := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Prime.Cmp(f.Prime) == 0 {
			merged[last].Power += f.Power
			continue
		}
		merged = append(merged, Factor{new(big.Int).Set(f.Prime), f.Power})
	}
	s.Factors = merged
	return s.checkPrimes()
}

// factorKey is the key under which a factor's place is kept.
func factorKey(p *big.Int) string { return "factors." + p.Text(16) }

func (s *Spec) checkProduct() error {
	const remedy = "list every prime factor with its power, as in [2^3, 3^2, 5]"
	product := big.NewInt(1)
	for _, f := range s.Factors {
		switch {
		case f.Prime == nil:
			return s.Errorf("factors", "a factor has no prime; %s", remedy)
		case f.Prime.Cmp(big.NewInt(2)) < 0:
			return s.Errorf(factorKey(f.Prime), "the factor %s is not prime; %s", fault.Brief(f.Prime), remedy)
		case f.Power < 1:
			return s.Errorf(factorKey(f.Prime), "the factor %s has the power %d; give a power of at least 1", fault.Brief(f.Prime), f.Power)
		case f.Prime.BitLen() > limit.MaxPrimeBits:
			return s.Errorf(factorKey(f.Prime), "a factor of %d bits is too large to test for primality; keep each to %d bits, or use an algorithm that needs no factors", f.Prime.BitLen(), limit.MaxPrimeBits)
		}
		power, ok := number.BoundedPower(f.Prime, big.NewInt(int64(f.Power)))
		if !ok || product.Mul(product, power).BitLen() > limit.MaxWorkingBits {
			return s.Errorf("factors", "the factors multiply to more than the modulus; %s", remedy)
		}
	}
	if product.Cmp(s.Modulus) == 0 {
		return nil
	}
	if rest, rem := new(big.Int).QuoRem(s.Modulus, product, new(big.Int)); rem.Sign() == 0 {
		return s.Errorf("factors", "the factors do not multiply to the modulus: a factor of %s is missing; %s", fault.Brief(rest), remedy)
	}
	return s.Errorf("factors", "the factors multiply to %s, not to the modulus %s; %s", fault.Brief(product), fault.Brief(s.Modulus), remedy)
}

// checkPrimes runs the Baillie-PSW test on each factor that an earlier Resolve
// has not passed.
func (s *Spec) checkPrimes() error {
	primes := make([]*big.Int, len(s.Factors))
	for i, f := range s.Factors {
		_, passed := slices.BinarySearchFunc(s.primes, f.Prime, (*big.Int).Cmp)
		if !passed && !f.Prime.ProbablyPrime(0) {
			return s.Errorf(factorKey(f.Prime), "the factor %s is not prime; split it into primes and their powers, as in [2^3, 3^2, 5]", fault.Brief(f.Prime))
		}
		primes[i] = new(big.Int).Set(f.Prime)
	}
	s.primes = primes
	return nil
}
