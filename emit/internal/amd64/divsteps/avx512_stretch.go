package divsteps

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

// If the steps stretch, leastVectors are always in use. A longer modulus adds more, for
// which each product has a loop. The passes over single digits stop early.

const (
	lanes      = plan.VectorBytes / 8
	vectorBits = lanes * runSteps

	leastVectors = 7 // which hold 1024 bits

	// A pass may stop after each pair of vectors, which is a whole number of limbs.
	digitsToStop = 2 * lanes
)

func (w *avx512) layOutStretch() {
	w.Docf(`Only the vectors that m fills are in use, and at least %d. At the offset EXTENT is
FRAME plus the size of those beyond that many. A product takes VECTOR from there down to FRAME.`, leastVectors)
	w.extent, w.base = w.digit(w.reserve("EXTENT", 1), 0), w.Name("VECTOR", x86.DX)
	const bits, end asm.Param = "bits", "end"
	w.stop = w.Macro("ends a pass over the digits if m has no more than so many bits. Digits\nup to there that are not in use are 0.", "STOP_AT", []asm.Param{bits, end}, func() {
		w.Op(x86.CMPQ, divstep.Length, asm.Imm32(bits))
		w.Op(x86.JLE, end)
	})
}

// findExtent sets EXTENT from the length of the modulus.
func (w *avx512) findExtent() {
	rest := x86.AX
	w.Comment("Count the vectors in use.")
	w.Op(x86.MOVQ, w.frame, w.base)
	w.Op(x86.MOVQ, divstep.Length, rest)
	w.Op(x86.SUBQ, asm.Int((leastVectors-1)*vectorBits), rest)
	w.Label("count")
	w.Op(x86.MOVQ, w.base, w.extent)
	w.Op(x86.ADDQ, asm.Int(plan.VectorBytes), w.base)
	w.Op(x86.SUBQ, asm.Int(vectorBits), rest)
	w.Op(x86.JGT, asm.Label("count"))
}

// upperVectors takes a product through the vectors in use beyond leastVectors.
func (w *avx512) upperVectors(m product) {
	w.loops++
	loop := asm.Label(fmt.Sprint("vectors", w.loops))
	w.Op(x86.MOVQ, w.extent, w.base)
	w.JumpIfEqual(w.frame, w.base, loop+"Done")
	w.Label(loop)
	w.Op(x86.SUBQ, asm.Int(plan.VectorBytes), w.base)
	w.Use(m.next, asm.Number(leastVectors))
	w.JumpUnlessEqual(w.frame, w.base, loop)
	w.Label(loop + "Done")
}

// eachDigit writes a pass over the digits, from the low one up. If the steps stretch, it
// jumps to the end once it has passed the vectors in use.
func (w *avx512) eachDigit(end asm.Label, digit func(i int)) {
	stretches := w.plan.Of.Stretches()
	for i := range w.plan.Digits {
		if stretches && i >= leastVectors*lanes && i%digitsToStop == 0 {
			w.Use(w.stop, asm.Number(i*runSteps), end)
		}
		digit(i)
	}
	if stretches {
		w.Label(end)
	}
}

// clearLimbs clears an element of at least one vector, since a pass may stop short of its top.
func (w *avx512) clearLimbs(z asm.Operand) {
	zero := x86.Z[0]
	w.Op(x86.VPXORQ, zero, zero, zero)
	for i := 0; i < w.limbs; i += lanes {
		w.Op(x86.VMOVDQU64, zero, asm.Word(z, min(i, w.limbs-lanes)))
	}
}
