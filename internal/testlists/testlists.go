// Package testlists gives tests a spec for each single function in the table of the API.
package testlists

import (
	"fmt"
	"testing"

	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A Single is a spec whose api is a list of one function.
type Single struct {
	Function string
	Runtime  bool
	Spec     string // a YAML flow mapping without its braces, and without a package
}

// moduli has each kind. The fixed ones are short, so that their chains are quickly found.
var moduli = []string{
	"modulus: 2^64 + 13",
	"modulus: 2^64 + 13, word_size: 32, representation: canonical",
	"modulus: 2^89 - 1, representation: canonical",
	"modulus: 3^130",
	"modulus: 3^50, word_size: 32",
	"modulus: 10^30",
	"modulus: 2^70, word_size: 32",
	"modulus: goldilocks",
	"modulus: babybear, word_size: 32",
	"modulus: runtime, bits: 130",
	"modulus: runtime, bits: 70, word_size: 32",
}

// Singles returns each function under every step-th kind of modulus that can have it. Each
// starts at another kind, and comes at least once with a fixed modulus and once with one at
// run time, if it can. The extras and AlmostInverse, which need keys of their own, are left out.
func Singles(t testing.TB, step int) (singles []Single) {
	t.Helper()
	for _, kind := range []surface.Kind{surface.Fixed, surface.Runtime} {
		for i, name := range surface.All(kind) {
			var fitting []Single
			for _, modulus := range moduli {
				text := fmt.Sprintf("%s, api: [%s]", modulus, surface.Short(name.ID))
				s, err := spec.Parse("p.yaml", []byte("{"+text+"}"))
				if err != nil {
					t.Fatal(err)
				}
				if surface.KindOf(s) == kind && surface.CheckFunctions(surface.Describe(s, s.Algorithm, true)) == nil && name.IsFunction() {
					fitting = append(fitting, Single{surface.Short(name.ID), s.Runtime, text})
				}
			}
			for k := 0; k < len(fitting); k += step {
				singles = append(singles, fitting[(i+k)%len(fitting)])
			}
		}
	}
	return singles
}
