package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// defineTables defines the constants of a fixed modulus. It returns what defines
// the LOAD that reads them.
func (w *avx512) defineTables() (defineLoad func() *asm.Macro) {
	modulus := w.Table("The digits of the modulus.", "modulus", w.plan.Split(w.plan.Of.M)).Words()
	start := w.Table("The digits of the first value of e.", "start", w.plan.Split(w.plan.Start)).Words()
	return func() *asm.Macro { return w.defineFixedLoad(modulus, start) }
}

func (w *avx512) defineFixedLoad(modulus, start []asm.Operand) *asm.Macro {
	x := w.Entries[0]
	digit := w.Macro("sets digit i of g from the four bytes of x at offset, without their\nlow shift bits.", "LOAD_DIGIT", []asm.Param{index, offsetParam, shiftParam}, func() {
		w.readDigit(x)
		w.Op(x86.MOVQ, x86.AX, w.indexedDigit(w.numG))
	})
	return w.Macro("sets f = m, g = x and d = 0, and gives e its first value. It also packs F and\nG for the first run, and fills the constant vectors. U points at x.", "LOAD", nil, func() {
		w.Op(x86.MOVQ, asm.Hex(w.plan.Split(w.plan.Of.M)[0]>>1), w.F)
		w.packFirstRun(x)
		w.Comment(negInvComment)
		w.Op(x86.MOVL, asm.Hex(plan.NegInverse(w.plan.Of.M, runSteps)<<(32-runSteps)), x86.AX)
		w.Op(x86.VPBROADCASTQ, x86.AX, w.negInv)

		w.Comment("The numbers.")
		zero, value := x86.Z[0], x86.Z[1]
		w.Op(x86.VPXORQ, zero, zero, zero)
		w.Op(x86.VMOVDQA64, zero, w.digit(w.numG, 8*(w.plan.Vectors-1)))
		for i := 0; i < 8*w.plan.Vectors; i += 8 {
			w.Op(x86.VMOVDQU64, modulus[i], value)
			w.Op(x86.VMOVDQA64, value, w.digit(w.numF, i))
			w.Op(x86.VMOVDQA64, value, w.digit(w.numM, i))
			w.Op(x86.VMOVDQA64, zero, w.digit(w.numD, i))
			w.Op(x86.VMOVDQU64, start[i], value)
			w.Op(x86.VMOVDQA64, value, w.digit(w.numE, i))
		}
		w.loadDigits(digit)
	})
}
