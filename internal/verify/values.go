package verify

import (
	"math/big"
	"math/rand/v2"

	"github.com/invgen/invgen/spec"
)

// A value is an element for the harness to load.
type value struct {
	name  string
	plain *big.Int // the number that it stands for
	index int      // in the pool
}

// A pool is what the limbs of each value hold. Values under several moduli may share one.
type pool struct{ limbs []*big.Int }

// values holds the elements from which secrets are made.
type values struct {
	modulus *big.Int
	radix   *big.Int // R under the Montgomery representation, or else 1
	size    int      // of an encoded element
	*pool

	zero, one, last value // 0, 1 and m-1
	lowLimb         value // the limbs hold 1
	highLimb        value // the limbs hold the highest power of two below m
	fullLimbs       value // the limbs hold m-1
	nonUnits        []value
	units           []value // random

	random *rand.ChaCha8
}

// randomUnits is how many random units there are to draw on.
const randomUnits = 13

// newValues chooses the values for a resolved spec, always the same, and adds
// them to the pool.
func newValues(p *pool, s *spec.Spec) *values {
	m, one := s.Modulus, big.NewInt(1)
	v := &values{modulus: m, radix: one, size: (kindOf(s).bits + 7) / 8, pool: p, random: rand.NewChaCha8([32]byte{})}
	if s.Representation == spec.Montgomery {
		v.radix = new(big.Int).Lsh(one, uint(limbCount(s)*s.WordSize))
	}
	last := new(big.Int).Sub(m, one)
	v.zero, v.one, v.last = v.add("0", new(big.Int)), v.add("1", one), v.add("m-1", last)
	v.lowLimb = v.addLimbs("limbs of 1", one)
	v.highLimb = v.addLimbs("limbs of the top bit", new(big.Int).Lsh(one, uint(last.BitLen()-1)))
	v.fullLimbs = v.addLimbs("limbs of m-1", last)
	if f := properFactor(s); f != nil {
		v.nonUnits = []value{v.add("a factor p of m", f), v.add("m/p", new(big.Int).Quo(m, f))}
	}
	// The first is no square, so that even two secrets take Sqrt both ways.
	oddPrime := !s.Runtime && (s.API == spec.FieldAPI || s.Functions != nil) && m.Bit(0) == 1 && m.ProbablyPrime(0)
	for len(v.units) < randomUnits {
		// Eight bytes more than m has make the bias negligible.
		bytes := make([]byte, (m.BitLen()+7)/8+8)
		_, _ = v.random.Read(bytes) // It never fails.
		x := new(big.Int).SetBytes(bytes)
		if x.Mod(x, m); new(big.Int).GCD(nil, nil, x, m).Cmp(one) == 0 && (len(v.units) > 0 || !oddPrime || big.Jacobi(x, m) < 0) {
			v.units = append(v.units, v.add("random "+string(rune('a'+len(v.units))), x))
		}
	}
	return v
}

func limbCount(s *spec.Spec) int { return (kindOf(s).bits + s.WordSize - 1) / s.WordSize }

// add adds the value that stands for x.
func (v *values) add(name string, x *big.Int) value {
	limbs := new(big.Int).Mul(x, v.radix)
	v.limbs = append(v.limbs, limbs.Mod(limbs, v.modulus))
	return value{name, x, len(v.limbs) - 1}
}

// addLimbs adds the value whose limbs hold x.
func (v *values) addLimbs(name string, x *big.Int) value {
	plain := new(big.Int).ModInverse(v.radix, v.modulus)
	return v.add(name, plain.Mod(plain.Mul(plain, x), v.modulus))
}

// properFactor returns a factor of the modulus other than 1 and itself, or nil
// if the spec lists none and there is no small one.
func properFactor(s *spec.Spec) *big.Int {
	m := s.Modulus
	if len(s.Factors) > 0 && s.Factors[0].Prime.Cmp(m) < 0 {
		return s.Factors[0].Prime
	}
	const trialLimit = 1 << 16
	var remainder big.Int
	for d := int64(2); d < trialLimit; d++ {
		if p := big.NewInt(d); p.Cmp(m) < 0 && remainder.Mod(m, p).Sign() == 0 {
			return p
		}
	}
	return nil
}
