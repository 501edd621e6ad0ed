package addchains

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

// TestTable measures the table in docs/chains.md.
func TestTable(t *testing.T) {
	testlevel.Slow(t)
	for _, row := range []struct {
		name    string
		modulus string
		atMost  int
		quick   bool
	}{
		{"2^255-19", "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed", 265, true},
		{"P-256 field", "ffffffff00000001000000000000000000000000ffffffffffffffffffffffff", 267, false},
		{"Curve25519 order", "1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3ed", 283, false},
		{"P-256 order", "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 292, true},
		{"secp256k1 order", "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 290, false},
		{"P-384 order", "ffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973", 433, false},
		{"BN254 order", "30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001", 298, true},
		{"BLS12-381 base field", "1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab", 444, false},
	} {
		t.Run(row.name, func(t *testing.T) {
			if !row.quick {
				needFull(t)
			}
			m, ok := new(big.Int).SetString(row.modulus, 16)
			if !ok || !m.ProbablyPrime(0) {
				t.Fatal("the modulus is not a prime")
			}
			exponent := minus(m, 2)
			c := search(t, exponent)
			baseline := ensembleLength(t, exponent)
			t.Logf("ensemble %d, found %d: %+v", baseline, length(c), c.Cost())
			if most := min(row.atMost, baseline); length(c) > most {
				t.Errorf("%d steps, want at most %d", length(c), most)
			}
		})
	}
}

func TestRandomPrimes(t *testing.T) {
	needFull(t)
	const primes, meanSaving = 20, 5
	r := rand.New(rand.NewPCG(256, 1))
	saved := 0
	for range primes {
		m := randomBits(r, 256, 2)
		for !m.ProbablyPrime(0) {
			m = randomBits(r, 256, 2)
		}
		exponent := minus(m, 2)
		found, baseline := length(search(t, exponent)), ensembleLength(t, exponent)
		t.Logf("%#x: ensemble %d, found %d", m, baseline, found)
		if found > baseline {
			t.Errorf("%#x: longer than the ensemble's chain", m)
		}
		saved += baseline - found
	}
	t.Logf("%d steps saved over %d primes", saved, primes)
	if saved < meanSaving*primes {
		t.Errorf("want at least %d saved for each", meanSaving)
	}
}
