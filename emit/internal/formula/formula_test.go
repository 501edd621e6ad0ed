package formula

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/internal/tower/towertest"
)

var koalaBear = big.NewInt(1<<31 - 1<<24 + 1)

// evaluate runs a program on numbers, through the parts that the printers see.
func evaluate(p Program, m *big.Int, x, y tower.Element) (outputs tower.Element) {
	values := [...][]*big.Int{First: x, Second: y, Constant: p.Constants, Result: nil}
	signed := func(minus bool, v *big.Int) *big.Int {
		if minus {
			return new(big.Int).Neg(v)
		}
		return v
	}
	for _, s := range p.Sums {
		sum := new(big.Int)
		for _, part := range s.Parts(4) {
			if part.Products == nil {
				sum.Add(sum, signed(part.Minus, values[part.Value.Source][part.Value.Index]))
			}
			for _, t := range part.Products {
				sum.Add(sum, signed(part.Minus != t.Minus, new(big.Int).Mul(values[t.X.Source][t.X.Index], values[t.Y.Source][t.Y.Index])))
			}
		}
		values[Result] = append(values[Result], sum.Mod(sum, m))
	}
	for _, v := range p.Outputs {
		outputs = append(outputs, values[v.Source][v.Index])
	}
	return outputs
}

// right reports whether the formulas give the right numbers for x and y.
func right(fs Formulas, f *tower.Field, x, y tower.Element) bool {
	both := evaluate(fs.Adjugate, f.M, x, nil)
	adjugate, norm := both[:f.Degree], both[f.Degree]
	return evaluate(fs.Mul, f.M, x, y).Equal(f.Scale(f.Mul(x, y), fs.Factor)) && evaluate(fs.Square, f.M, x, nil).Equal(f.Scale(f.Mul(x, x), fs.Factor)) &&
		f.Mul(x, adjugate).Equal(f.Int(norm)) && (norm.Sign() == 0) == x.IsZero() && evaluate(fs.Scale, f.M, x, y).Equal(f.Scale(x, y[0]))
}

// unused returns a sum or a constant that nothing reads, or else the zero value.
func unused(p Program) Value {
	read := slices.Clone(p.Outputs)
	for _, s := range p.Sums {
		for _, t := range s.Terms {
			read = append(read, t.X, t.Y)
		}
	}
	for source, count := range map[Source]int{Result: len(p.Sums), Constant: len(p.Constants)} {
		for i := range count {
			if v := (Value{source, i}); !slices.Contains(read, v) {
				return v
			}
		}
	}
	return Value{}
}

func TestRandomTowers(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewSource(1))
	shapes := [][]int{{2}, {3}, {4}, {5}, {6}, {7}, {8}, {2, 2}, {2, 3}, {3, 2}}
	if testlevel.Full() {
		shapes = append(shapes, [][]int{{3, 3}, {2, 5}, {4, 3}, {2, 7}, {5, 3}, {2, 2, 2, 2}, {7, 3}, {3, 8}, {2, 3, 2, 2}}...)
	}
	for _, m := range []*big.Int{big.NewInt(3), big.NewInt(7), koalaBear} {
		for _, degrees := range shapes {
			for i := range testlevel.Pick(1, 4, 4) {
				f, polynomials := towertest.Random(t, random, m, (i+degrees[0])%2 == 0, degrees...)
				fs, err := Derive(t.Context(), f, big.NewInt(1+random.Int63n(2)))
				if err != nil || !right(fs, f, towertest.Element(random, f.Ring), towertest.Element(random, f.Ring)) {
					t.Fatalf("the formulas of %v modulo %v are wrong: %v", polynomials, m, err)
				}
				for _, p := range []Program{fs.Mul, fs.Square, fs.Adjugate, fs.Scale} {
					if v := unused(p); v.Source != Nowhere {
						t.Errorf("a formula of %v modulo %v does not use %v", polynomials, m, v)
					}
				}
			}
		}
	}
}

func derive(t *testing.T, m *big.Int, polynomials ...string) (Formulas, *tower.Field) {
	t.Helper()
	f, err := tower.New(t.Context(), m, polynomials)
	if err != nil {
		t.Fatal(err)
	}
	fs, err := Derive(t.Context(), f, big.NewInt(1))
	if err != nil {
		t.Fatal(err)
	}
	return fs, f
}

// These are the products of two unknowns in the formulas that people write by hand, without
// Karatsuba's. A polynomial in x² costs no more than the tower that it hides.
func TestTowersInUseAreCheap(t *testing.T) {
	for _, c := range []struct {
		polynomials          []string
		mul, square, inverse int
	}{
		{[]string{"u^2 - 3"}, 4, 3, 4},
		{[]string{"u^2 - 3", "v^2 - u"}, 16, 10, 20},
		{[]string{"x^4 - 3"}, 16, 10, 20},
		{[]string{"x^8 - 3"}, 64, 36, 76},
		{[]string{"u^2 - 3", "w^3 - u - 1"}, 36, 22, 54},
	} {
		fs, _ := derive(t, koalaBear, c.polynomials...)
		products := func(programs ...Program) int {
			return Count(4, programs...).Products - Count(4, programs...).ByConstants
		}
		if got := [...]int{products(fs.Mul), products(fs.Square), products(fs.Adjugate, fs.Scale)}; got[0] > c.mul || got[1] > c.square || got[2] > c.inverse {
			t.Errorf("%v takes %v products", c.polynomials, got)
		}
	}
}

func TestTheCheckFindsEachWrongTerm(t *testing.T) {
	t.Parallel()
	fs, f := derive(t, koalaBear, "u^2 - 3", "v^2 - u")
	faults := map[string]func(*Term){
		"sign":   func(t *Term) { t.Minus = !t.Minus },
		"factor": func(t *Term) { t.X = Value{First, (t.X.Index + 1) % 4} },
	}
	for _, p := range []Program{fs.Mul, fs.Square, fs.Adjugate, fs.Scale} {
		mustFail := func(what string) {
			if fs.Check(t.Context(), f) == nil {
				t.Errorf("%s passes", what)
			}
		}
		for i, s := range p.Sums {
			for k, sound := range s.Terms {
				for name, spoil := range faults {
					spoil(&s.Terms[k])
					mustFail(fmt.Sprintf("a wrong %s in sum %d", name, i))
					s.Terms[k] = sound
				}
			}
		}
		for i, sound := range p.Constants {
			p.Constants[i] = new(big.Int).Add(sound, big.NewInt(1))
			mustFail("a wrong constant")
			p.Constants[i] = sound
		}
		slices.Reverse(p.Outputs)
		mustFail("a wrong order of the outputs")
		slices.Reverse(p.Outputs)
	}
	if err := fs.Check(t.Context(), f); err != nil {
		t.Error(err)
	}
}
