package prove

import (
	"errors"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/methods"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// inverseID names the function that the package is for.
const inverseID = "Element.Inverse"

// outOfScope is the error of a function that the prover does not take on.
type outOfScope string

func (reason outOfScope) Error() string { return string(reason) }

func isOutOfScope(err error) bool {
	_, is := errors.AsType[outOfScope](err)
	return is
}

// claim returns what is to be proved of an exported method other than Inverse.
func (p *prover) claim(id string) (methods.Claim, bool) {
	if i := slices.IndexFunc(p.spec.Exponents, func(e spec.Exponent) bool { return "Element."+e.Name == id }); i >= 0 {
		return methods.Power(p.spec.Exponents[i].Value), true
	}
	key := id
	if n, _ := p.api.Find(id); n.Extension != "" {
		if method, isMethod := strings.CutPrefix(id, n.Extension+"."); isMethod {
			key = "#." + method
		} else {
			key = strings.TrimSuffix(id, n.Extension) + "#"
		}
	}
	c, ok := methods.API[key]
	if id == "Element.SqrtRatio" {
		c = methods.SqrtRatio(p.spec.NonSquare)
	}
	return c, ok && p.api.Has(id)
}

// eulerFactors returns the factors of m if the algorithm is euler, and otherwise nil.
func (p *prover) eulerFactors() []spec.Factor {
	switch {
	case p.spec.Algorithm != "euler":
		return nil
	case len(p.spec.Factors) == 0:
		return []spec.Factor{{Prime: p.M, Power: 1}}
	}
	return p.spec.Factors
}

// scope says why a function is not taken on, or returns nil.
func (p *prover) scope(id string, hasContract bool) error {
	_, claimed := p.claim(id)
	switch algorithm := p.spec.Algorithm; {
	case (id == inverseID || id == surface.Inner(inverseID)) && !slices.Contains([]string{"auto", "safegcd", "fermat", "hensel", "euler"}, algorithm):
		return outOfScope("the prover does not cover " + algorithm)
	case claimed || hasContract || id == inverseID:
		return nil
	case strings.Contains(id, "VarTime"):
		return outOfScope("variable-time code is out of scope")
	}
	return outOfScope("the prover has no claim for it")
}
