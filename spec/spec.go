// Package spec reads and validates the description of a package to generate.
//
// A spec is a small YAML file whose only required key is the modulus:
//
//	modulus: 2^255 - 19
//	package: field
//
// [Load] and [Parse] turn such text into a [Spec]. A program may instead fill
// in a Spec itself and call [Spec.Resolve]. A fault in a spec is reported as
// an [*Error], which gives its place, its cause and a remedy.
//
// Whether an algorithm or a function exists and suits the modulus is for package
// emit to say, since they live there. So is whether a polynomial is irreducible.
package spec

import (
	"math/big"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/preset"
)

// A Spec describes one package to generate. It needs a Package, and either a
// Modulus or Runtime and Bits; the zero value of any other field selects its
// default.
type Spec struct {
	// Modulus is at least 2 and below 2^16384. It is nil under Runtime.
	Modulus *big.Int
	// Runtime makes the modulus an argument of the generated functions.
	Runtime bool
	// Bits is the capacity under Runtime, from 2 to 16384: the package takes
	// any modulus below 2^Bits. It is 0 for a fixed modulus.
	Bits int
	// WordSize is the width of a limb in bits: 32, or 64 by default.
	WordSize int
	// Algorithm names the inversion method, in lower case with hyphens. The
	// default is "auto".
	Algorithm string
	// Package is the name of the generated Go package.
	Package string
	// Representation is Montgomery by default for an odd modulus, and always
	// Canonical for an even one and under Runtime.
	Representation Representation
	// ConstantTime refuses an algorithm that is not constant-time.
	ConstantTime bool
	// NoAssembly asks for Go code only.
	NoAssembly bool
	// ScalarAssembly leaves out the assembly that has vector instructions.
	ScalarAssembly bool
	// Architectures lists those that get assembly, or is nil for all of them. In
	// a resolved spec, an empty list has become NoAssembly.
	Architectures []Architecture
	// API is the set of names that the package exports. The default is
	// StandardAPI, or no set if there are Functions.
	API API
	// Functions names single functions to export besides that set, as in "Mul".
	// In a resolved spec it is sorted, and each stands once.
	Functions []string
	// NonSquare is the Z of SqrtRatio, or nil for the least positive non-square.
	// In a resolved spec it is from 1 to Modulus − 1.
	NonSquare *big.Int
	// Factors is empty or the prime factorisation of Modulus. In a resolved
	// spec it is verified, and each prime stands once, in ascending order.
	Factors []Factor
	// Exponents lists the fixed powers that get a method each. In a resolved
	// spec it is sorted by name.
	Exponents []Exponent
	// Extensions lists the extension fields that get a type each. In a resolved
	// spec it is sorted by name.
	Extensions []Extension
	// Chain is an addchain script to use instead of searching for one. This
	// package does not interpret it.
	Chain string
	// Extras selects optional parts of the generated API.
	Extras Extras
	// Header is text for the top of each file. In a resolved spec its lines
	// end in LF, but for the last, and it has no control characters other than
	// tabs, no byte-order mark and no bidirectional controls.
	Header string

	places   map[string]fault.Place // where each key's value stood
	existing string                 // the package that the output joins, if any
	primes   []*big.Int             // factors that passed the primality test
}

// A Representation says what the limbs of an element hold.
type Representation string

// The representations. R is 2 to the number of bits in all limbs together.
const (
	Montgomery Representation = "montgomery" // x·R mod m
	Canonical  Representation = "canonical"  // x
)

// An API says how much a generated package exports. Each has all that the one
// before it has.
type API string

// The values of the api key.
const (
	InverseAPI  API = "inverse"  // Inverse, and the way to and from bytes
	StandardAPI API = "standard" // also products, batches and math/big
	FieldAPI    API = "field"    // also sums, square roots, selection and text
)

// An Architecture is a value of GOARCH that can have assembly.
type Architecture string

// The items of the architectures key.
const (
	AMD64 Architecture = "amd64"
	ARM64 Architecture = "arm64"
)

// A Factor is a prime power that divides the modulus.
type Factor struct {
	Prime *big.Int
	Power int // at least 1
}

// An Exponent asks for a method that raises an element to a fixed power.
type Exponent struct {
	Name  string   // an exported Go identifier
	Value *big.Int // at least 0 and below 2^16384
}

// An Extension asks for a type whose values are those of an extension field.
type Extension struct {
	Name string // an exported Go identifier, in ASCII

	// Tower has the polynomials that define the field, as in "u^2 - 3" and
	// "v^2 - u". In a resolved spec each is multiplied out and spelled in one way.
	Tower []string
}

// Extras selects optional parts of the generated API.
type Extras struct {
	Table bool // a table of the inverses of 0, 1, 2, …
	Solve bool // the solutions of a·x ≡ b
	CRT   bool // splitting into residues and joining them; needs Factors
}

// A Preset is a prime that a spec may give by name. Letter case and
// punctuation in a name do not count.
type Preset struct {
	// Name is, for a curve, that of its base field, such as "p256", or that
	// of the order of its prime-order group, such as "p256.order".
	Name    string
	Aliases []string
	Modulus *big.Int
}

// Presets returns every preset, each curve's order after its base field. The
// caller may change the result.
func Presets() []Preset {
	var presets []Preset
	for names, n := range preset.All {
		presets = append(presets, Preset{names[0], append([]string(nil), names[1:]...), n})
	}
	return presets
}

// An Override sets a key as a command-line flag does, in place of the value in
// the file. The items of a list are separated by commas, an exponent is
// written Name=expression, and an extension Name=[polynomial, polynomial].
type Override struct{ Key, Value string }
