// Package suite is the one set of checks that every generated package passes.
// It shares nothing with the tests that invgen emits.
//
// Its source is copied into a temporary module and linked with many generated
// packages at once, so it keeps to the standard library and to Go 1.21.
package suite

import (
	"encoding/json"
	"log"
	"math/big"
	"os"
)

// A Plan says what one package should be, and what to try on it.
type Plan struct {
	Modulus    *big.Int
	WordSize   int
	Montgomery bool

	Cases      []Case
	Random     int  // how many seeded values
	Exhaustive bool // whether to try every value
}

// A Case is an input and its inverse, which is 0 if it has none.
type Case struct{ Input, Inverse *big.Int }

// Element is the API of a generated element type.
type Element[E any] interface {
	*E
	SetBigInt(*big.Int) *E
	BigInt() *big.Int
	Mul(x, y *E) *E
	Square(x *E) *E
	Div(x, y *E) *E
	Inverse(x *E) *E
	InverseVarTime(x *E) *E
}

// A Switch turns on one back end of a package.
type Switch = struct {
	Name string
	On   *bool
}

// Portable is the name of the back end that is left when all switches are off.
const Portable = "Go"

// A Result is how one back end fared. Failure is empty if it passed.
type Result struct{ Backend, Failure string }

// A Package is a generated package, ready to be checked.
type Package struct {
	check    func(Plan, []Case) error
	switches []Switch
}

// Of returns the package with this batch function. Each switch comes after
// those that it builds on.
func Of[E comparable, P Element[E]](batch func(dst, src []E), switches []Switch) Package {
	return Package{func(plan Plan, cases []Case) error { return check[E, P](plan, cases, batch) }, switches}
}

// Main checks each package against the plan of the same index on standard
// input, and prints the results of each as a line of JSON.
func Main(packages ...Package) {
	var plans []Plan
	if err := json.NewDecoder(os.Stdin).Decode(&plans); err != nil || len(plans) != len(packages) {
		log.Fatal("reading the plans: ", err)
	}
	for i, plan := range plans {
		if err := json.NewEncoder(os.Stdout).Encode(packages[i].run(plan)); err != nil {
			log.Fatal(err)
		}
	}
}

// run checks the best back end, and then turns each off in turn.
func (p Package) run(plan Plan) (results []Result) {
	cases := plan.cases()
	try := func(backend string) {
		result := Result{Backend: backend}
		if err := p.check(plan, cases); err != nil {
			result.Failure = err.Error()
		}
		results = append(results, result)
	}
	for i := len(p.switches) - 1; i >= 0; i-- {
		if s := p.switches[i]; *s.On {
			try(s.Name)
			*s.On = false
		}
	}
	try(Portable)
	return results
}
