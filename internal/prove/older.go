package prove

import (
	"go/types"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/methods"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A package whose comment does not say what -prove covers is from an older invgen. That
// wrote only the core of a package for the prover, so the rest may be right and yet fail.
const errOlder = outOfScope("an older invgen wrote it; generate it again")

func isOlder(generated folder.Sources) bool {
	for _, text := range generated.Go {
		if strings.Contains(text, "\n// # Proof\n") {
			return false
		}
	}
	return true
}

// inCore reports whether a function must pass whichever invgen wrote it.
func (p *prover) inCore(fn *types.Func) bool {
	name, kind := surface.Short(golang.ID(fn)), methods.KindOf(fn)
	switch {
	case p.Twos() > 0, p.eulerFactors() != nil && (name == "Inverse" || name == "Div"):
		return false
	case kind != methods.None:
		return kind == methods.WordProduct || methods.WritesOnlyZ(fn)
	}
	return slices.Contains(strings.Fields("Add Bytes Div IsZero Mul Neg Select SetBytes Square Sub"), name) ||
		slices.ContainsFunc(p.spec.Exponents, func(e spec.Exponent) bool { return e.Name == name })
}
