package claims

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/invgen/invgen/internal/prove/words"
	"github.com/invgen/invgen/internal/tower"
)

// An Extension is an extension field, and the name of its type. The limbs of an element are
// read as the coordinates of a member of that field, which is One times the element.
type Extension struct {
	Name string
	*tower.Field

	verdicts sync.Map // a *verdict for each formula and its outputs, which builds and lanes share
}

func (e *Extension) String() string { return e.Name }

// A Formula is what some outputs must be, in terms of the unknowns x and y and a scale other than 0.
type Formula string

// The formulas.
const (
	Product  Formula = "the product"  // x·y/scale
	Square   Formula = "the square"   // x²/scale
	Multiple Formula = "the multiple" // x·k/scale, where k is the first coordinate of y

	// Adjugate has an element z, and then a number n. That is the norm of x times a constant other
	// than 0, so it is 0 only if x is. z is n/x/scale, or 0 for 0.
	Adjugate Formula = "the adjugate and the norm"
)

type verdict struct {
	sync.Mutex
	known, holds bool
}

// Require requires the outputs to follow a formula for all x and y, and returns its scale.
// It guesses the constants from what the outputs are where x and y are 1.
func (e *Extension) Require(u words.Unit, formula Formula, outputs []*Expression) (scale *big.Int) {
	f, first, last, key := Field{M: e.M}, outputs[0].atOne, one, string(formula)
	if formula == Adjugate {
		last = outputs[len(outputs)-1].atOne
	}
	for _, x := range outputs {
		key += string(x.digest[:])
	}
	shared, _ := e.verdicts.LoadOrStore(key, new(verdict))
	v := shared.(*verdict)
	v.Lock()
	defer v.Unlock()
	if !v.known {
		a := e.Algebra()
		v.holds = first.Sign() != 0 && last.Sign() != 0 && slices.EqualFunc(polynomials(a, outputs, u.Poll), formula.outputs(a, first, last), a.Same)
		v.known = true
	}
	u.Require(v.holds, "the result is not shown to be %s in %s", formula, e.Name)
	return f.Mod(last, f.Inverse(first))
}

// outputs returns the element times c, and any norm times d.
func (formula Formula) outputs(a *tower.Algebra, c, d *big.Int) (want []tower.Polynomial) {
	switch formula {
	case Product:
		return a.Coordinates(c, tower.Monomial{tower.X: {1}, tower.Y: {1}})
	case Square:
		return a.Coordinates(c, tower.Monomial{tower.X: {2}})
	case Multiple:
		k := a.Unknown(tower.Y)[0]
		for _, x := range a.Coordinates(c, tower.Monomial{tower.X: {1}}) {
			want = append(want, a.Times(x, k))
		}
	case Adjugate:
		norm, adjugate := a.Norm()
		for _, x := range adjugate {
			want = append(want, a.Plus(tower.Polynomial{}, c, x))
		}
		want = append(want, a.Plus(tower.Polynomial{}, d, norm))
	}
	return want
}

// Describe names the type and its polynomials, as the prover has read them.
func (e *Extension) Describe() string {
	text := fmt.Sprintf("%s has degree %d, with", e.Name, e.Degree)
	for i, step := range e.Steps() {
		if i > 0 {
			text += ","
		}
		text += fmt.Sprintf(" %v = 0", step)
	}
	return text + "."
}
