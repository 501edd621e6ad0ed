package plan

import (
	"slices"

	"github.com/invgen/invgen/internal/surface"
)

// A Reach is what the API of a package needs, as the linker finds it.
type Reach struct {
	IDs      []string // of the declarations
	Backends []Backend
}

// Narrowed returns the plan of a list without what its functions do not reach. Only the
// written code shows that, so a list is first planned as if it called every function.
func (p *Plan) Narrowed(r Reach) *Plan {
	narrow := *p
	narrow.reached = r.IDs
	narrow.Backends = slices.DeleteFunc(narrow.backends(), func(b Backend) bool { return !slices.Contains(r.Backends, b) })
	if !narrow.HasAssembly(BatchPasses) {
		narrow.Batch.Kernels = nil
	}
	if p.Field != nil && !p.Uses("Element.Legendre") {
		narrow.Field = new(*p.Field)
		narrow.Field.Legendre = nil
	}
	narrow.Bounds = narrow.bounds()
	return &narrow
}

// Uses reports whether the package has the function with this ID in the table of the API,
// whether it exports it or only calls it.
func (p *Plan) Uses(id string) bool {
	switch {
	case p.API.Declares(id):
		return true
	case p.Spec.Functions == nil:
		return false
	case p.reached == nil:
		return surface.Helpers(surface.KindOf(p.Spec)).Has(id)
	}
	return slices.Contains(p.reached, surface.Inner(id))
}

// reaches reports whether the package may have the unexported declaration with this ID.
func (p *Plan) reaches(id string) bool { return p.reached == nil || slices.Contains(p.reached, id) }

// batches reports whether the package inverts batches.
func (p *Plan) batches() bool {
	return p.API.Inverts() && (p.Uses("BatchInverse") || p.Uses("BatchInverseParallel") || p.Extensions != nil)
}
