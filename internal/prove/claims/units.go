package claims

import (
	"math/big"

	"github.com/invgen/invgen/spec"
)

// Twos returns the k for which M is 2^k times an odd number.
func (f Field) Twos() int { return int(f.M.TrailingZeroBits()) }

// OddPart returns the field of that odd number, with as many limbs as f has.
func (f Field) OddPart() Field {
	odd := f
	odd.M, odd.twos = new(big.Int).Rsh(f.M, uint(f.Twos())), f.twos+f.Twos()
	return odd
}

// IsOddPart reports whether M is only the odd part of the spec's modulus.
func (f Field) IsOddPart() bool { return f.twos > 0 }

// Order returns an n for which x^n ≡ 1 for each unit x, by the theorems
// units_of_prime_power, units_of_pow2 and orders_join. It returns nil unless the factors
// are powers of different primes, by the Baillie-PSW test, whose product is M.
func (f Field) Order(factors []spec.Factor) *big.Int {
	order, product := big.NewInt(1), big.NewInt(1)
	for _, factor := range factors {
		p := factor.Prime
		if factor.Power < 1 || !p.ProbablyPrime(0) || new(big.Int).Mod(product, p).Sign() == 0 {
			return nil
		}
		n := new(big.Int).Exp(p, big.NewInt(int64(factor.Power-1)), nil)
		product.Mul(product, n).Mul(product, p)
		if n.Mul(n, new(big.Int).Sub(p, one)); p.Bit(0) == 0 && factor.Power >= 3 {
			n.Rsh(n, 1)
		}
		order.Mul(order, n.Quo(n, new(big.Int).GCD(nil, nil, order, n)))
	}
	if product.Cmp(f.M) != 0 {
		return nil
	}
	return order
}
