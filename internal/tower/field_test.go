package tower_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/internal/tower/towertest"
)

// Gauss's formula counts the monic irreducible polynomials of each degree over a field.
func TestAsManyPolynomialsAreIrreducibleAsShouldBe(t *testing.T) {
	for _, c := range []struct {
		m            int64
		below        []string
		degree, want int
	}{
		{3, nil, 2, 3}, {3, nil, 3, 8}, {3, nil, 4, 18}, {3, nil, 5, 48}, {3, nil, 6, 116}, {5, nil, 4, 150}, {7, nil, 3, 112},
		{3, []string{"u^2 + 1"}, 2, 36}, {3, []string{"u^2 + 1"}, 3, 240},
	} {
		size, got := len(c.below)+1, 0
		for n := range new(big.Int).Exp(big.NewInt(c.m), big.NewInt(int64(size*c.degree)), nil).Int64() {
			text := fmt.Sprint("x^", c.degree)
			for i := range size * c.degree {
				text, n = text+fmt.Sprintf(" + %d*x^%d%s", n%c.m, i/size, []string{"", "*u"}[i%size]), n/c.m
			}
			if _, err := tower.New(t.Context(), big.NewInt(c.m), append(c.below, text)); err == nil {
				got++
			}
		}
		if got != c.want {
			t.Errorf("modulo %d over %v, %d polynomials of degree %d pass, want %d", c.m, c.below, got, c.degree, c.want)
		}
	}
}

func TestAReducibleStepIsNamed(t *testing.T) {
	_, err := tower.New(t.Context(), big.NewInt(7), []string{"u^2 + 1", "v^2 - 3", "w^3 - 2"})
	const want = "v^2 - 3 is reducible over the field that u^2 + 1 gives, so some elements would have no inverse; choose an irreducible polynomial"
	if bad, ok := errors.AsType[*tower.StepError](err); !ok || bad.Step != 1 || bad.Message != want {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := tower.New(ctx, big.NewInt(7), []string{"u^2 + 1"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// fields has steps whose degree the prime divides, where traces behave differently.
func fields(t *testing.T, random *rand.Rand) (list []*tower.Field) {
	for _, m := range []int64{3, 5, 2013265921} {
		for _, degrees := range [][]int{{2}, {3}, {4}, {5}, {2, 3}, {3, 2}, {2, 2, 2}, {3, 3}} {
			f, _ := towertest.Random(t, random, big.NewInt(m), len(list)%2 == 0, degrees...)
			list = append(list, f)
		}
	}
	return list
}

func power(r *tower.Ring, x tower.Element, e *big.Int) tower.Element {
	z := r.Basis(0)
	for i := range e.BitLen() {
		if e.Bit(i) == 1 {
			z = r.Mul(z, x)
		}
		x = r.Mul(x, x)
	}
	return z
}

// A product that is commutative, associative and bilinear, and under which each variable is a
// root of its polynomial, is the tower's.
func TestArithmetic(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for _, f := range fields(t, random) {
		x, y, z := towertest.Element(random, f.Ring), towertest.Element(random, f.Ring), towertest.Element(random, f.Ring)
		if !f.Mul(f.Mul(x, y), z).Equal(f.Mul(x, f.Mul(z, y))) || !f.Mul(x, f.Sub(y, z)).Equal(f.Sub(f.Mul(x, y), f.Mul(x, z))) {
			t.Errorf("%v modulo %v is no ring", f, f.M)
		}
		for _, step := range f.Steps() {
			value, variable := f.Basis(0), f.Basis(step.Below.Degree)
			for i, c := range slices.Backward(step.Low) {
				if value = f.Add(f.Mul(value, variable), c); !power(f.Ring, variable, big.NewInt(int64(i))).Equal(f.Basis(i * step.Below.Degree)) {
					t.Errorf("modulo %v, power %d of %s is out of place", f.M, i, step.Variable)
				}
			}
			if !value.IsZero() {
				t.Errorf("modulo %v, %s is no root of %v", f.M, step.Variable, step)
			}
		}
		for j := 1; j <= f.Degree; j++ {
			if !f.Frobenius(x, j).Equal(power(f.Ring, f.Frobenius(x, j-1), f.M)) {
				t.Errorf("in %v modulo %v, Frobenius map %d is wrong", f, f.M, j)
			}
			if f.Degree%j != 0 {
				continue
			}
			basis := f.Subfield(j)
			if len(basis) != j || slices.ContainsFunc(basis, func(b tower.Element) bool { return !f.Frobenius(b, j).Equal(b) }) {
				t.Errorf("in %v modulo %v, the subfield of degree %d has the basis %v", f, f.M, j, basis)
			}
		}
	}
}

// The algebra must agree with polynomials that are written out.
func TestAlgebra(t *testing.T) {
	random, one := rand.New(rand.NewSource(2)), big.NewInt(1)
	for _, f := range fields(t, random) {
		a := f.Algebra()
		x, y := a.Unknown(tower.X), a.Unknown(tower.Y)
		multiply := func(x, y []tower.Polynomial) []tower.Polynomial {
			z := make([]tower.Polynomial, f.Degree)
			for i := range x {
				for j := range y {
					product := a.Times(x[i], y[j])
					for k, c := range f.Mul(f.Basis(i), f.Basis(j)) {
						z[k] = a.Plus(z[k], c, product)
					}
				}
			}
			return z
		}
		norm, adjugate := a.Norm()
		want := make([]tower.Polynomial, f.Degree)
		if want[0] = norm; !slices.EqualFunc(multiply(x, adjugate), want, a.Same) {
			t.Errorf("in %v modulo %v, x times its adjugate is not its norm", f, f.M)
		}
		if !slices.EqualFunc(multiply(x, y), a.Coordinates(one, tower.Monomial{tower.X: {1}, tower.Y: {1}}), a.Same) {
			t.Errorf("in %v modulo %v, the product is wrong", f, f.M)
		}

		// Different monomials in the coordinates are independent, so no sum of them is 0.
		all := slices.Concat(x, y, []tower.Polynomial{a.Constant(one)})
		for range 20 {
			var sum, undone tower.Polynomial
			factors := map[[2]int]int64{}
			for range 1 + random.Intn(3) {
				i, j, c := random.Intn(len(all)), random.Intn(len(all)), random.Int63n(5)-2
				factors[[2]int{min(i, j), max(i, j)}] += c
				sum, undone = a.Plus(sum, big.NewInt(c), a.Times(all[i], all[j])), a.Plus(undone, big.NewInt(c), a.Times(all[j], all[i]))
			}
			isZero := true
			for _, c := range factors {
				isZero = isZero && c%f.M.Int64() == 0
			}
			if a.Same(sum, tower.Polynomial{}) != isZero || !a.Same(sum, undone) {
				t.Fatalf("in %v modulo %v, the sum of %v is misjudged", f, f.M, factors)
			}
		}
	}
}

func TestNothingIsShownAfterAnOverflow(t *testing.T) {
	f, _ := towertest.Random(t, rand.New(rand.NewSource(3)), big.NewInt(7), false, 2)
	a := f.Algebra()
	p, _ := a.Norm()
	for range 8 { // the exponents would wrap round to 0
		p = a.Times(p, p)
	}
	if a.Same(p, a.Constant(big.NewInt(1))) || a.Same(p, p) {
		t.Error("an identity is shown of a polynomial that is too large to hold")
	}
}
