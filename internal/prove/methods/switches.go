package methods

import (
	"go/types"
	"slices"
)

// calling sees to it that assembly runs only under its switch. If a callee needs a switch
// that is not on in this case, the function needs it too. An exported one may need none.
func (r *run) calling(fn *types.Func) {
	for _, name := range r.Contracts[fn].Switches {
		if !r.IsOn(name) && !slices.Contains(r.switches, name) {
			r.Require(!r.Function.Exported(), "%s may run assembly without %s, on a CPU that lacks its instructions", fn.Name(), name)
			r.switches = append(r.switches, name)
		}
	}
}
