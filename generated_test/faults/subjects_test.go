package faults

import (
	"math/big"
	"testing"

	"github.com/invgen/invgen/internal/testchain"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// An effort is how much to plant.
type effort int

const (
	quick effort = iota
	wide
	full
)

func chosenEffort() effort { return testlevel.Pick(quick, wide, full) }

// A subject is a package to plant faults in.
type subject struct {
	name   string
	yaml   string
	faults [3]int // how many, at each effort
}

var subjects = []subject{
	{"p256", "modulus: p256", [...]int{16, 80, 400}},
	{"25519-fermat", "modulus: 2^255 - 19\nalgorithm: fermat", [...]int{0, 0, 150}},
	{"secp256k1-fermat", "modulus: secp256k1\nalgorithm: fermat", [...]int{0, 40, 200}},
	{"bls12-381", "modulus: bls12-381", [...]int{0, 30, 150}},
	{"p521", "modulus: 2^521 - 1", [...]int{0, 0, 100}},
	{"1279-bits", "modulus: 2^1279 - 1", [...]int{0, 0, 80}},
	{"one-limb", "modulus: 2^64 - 59", [...]int{0, 30, 200}},
	{"goldilocks", "modulus: goldilocks", [...]int{0, 20, 100}},
	{"babybear", "modulus: babybear\nword_size: 32\nalgorithm: fermat", [...]int{8, 40, 150}},
	{"32-bit-limbs", "modulus: 2^130 - 5\nword_size: 32", [...]int{0, 30, 150}},
	{"even-extras", "modulus: 2^70 * 3^2 * 5 * (2^61 - 1)\nfactors: [2^70, 3^2, 5, 2^61 - 1]\nextras: [table, solve, crt]", [...]int{0, 40, 200}},
	// Only moduli like these two make Barrett's estimate 2 too small.
	{"barrett", "modulus: 2^256 - 2^128 + 2", [...]int{0, 0, 100}},
	{"barrett-looped", "modulus: 2^448 - 2^224 + 2\nword_size: 32", [...]int{0, 0, 80}},
	// Each large factor differs from 1 in one digit of safegcd only.
	{"divisors-near-one", "modulus: 3 * (31*2^60 + 1) * (7*2^120 + 1)\nfactors: [3, 31*2^60 + 1, 7*2^120 + 1]", [...]int{0, 0, 150}},
	{"power-of-two", "modulus: 2^200", [...]int{0, 30, 100}},
	{"binary-eea", "modulus: 2^192 - 2^64 - 1\nalgorithm: binary-eea", [...]int{0, 0, 80}},
	{"kaliski", "modulus: 2^128 - 159\nalgorithm: kaliski", [...]int{0, 30, 100}},
	{"euclid", "modulus: 3^120\nalgorithm: euclid", [...]int{0, 40, 200}},
	{"euler", "modulus: 3^2 * 7 * (2^61 - 1)\nfactors: [3^2, 7, 2^61 - 1]\nalgorithm: euler", [...]int{0, 0, 80}},
	{"inverse-only", "modulus: p256\napi: inverse\nassembly: false", [...]int{0, 40, 200}},
	{"field", "modulus: 2^130 - 2^30 * 121 + 1\napi: field", [...]int{0, 60, 400}},
	{"field-32", "modulus: 2^89 - 1\napi: field\nword_size: 32\nrepresentation: canonical", [...]int{0, 30, 200}},
	{"extension", "modulus: koalabear\nword_size: 32\nextensions: {E: [u^2 - 3, w^3 - u - 1]}", [...]int{0, 40, 300}},
	{"extension-64", "modulus: 2^31 - 1\nrepresentation: canonical\nextensions: {E: [i^2 + 1, u^2 - 2 - i]}", [...]int{0, 0, 200}},
	{"extension-word", "modulus: goldilocks\nextensions: {E: x^3 - x - 1}", [...]int{0, 20, 200}},
	{"extension-limbs", "modulus: 2^127 - 1\nextensions: {E: [i^2 + 1, u^2 - 2 - i]}", [...]int{0, 0, 100}},
}

func (s subject) spec(t *testing.T) *spec.Spec {
	parsed, err := spec.Parse(s.name, []byte(s.yaml+"\npackage: "+packageName+"\n"))
	check(t, err)
	if parsed.Algorithm == "fermat" {
		parsed.Chain = testchain.Windows(new(big.Int).Sub(parsed.Modulus, big.NewInt(2)))
	}
	return parsed
}
