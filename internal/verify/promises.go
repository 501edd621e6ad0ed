package verify

import (
	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// Promises sorts the exported functions of p, which was generated from the
// resolved spec s, by whether they promise constant time. A method is named as
// in "Element.Mul".
func Promises(s *spec.Spec, p *emit.Package) (promised, others []string) {
	return names(s, p).Functions()
}

func names(s *spec.Spec, p *emit.Package) surface.Names {
	return surface.Of(surface.Describe(s, p.Algorithm, p.ConstantTime))
}
