package surface

import "github.com/invgen/invgen/spec"

// A Kind says where a package's modulus comes from. Its value is the name of the
// folders that hold the templates for it.
type Kind string

// The kinds.
const (
	Fixed   Kind = "fixed"   // the spec gives the modulus
	Runtime Kind = "runtime" // it is an argument of the emitted code
)

// KindOf returns the kind of a spec's package.
func KindOf(s *spec.Spec) Kind {
	if s.Runtime {
		return Runtime
	}
	return Fixed
}
