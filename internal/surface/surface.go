// Package surface lists the exported names of an emitted package. One table
// decides what is emitted, which names an exponent may not take, what each
// function's comment says about time, and how the constant-time check calls it.
package surface

import (
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec"
)

// A Package holds the facts that decide which names a package has.
type Package struct {
	Spec         *spec.Spec // resolved
	Algorithm    string     // the one used, or auto for one that adds no name
	ConstantTime bool       // whether that algorithm is
	Prime        bool
}

// Describe returns the facts of a package from its resolved spec and its algorithm.
func Describe(s *spec.Spec, algorithm string, constantTime bool) Package {
	return Package{s, algorithm, constantTime, !s.Runtime && s.Modulus.ProbablyPrime(0)}
}

// A Name is an exported constant, type, function or method.
type Name struct {
	// ID is the identifier, after that of the receiver's type for a method, as
	// in "Element.Mul".
	ID string

	// Template names the template that declares it. It is empty for a name
	// that an algorithm or an exponent declares.
	Template string

	// Set is the smallest value of the api key that has it. It is empty for a
	// function that only a list can ask for, and for an exponent.
	Set spec.API

	// Needs says what a package needs in order to have it, if anything.
	Needs string

	// Extension names the type of the extension field that it belongs to, if any.
	Extension string

	Timing Timing
	Call   Call // how to trace it

	// Provable says whether -prove covers the function, in this package.
	Provable bool
}

// IsFunction reports whether the name is that of a function or a method.
func (n Name) IsFunction() bool { return n.Timing.Sentence != "" }

// Names is the API of one package.
type Names []Name

// Of returns the names of a package.
func Of(p Package) (names Names) {
	for _, r := range rowsFor(KindOf(p.Spec)) {
		if r.askedBy(p.Spec) && r.possible(p) {
			r.Timing = r.Timing.under(p)
			names = append(names, r.Name)
		}
	}
	for _, e := range p.Spec.Exponents {
		names = append(names, Name{ID: "Element." + e.Name, Timing: constant, Call: Call{OneElement, "z." + e.Name + "(x)"}})
	}
	for _, e := range p.Spec.Extensions {
		for _, n := range extensionNames(e) {
			n.Timing = n.Timing.under(p)
			names = append(names, n)
		}
	}
	for i, n := range names {
		names[i].Provable = provable(n, p)
	}
	return names
}

// All returns every name that a package with this kind of modulus might have.
func All(kind Kind) (names Names) {
	for _, r := range rowsFor(kind) {
		names = append(names, r.Name)
	}
	return names
}

// Helpers returns the names that the functions of a list may call, whether or not it
// has them too: those of the sets that need nothing of the modulus or the spec.
func Helpers(kind Kind) (names Names) {
	for _, r := range rowsFor(kind) {
		if r.Set != listed && r.when.holds == nil {
			names = append(names, r.Name)
		}
	}
	return names
}

// Inner returns the ID under which a function is emitted if others call it, and the
// package does not export it.
func Inner(id string) string {
	name := strings.LastIndexByte(id, '.') + 1
	return id[:name] + "inner" + id[name:]
}

// Inverts reports whether the name needs the package's algorithm.
func (n Name) Inverts() bool { return n.Timing.inverts }

// Find returns the name with this ID.
func (names Names) Find(id string) (Name, bool) {
	if i := slices.IndexFunc(names, func(n Name) bool { return n.ID == id }); i >= 0 {
		return names[i], true
	}
	return Name{}, false
}

// Has reports whether one of the names has this ID.
func (names Names) Has(id string) bool {
	_, found := names.Find(id)
	return found
}

// Inverts reports whether any of the names needs the package's algorithm.
func (names Names) Inverts() bool { return slices.ContainsFunc(names, Name.Inverts) }

// Within reports whether a set has every function among the names.
func (names Names) Within(set spec.API) bool {
	return !slices.ContainsFunc(names, func(n Name) bool { return n.IsFunction() && !includes(set, n.Set) })
}

// Declares reports whether a template declares a name with one of these IDs. So
// an exponent named Sqrt does not pass for the field's method.
func (names Names) Declares(ids ...string) bool {
	return slices.ContainsFunc(names, func(n Name) bool { return n.Template != "" && slices.Contains(ids, n.ID) })
}

// Functions returns the IDs of the functions and methods that promise constant
// time, and those of the rest.
func (names Names) Functions() (promised, others []string) {
	for _, n := range names {
		if n.Timing.Constant {
			promised = append(promised, n.ID)
		} else if n.IsFunction() {
			others = append(others, n.ID)
		}
	}
	return promised, others
}

// Asked returns the items of a resolved spec's api key: its set, if any, and then
// its functions.
func Asked(s *spec.Spec) []string {
	if s.API == "" {
		return s.Functions
	}
	return append([]string{string(s.API)}, s.Functions...)
}

// Short returns an ID as people say it: without "Element.".
func Short(id string) string { return strings.TrimPrefix(id, "Element.") }

// SortedShort returns the short forms of IDs, in alphabetical order.
func SortedShort(ids []string) (names []string) {
	for _, id := range ids {
		names = append(names, Short(id))
	}
	return slices.Sorted(slices.Values(names))
}

// MasksNonUnits reports whether a batch can mask out every element that
// has no inverse: 0 modulo a prime, or an even number modulo a power of two.
func MasksNonUnits(m *big.Int, prime bool) bool {
	return prime || int(m.TrailingZeroBits()) == m.BitLen()-1
}
