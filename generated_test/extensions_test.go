package generated

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/tower/towertest"
	"github.com/invgen/invgen/spec"
)

// towersInUse has those of proof systems and of pairings.
var towersInUse = []string{
	"modulus: babybear, word_size: 32, extensions: {E4: x^4 - 11, E5: x^5 - 2, E8: x^8 - 11}",
	"modulus: koalabear, api: inverse, extensions: {E4: x^4 - 3, E5: x^5 + x^2 - 1}",
	"modulus: mersenne31, word_size: 32, representation: canonical, extensions: {E2: i^2 + 1, E4: [i^2 + 1, u^2 - 2 - i]}",
	"modulus: goldilocks, api: [Add], extensions: {E2: x^2 - 7, E3: x^3 - x - 1}",
	"modulus: bls12-381, extensions: {E12: [u^2 + 1, v^3 - (u+1), w^2 = v]}",
}

// TestExtensions runs the emitted tests on seeded towers. The primes lie at both ends of each
// range that has arithmetic of its own.
func TestExtensions(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	primes := []string{
		"3", "7", "2^16 + 1", "2^30 + 3", "2^31 - 1", "2^31 + 11", "2^32 - 5", "2^32 + 15", "2^63 - 25", "goldilocks", "2^64 - 59",
		"2^64 + 13", "2^255 - 19", "bn254", "2^1279 - 1",
	}
	shapes := [][]int{{2}, {3}, {4}, {5}, {6}, {7}, {8}, {2, 2}, {2, 3}, {3, 3}, {5, 2}, {2, 2, 2}, {4, 3}}
	specs, random := slices.Clone(towersInUse), rand.New(rand.NewSource(1))
	for i := range 4 * len(primes) {
		keys := fmt.Sprintf("modulus: %s, word_size: %d, representation: %s", primes[i/4], 32<<(i%2), []spec.Representation{spec.Montgomery, spec.Canonical}[i/2%2])
		if !testlevel.Full() && i%7 != 6 {
			continue
		}
		s, err := spec.Parse("p.yaml", []byte("{"+keys+"}"))
		must(t, err)
		drawn := testlevel.Pick(1, 1, 4)
		specs = append(specs, keys+", "+extensionsKey(t, random, s.Modulus, slices.Concat(shapes, shapes)[i*drawn%len(shapes):][:drawn]))
	}
	if testlevel.Full() {
		specs = append(specs, "modulus: 2^31 - 1, word_size: 32, "+extensionsKey(t, random, big.NewInt(1<<31-1), [][]int{{3, 8}, {2, 3, 2, 2}, {3, 7}}),
			"modulus: bls12-381, extensions: {E24: [u^2 + 1, v^3 - u - 1, w^2 - v, z^2 - w]}")
	}
	for i := range specs {
		specs[i] += fmt.Sprint(", package: p", i)
	}
	m := addSpecs(t, specs...)
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=asmdecl", "-run=Extension", "./..."), len(specs))
}

func extensionsKey(t *testing.T, random *rand.Rand, m *big.Int, shapes [][]int) string {
	var entries []string
	for i, degrees := range shapes {
		_, polynomials := towertest.Random(t, random, m, random.Intn(2) == 0, degrees...)
		entries = append(entries, fmt.Sprintf("E%d: [%s]", i, strings.Join(polynomials, ", ")))
	}
	return "extensions: {" + strings.Join(entries, ", ") + "}"
}
