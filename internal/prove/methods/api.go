package methods

import (
	"context"
	"math/big"
)

// A Claim is what an exported function must do.
type Claim struct {
	signature  string
	prove      func(*run)
	needsPrime bool

	// parts, if set, splits a proof that has too many cases for one.
	parts func(*Prover) []func(*run)
}

const (
	unary      = "*Element *Element → *Element"
	binary     = "*Element *Element *Element → *Element"
	fromBytes  = "*Element []byte → *Element error"
	toBytes    = "*Element → []byte"
	reduction  = "*Element []byte → *Element"
	comparison = "*Element *Element → int"
)

// API has the claims about the exported functions, other than Inverse, by their IDs.
var API = map[string]Claim{
	"Element.Set":       claim(unary, linear(1, 1)),
	"Element.SetOne":    claim("*Element → *Element", setOne),
	"Element.SetUint64": claim("*Element uint64 → *Element", setWord(false)),
	"Element.SetInt64":  claim("*Element int64 → *Element", setWord(true)),
	"Element.Add":       claim(binary, linear(1, 1, 1)),
	"Element.Sub":       claim(binary, linear(1, 1, -1)),
	"Element.Neg":       claim(unary, linear(1, -1)),
	"Element.Double":    claim(unary, linear(1, 2)),
	"Element.Halve":     claim(unary, linear(2, 1)),
	"Element.Mul":       claim(binary, mul),
	"Element.MulUint64": claim("*Element *Element uint64 → *Element", mulWord),
	"Element.Square":    Power(big.NewInt(2)),
	"Element.Div":       claim(binary, div),
	"Element.Exp":       claim("*Element *Element []byte → *Element", exp),

	"Element.Select":       claim("*Element *Element *Element int → *Element", choose),
	"Element.Swap":         claim("*Element *Element int →", swap),
	"Element.IsZero":       claim("*Element → bool", isZero),
	"Element.IsZeroChoice": claim("*Element → int", isZero),
	"Element.Equal":        claim("*Element *Element → bool", equal),
	"Element.EqualChoice":  claim(comparison, equal),
	"Element.Cmp":          claim(comparison, compare),
	"Element.Parity":       claim("*Element → int", parity),

	"Element.Bytes":        claim(toBytes, bigEndian.bytes),
	"Element.BytesLE":      claim(toBytes, littleEndian.bytes),
	"Element.SetBytes":     claim(fromBytes, bigEndian.setBytes),
	"Element.SetBytesLE":   claim(fromBytes, littleEndian.setBytes),
	"Element.SetReduced":   {signature: reduction, parts: bigEndian.setReduced},
	"Element.SetReducedLE": {signature: reduction, parts: littleEndian.setReduced},
	"Element.SetRandom":    claim("*Element io.Reader → *Element error", setRandom),

	"Element.Sqrt":      {signature: unary + " int", parts: rootParts((*roots).sqrt)},
	"Element.SqrtRatio": SqrtRatio(nil),
	"Element.Legendre":  claim("*Element → int", legendre),

	"BatchInverse":         primeClaim("[]Element []Element →", batchClaim),
	"BatchInverseParallel": primeClaim("[]Element []Element int →", batchClaim),

	// # stands for the type of an extension.
	"#.Inverse":     claim("*# *# → *#", extensionInverse),
	"#.Mul":         claim("*# *# *# → *#", extensionProduct(2)),
	"#.Square":      claim("*# *# → *#", extensionProduct(1)),
	"#.Equal":       {signature: "*# *# → bool", parts: extensionEquality(2)},
	"#.IsZero":      {signature: "*# → bool", parts: extensionEquality(1)},
	"BatchInverse#": claim("[]# []# →", batchClaim),
}

func claim(signature string, prove func(*run)) Claim {
	return Claim{signature: signature, prove: prove}
}

func primeClaim(signature string, prove func(*run)) Claim {
	return Claim{signature: signature, prove: prove, needsPrime: true}
}

// ProveClaim proves a claim about the function.
func (p *Prover) ProveClaim(ctx context.Context, c Claim) error {
	parts := []func(*run){c.prove}
	if c.parts != nil {
		parts = c.parts(p)
	}
	for _, prove := range parts {
		err := p.explore(ctx, func(r *run) {
			if signature(p.Function) != c.signature || p.Tower != nil && ExtensionOf(p.Function) != p.Tower.Name {
				r.Fail("the function does not have the signature that it should")
			}
			prove(r)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
