package proofs

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/spec"
)

// seededTower returns irreducible polynomials of these degrees, all of whose coefficients are seeded.
func seededTower(t *testing.T, random *rand.Rand, modulus string, degrees ...int) string {
	t.Helper()
	s, err := spec.Parse("p.yaml", []byte("modulus: "+modulus))
	must(t, err)
	var polynomials []string
	for i, degree := range degrees {
		below, err := tower.Parse(s.Modulus, polynomials)
		must(t, err)
		for len(polynomials) == i {
			text := fmt.Sprintf("%c^%d", 'a'+i, degree)
			for k := range degree * below.Degree {
				c := new(big.Int).Mod(new(big.Int).SetUint64(random.Uint64()), s.Modulus)
				text += fmt.Sprintf(" + %v*%c^%d", c, 'a'+i, k/below.Degree)
				for _, factor := range below.BasisFactors(k % below.Degree) {
					text += "*" + factor
				}
			}
			if _, err := tower.New(t.Context(), s.Modulus, append(slices.Clip(polynomials), text)); err == nil {
				polynomials = append(polynomials, text)
			} else if !strings.Contains(err.Error(), "is reducible") {
				t.Fatal(err)
			}
		}
	}
	return "[" + strings.Join(polynomials, ", ") + "]"
}
