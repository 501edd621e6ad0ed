package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// Legendre returns a run of the Legendre symbol's steps, which is an even number of them.
func Legendre(d *plan.Schedule) asm.File {
	w, m := asm.NewWriter(x86.Set), &Machine{Lean: true}
	w.Doc("These are the steps of the Legendre symbol. Go does all that lies between their runs.")
	m.nameStepRegisters(w, "ZETA, F and G hold zeta, halfF and gLess1. ZERO holds 0. U, V and Q are scratch.")
	w.Doc("The other two results, and F as it was before and after the first step of a pair.")
	before, both, first, second := w.Name("BEFORE", x86.R10), w.Name("BOTH", x86.R11), w.Name("F0", x86.R12), w.Name("F1", x86.R13)
	state := x86.AX

	step := w.Macro("makes one step on ZETA, F and G.", "DIVSTEP", nil, m.Divstep)
	pair := w.Macro("makes two steps, and XORs F0 and F1 into BEFORE, and F0&F1 and F1&F into BOTH.", "TWO_STEPS", nil, func() {
		for _, old := range []asm.Operand{first, second} {
			w.Op(x86.MOVQ, m.F, old)
			w.Op(x86.XORQ, old, before)
			w.Use(step)
		}
		w.Op(x86.XORQ, m.F, first)
		w.Op(x86.ANDQ, second, first)
		w.Op(x86.XORQ, first, both)
	})

	// The frame is there so that BP is saved.
	w.Func(asm.Method(plan.LegendreRun, cpu.BaseAMD64), 8, "gives the same result as trackedStepsGeneric.")
	fields := []asm.Operand{m.Zeta, m.F, m.G, before, both}
	w.Op(x86.MOVQ, asm.Arg("z", 0), state)
	for i, field := range fields[:3] {
		w.Op(x86.MOVQ, asm.Word(state, i), field)
	}
	m.Enter()
	w.Op(x86.XORL, before, before)
	w.Op(x86.XORL, both, both)
	for range d.Runs[0] / 2 {
		w.Use(pair)
	}
	for i, field := range fields {
		w.Op(x86.MOVQ, field, asm.Word(state, i))
	}
	m.Return()
	return w.Finish("legendre")
}
