// Package towertest draws towers of extension fields for tests.
package towertest

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/tower"
)

// Random returns a field whose polynomials have these degrees, and those polynomials. A dense
// one has any coefficients. Otherwise most are 0 and the rest are small, as people choose them.
func Random(t testing.TB, random *rand.Rand, m *big.Int, dense bool, degrees ...int) (f *tower.Field, polynomials []string) {
	t.Helper()
	f, _ = tower.New(t.Context(), m, nil) // the prime field has nothing to refuse
	for len(polynomials) < len(degrees) {
		variable, degree := "uvwx"[len(polynomials)], degrees[len(polynomials)]
		text := fmt.Sprintf("%c^%d", variable, degree)
		for i := range degree * f.Degree {
			c := new(big.Int).Rand(random, m)
			if !dense {
				if c.SetInt64(random.Int63n(13) - 6); random.Intn(i+1) > 1 {
					continue
				}
			}
			text += fmt.Sprintf(" + (%v)%c^%d %s", c, variable, i/f.Degree, strings.Join(f.BasisFactors(i%f.Degree), " "))
		}
		above, err := tower.New(t.Context(), m, append(polynomials, text))
		if err == nil {
			f, polynomials = above, append(polynomials, above.String())
		} else if bad, ok := errors.AsType[*tower.StepError](err); !ok || !strings.Contains(bad.Message, "reducible") {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return f, polynomials
}

// Element returns any element of a ring.
func Element(random *rand.Rand, r *tower.Ring) (x tower.Element) {
	for range r.Degree {
		x = append(x, new(big.Int).Rand(random, r.M))
	}
	return x
}
