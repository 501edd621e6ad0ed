package verify

import "github.com/invgen/invgen/spec"

// A kind is all that the check does differently if the modulus comes at run time.
type kind struct {
	bits    int // the most that a modulus has
	repeats int // about how many times as many calls there are as for one modulus

	// classes returns the moduli to trace under, and adds their elements to the pool.
	classes func(*pool, *spec.Spec) []class

	// lacksNonUnits reports whether the modulus is composite, with no factor known.
	lacksNonUnits func() bool

	// Declarations is Go for the harness, and Locals starts each call's function.
	Declarations, Locals string
}

func kindOf(s *spec.Spec) kind {
	if s.Runtime {
		return kind{s.Bits, 5, newClasses, func() bool { return false }, modulusDeclarations, modulusLocals}
	}
	lacksNonUnits := func() bool { return !s.Modulus.ProbablyPrime(0) && properFactor(s) == nil }
	onlyClass := func(p *pool, s *spec.Spec) []class { return []class{{members: []member{{values: newValues(p, s)}}}} }
	return kind{bits: s.Modulus.BitLen(), repeats: 1, classes: onlyClass, lacksNonUnits: lacksNonUnits}
}
