package divsteps

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// defineRuntimeLoad defines LOAD for a modulus that is an argument.
func (w *avx512) defineRuntimeLoad() *asm.Macro {
	x, modulus, negInv := w.Entries[0], w.Entries[1], w.Entries[2]
	digit := w.Macro("sets digit i of g from the four bytes of x at offset, without their\nlow shift bits. It sets that of m and of f from the modulus in the same way.", "LOAD_DIGIT", []asm.Param{index, offsetParam, shiftParam}, func() {
		w.readDigit(x)
		w.Op(x86.MOVQ, x86.AX, w.indexedDigit(w.numG))
		w.readDigit(modulus)
		w.Op(x86.MOVQ, x86.AX, w.indexedDigit(w.numM))
		w.Op(x86.MOVQ, x86.AX, w.indexedDigit(w.numF))
	})
	doc := fmt.Sprintf("sets f = m, g = x, d = 0 and e = 2^%d. It also packs F and G for the first run,\nand fills the constant vectors. U points at x, V points at m, and Q holds −1/m.", runSteps)
	return w.Macro(doc, "LOAD", nil, func() {
		w.Op(x86.MOVQ, asm.Word(modulus, 0), w.F)
		w.Op(x86.SHRQ, asm.Int(1), w.F)
		w.packFirstRun(x)
		w.Comment(negInvComment)
		w.Op(x86.SHLQ, asm.Int(32-runSteps), negInv)
		w.Op(x86.VPBROADCASTQ, negInv, w.negInv)

		w.Comment("The numbers.")
		zero := x86.Z[0]
		w.Op(x86.VPXORQ, zero, zero, zero)
		for _, number := range []asm.Expr{w.numF, w.numG, w.numM} {
			w.Op(x86.VMOVDQA64, zero, w.digit(number, 8*(w.plan.Vectors-1)))
		}
		for i := 0; i < 8*w.plan.Vectors; i += 8 {
			w.Op(x86.VMOVDQA64, zero, w.digit(w.numD, i))
			w.Op(x86.VMOVDQA64, zero, w.digit(w.numE, i))
		}
		w.Op(x86.MOVQ, asm.Int(1), w.digit(w.numE, 1))
		w.loadDigits(digit)
	})
}
