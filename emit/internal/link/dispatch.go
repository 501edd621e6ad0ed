package link

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// A file of back ends has its gates first, then the Go that picks between back
// ends, and last the declarations of its assembly.
const (
	gatesRank        = source.Exported
	dispatchRank     = source.Core
	declarationsRank = source.Support
)

// parts returns all that Go, and what detects the CPU's features.
func (b *backends) parts() (parts []source.Part) {
	view := source.View{Plan: b.plan}
	for _, gate := range b.plan.Gates() {
		parts = append(parts,
			gateHome(gate).holds(source.Expand("gate.go", gateView{view, gate}), gatesRank),
			gateHome(gate).test().holds(source.Expand("gate_test.go", gateView{view, gate}), gatesRank))
	}
	var routines []plan.Routine
	for _, backend := range b.plan.Backends {
		routines = appendNew(routines, backend.Routine)
		for _, fn := range b.funcsOf(backend) {
			parts = append(parts, gateHome(backend.Gate).holds(source.Text{Go: "//go:noescape\n" + fn.String()}, declarationsRank))
		}
	}
	for _, r := range routines {
		parts = append(parts, dispatch(view, r)...)
	}
	return append(parts, archHome(cpu.AMD64).holds(source.Template("cpu", b.plan), declarationsRank))
}

// gateView is what the templates of a gate's variable see.
type gateView struct {
	source.View
	Gate *cpu.Gate
}

// Registers names the emitted constant for the vector registers that the gate needs.
func (v gateView) Registers() string {
	switch {
	case needsAVX512(v.Gate):
		return "avx512Registers"
	case v.Gate.Has(cpu.AVX2):
		return "avxRegisters"
	}
	return "0"
}

// dispatch returns, once for each build, the Go that hands a routine to the assembly
// behind the best gate that is open, or else to portable Go.
func dispatch(view source.View, r plan.Routine) (parts []source.Part) {
	gates, template := view.GatesOf(r), "dispatch.go"
	switch r { // these take slices in Go, and pointers in assembly
	case plan.MulEach:
		template = "batchproducts.go"
	case plan.BatchPasses:
		template = "batchpasses.go"
	case plan.ExtensionHalves:
		template = "extensionlanes.go"
	}
	for _, c := range choices(view.Gates(), gates) {
		best := slices.Clone(c.gates)
		slices.Reverse(best)
		parts = append(parts, c.holds(source.Expand(template, dispatchView{view, r, best}), dispatchRank))
	}
	if r == plan.BatchPasses { // what calls the passes is only in the builds that have them
		parts = append(parts, gateHome(gates[0]).holds(source.Template("batchvector", view.Plan), dispatchRank))
	}
	return parts
}

// dispatchView is what those templates see. Gates has the build's, with the best first.
type dispatchView struct {
	source.View
	Routine plan.Routine
	Gates   []*cpu.Gate
}

// Weakest returns the gate that every other one builds on.
func (v dispatchView) Weakest() *cpu.Gate { return v.Gates[len(v.Gates)-1] }

// MethodHead opens the routine's method.
func (v dispatchView) MethodHead() string { return source.Spell(source.Method(v.Plan, v.Routine)) }
