package prove

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/methods"
	"github.com/invgen/invgen/internal/tower"
)

// readExtensions shows that each tower in the spec makes a field.
func (p *prover) readExtensions() error {
	for _, e := range p.spec.Extensions {
		if !p.prime {
			return errors.New("the spec has an extension, and its modulus is not an odd prime")
		}
		field, err := tower.New(p.ctx, p.M, e.Tower)
		if err != nil {
			return fmt.Errorf("the spec's %s is not a field: %w", e.Name, err)
		}
		p.extensions = append(p.extensions, &claims.Extension{Name: e.Name, Field: field})
	}
	return nil
}

// extensionOf returns the extension that a function is about, or nil. For an exported
// function the spec says which, and for any other its signature does.
func (p *prover) extensionOf(fn *types.Func) *claims.Extension {
	name := methods.ExtensionOf(fn)
	if n, exported := p.api.Find(golang.ID(fn)); exported {
		name = n.Extension
	}
	if i := slices.IndexFunc(p.extensions, func(e *claims.Extension) bool { return e.Name == name }); i >= 0 {
		return p.extensions[i]
	}
	return nil
}
