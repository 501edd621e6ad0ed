package api

import (
	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/emit/internal/word"
)

// exponents returns a method for each of the spec's exponents.
func exponents(p *plan.Plan) source.Part {
	w := arith.New(p)
	var decls []jen.Code
	for _, power := range p.Powers {
		doc := power.Name + " sets z = x^e, where\n"
		for _, line := range source.SpellOut("e", power.Exponent) {
			doc += "\n\t" + line
		}
		sig := word.Signature{Receiver: "z", Name: power.Name, Params: "x *Element", Results: "*Element"}
		decls = append(decls, w.Func(doc+arith.ChainComment(power), sig, func(b *word.Block) {
			w.Power(b, power)
			b.Return(word.Var("z"))
		}))
	}
	return source.Part{Topic: "exponents", Rank: source.Exported, Text: source.Decls(decls...), Verbatim: true}
}
