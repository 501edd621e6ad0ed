// Package method holds the algorithms that invert. Each has a file, which says
// what moduli it takes, what it needs planned, and how a plan becomes its code.
package method

import (
	"math/big"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// All lists what a spec may name, besides auto.
var All = []*Algorithm{
	safegcd,
	fermat,
	euler,
	hensel,
	binaryEEA,
	kaliski,
	euclid,
	euclidDivision,
}

// An Algorithm is a way to invert.
type Algorithm struct {
	plan.Method
	Moduli string // those it takes, in words

	// unfit says why the algorithm cannot take a ring, and what to do about
	// it. It returns "" if it can.
	unfit func(*plan.Ring) string

	// exponents, for an algorithm that is a chain, fills in Needs.Exponents.
	exponents func(*plan.Ring) []*big.Int

	// Write returns the entries, and whatever they call beyond package arith.
	Write func(*plan.Plan) []source.Part
}

// Fits reports whether the algorithm takes a ring.
func (a *Algorithm) Fits(r *plan.Ring) bool { return a.objection(r) == "" }

// objection is unfit, for a ring whose modulus may come at run time.
func (a *Algorithm) objection(r *plan.Ring) string {
	if r.Runtime && a != runtimeSafegcd {
		return "needs the modulus's value, which modulus: runtime leaves unknown; use auto"
	}
	return a.unfit(r)
}

// fromTemplate returns the writer of an algorithm that is one template.
func fromTemplate(name string) func(*plan.Plan) []source.Part {
	return func(p *plan.Plan) []source.Part { return inverseFile(source.Template(name, p)) }
}

// inverseFile places texts below Inverse.
func inverseFile(texts ...source.Text) []source.Part {
	return []source.Part{source.Join(texts...).In(source.Inverse, source.Core)}
}

func anyModulus(*plan.Ring) string { return "" }

func oddModulus(r *plan.Ring) string {
	if !r.Odd() {
		return "needs an odd modulus, and this one is even; use auto, or euclid for public values"
	}
	return ""
}

func primeModulus(r *plan.Ring) string {
	if !r.Prime {
		return "needs a prime modulus, and this one is composite; check the number, or use auto, or euler with factors"
	}
	return ""
}
