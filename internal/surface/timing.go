package surface

// A Timing is what a function promises about its running time.
type Timing struct {
	// Constant says that no branch, memory address or division depends on a
	// secret.
	Constant bool

	// Sentence ends the function's comment. It is empty for a constant or a type.
	Sentence string

	// inverts says that the function calls the algorithm, so that a promise holds only if
	// that is constant-time. composite then replaces Sentence where a batch can meet a
	// non-unit.
	inverts   bool
	composite string
}

var (
	constant = Timing{Constant: true, Sentence: "It runs in constant time."}
	variable = Timing{Sentence: "It is not constant-time: give it public values only."}
	public   = Timing{Sentence: "It is not constant-time, and handles no secrets."}

	likeInverse = constant.inverting()
	likeBatch   = Timing{
		Constant: true, inverts: true,
		Sentence: "For a given length it runs in constant time: zeros do not show.",
		composite: "For a given length it runs in constant time, if every element is 0 or has an\n" +
			"inverse. A block with any other element is inverted one element at a time, and\nthe time shows that.",
	}
)

// constantBut returns the promise of constant time with an exception, which is
// what the time may show.
func constantBut(shows string) Timing {
	return Timing{Constant: true, Sentence: "It runs in constant time, except for " + shows + "."}
}

// inverting returns the same promise, for a function that calls the algorithm.
func (t Timing) inverting() Timing {
	t.inverts = true
	return t
}

// under returns the promise as it stands in one package.
func (t Timing) under(p Package) Timing {
	switch {
	case t.inverts && t.Constant && !p.ConstantTime:
		return variable.inverting()
	case t.composite != "" && !MasksNonUnits(p.Spec.Modulus, p.Prime):
		t.Sentence = t.composite
	}
	return t
}
