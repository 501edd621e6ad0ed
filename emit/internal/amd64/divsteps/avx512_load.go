package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// The macro LOAD gives the numbers their first values. avx512_fixed.go and
// avx512_runtime.go each define it, from the pieces in this file.

// The parameters of a macro that finds a digit in limbs, besides index.
const offsetParam, shiftParam asm.Param = "offset", "shift"

// readDigit leaves in AX the digit that a macro's offset and shift find in some limbs.
func (w *avx512) readDigit(limbs asm.Operand) {
	w.Op(x86.MOVL, asm.At(limbs, offsetParam), x86.AX)
	w.Op(x86.SHRL, asm.Imm(shiftParam), x86.AX)
	w.Op(x86.ANDL, asm.Hex(plan.Mask(runSteps)), x86.AX)
}

// loadDigits uses such a macro for each digit.
func (w *avx512) loadDigits(digit *asm.Macro) {
	w.eachDigit("loaded", func(i int) {
		offset := min(i*runSteps/8, 8*w.limbs-4)
		w.Use(digit, asm.Number(i), asm.Number(offset), asm.Number(i*runSteps-8*offset))
	})
}

// packFirstRun packs F, which holds (m−1)/2, and G from the limbs at x. It also
// fills the vector of masks.
func (w *avx512) packFirstRun(x asm.Operand) {
	rows := w.Rows()
	w.startPacking(rows[0])
	w.finishPacking(rows[0])
	w.Op(x86.MOVQ, asm.Word(x, 0), w.G)
	w.startPacking(rows[1])
	w.finishPacking(rows[1])

	w.Op(x86.MOVL, asm.Hex(plan.Mask(runSteps)), x86.AX)
	w.Op(x86.VPBROADCASTQ, x86.AX, w.mask)
}

const negInvComment = "−1/m is held at the top of 32 bits, so that a shift gives each multiple its sign."
