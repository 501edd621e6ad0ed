package api

import (
	"math/big"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// sqrtSupport returns the constants and the chains of the square roots.
func sqrtSupport(p *plan.Plan) source.Part {
	w, s := arith.New(p), p.Field.Sqrt
	ratio, exponent := "Z/g", "(q−1)/2"
	if s.Twos == 1 { // then g = −1 and q = (m−1)/2
		ratio, exponent = "−Z", "(m−3)/4"
	}
	decls := []jen.Code{w.Constant("sqrtGeneratorInverse", "is 1/g.", s.GeneratorInverse)}
	if s.Twos == 2 {
		decls = append(decls, w.Constant("minusOne", "is −1, which is g².", p.Mod(big.NewInt(-1), p.One())))
	}
	if s.RatioFactor != nil {
		decls = append(decls, w.Constant("sqrtRatioFactor", "is a square root of "+ratio+".", s.RatioFactor))
	}
	if s.DirectPower != nil {
		decls = append(decls, w.Chain("rootIfSquare", "sets z = x^((m+1)/4).", *s.DirectPower))
	}
	if s.Power != nil {
		decls = append(decls, w.Chain("sqrtPower", "sets z = x^("+exponent+").", *s.Power))
	}
	return source.Decls(decls...).In("sqrt", source.Support)
}
