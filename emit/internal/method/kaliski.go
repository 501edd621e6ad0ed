package method

import (
	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

var kaliski = &Algorithm{
	Method: plan.Method{Name: "kaliski", Entry: "kaliski", Needs: plan.Needs{BinaryGCD: true}},
	Moduli: "odd",
	unfit:  oddModulus,
	Write:  func(p *plan.Plan) []source.Part { return onBinaryGCD(p, "kaliski", source.Inverse) },
}

// onBinaryGCD returns a template that builds on the binary gcd, for the file on a
// topic, and the binary gcd itself.
func onBinaryGCD(p *plan.Plan, template string, topic source.Topic) []source.Part {
	return []source.Part{
		source.Template(template, p).In(topic, source.Core),
		arith.New(p).BinaryGCD().In(binaryGCDTopic, source.Support),
		source.Template("binarygcd_test", p).In(source.Inverse.Test(), source.Support),
	}
}

const binaryGCDTopic source.Topic = "binarygcd"
