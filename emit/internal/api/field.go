package api

import (
	"github.com/invgen/invgen/emit/internal/arith"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// fieldSupport returns the constants and the chains that the templates of the
// field API refer to.
func fieldSupport(p *plan.Plan) []source.Part {
	if p.Field == nil {
		return nil
	}
	w := arith.New(p)
	parts := []source.Part{
		source.Decls(w.Constant("chunkFactor", "multiplies by 256^chunkSize, through mul.", p.Field.ChunkFactor)).In("encoding", source.Support),
	}
	if p.Field.Sqrt != nil {
		parts = append(parts, sqrtSupport(p))
	}
	return parts
}
