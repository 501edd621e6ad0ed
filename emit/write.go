package emit

import (
	"cmp"
	"fmt"

	"github.com/invgen/invgen/emit/internal/amd64"
	"github.com/invgen/invgen/emit/internal/api"
	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/arm64"
	"github.com/invgen/invgen/emit/internal/extension"
	"github.com/invgen/invgen/emit/internal/link"
	"github.com/invgen/invgen/emit/internal/method"
	"github.com/invgen/invgen/emit/internal/plan"
)

// A writer offers its share of a package. It may only read the plan.
type writer struct {
	name  string
	write func(*plan.Plan) link.Offer
}

func writers(a *method.Algorithm) []writer {
	return []writer{
		{"api", func(p *plan.Plan) link.Offer { return link.Offer{Comment: api.Comment(p), Go: api.Write(p)} }},
		{a.Name, func(p *plan.Plan) link.Offer {
			if !p.API.Inverts() { // then nothing is planned for it
				return link.Offer{}
			}
			return link.Offer{Go: a.Write(p)}
		}},
		{"arith", func(p *plan.Plan) link.Offer { return link.Offer{Go: arith.Write(p)} }},
		{"extension", func(p *plan.Plan) link.Offer { return link.Offer{Go: extension.Write(p)} }},
		{"amd64", func(p *plan.Plan) link.Offer { return link.Offer{Assembly: amd64.Write(p)} }},
		{"arm64", func(p *plan.Plan) link.Offer { return link.Offer{Assembly: arm64.Write(p)} }},
	}
}

// write calls each writer, and links what they offer. It fails as soon as one of
// them, or the linker, has changed the plan.
func write(p *plan.Plan, writers []writer) (*link.Package, error) {
	unchanged := p.Freeze()
	var all link.Offer
	for _, w := range writers {
		offer := w.write(p)
		if err := unchanged(); err != nil {
			return nil, fmt.Errorf("the writer %s: %w", w.name, err)
		}
		all.Comment = cmp.Or(all.Comment, offer.Comment)
		all.Go, all.Assembly = append(all.Go, offer.Go...), append(all.Assembly, offer.Assembly...)
	}
	linked, err := link.Link(p, all)
	return linked, cmp.Or(unchanged(), err)
}
