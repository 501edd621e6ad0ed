package verify

import (
	"math/big"
	"testing"
)

// A pair that differed from the others in what may show would pass for a leak.
func TestPairsDifferOnlyInSecrets(t *testing.T) {
	for length := 2; length < 300; length += 1 + length/20 {
		for parity := range uint(2) {
			pairs, lengths, twos := modulusPairs(length, parity), map[int]bool{}, map[uint]bool{}
			for _, p := range pairs {
				gcd := new(big.Int).GCD(nil, nil, p.a, p.b)
				lcm := new(big.Int).Mul(p.a, p.b)
				lengths[lcm.Quo(lcm, gcd).BitLen()], twos[gcd.TrailingZeroBits()] = true, true
				if p.a.BitLen() != length || p.b.BitLen() != length || p.a.Bit(0) != parity || p.b.Bit(0) != parity {
					t.Errorf("%d and %d pass for %d bits of parity %d", p.a, p.b, length, parity)
				}
			}
			if len(pairs) < 2 || len(lengths) != 1 || length > 20 && parity == 0 && len(twos) != 4 {
				t.Errorf("%d bits of parity %d give %v", length, parity, pairs)
			}
		}
	}
}
