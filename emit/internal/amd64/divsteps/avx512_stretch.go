package divsteps

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

// If the steps stretch, a product loops over the vectors in use, in parts as in package
// divstep. The passes over single digits stay written out, and stop early.

const (
	lanes      = plan.VectorBytes / 8
	vectorBits = lanes * runSteps

	// A pass may stop after each pair of vectors, which is a whole number of limbs.
	digitsToStop = 2 * lanes
)

func (w *avx512) layOutCuts() {
	w.Docf(`Only the vectors that m fills are in use, and at least %d. A product cuts them into
%[1]d parts, so that steps can lie between those. CUTS has the value of VECTOR at the top
of each part. VECTOR is FRAME plus the offset of a vector within its number.`, divstep.Parts)
	cuts := w.reserve("CUTS", 1)
	w.base, w.cuts = w.Name("VECTOR", x86.DX), []asm.Operand{w.frame}
	for n := range divstep.Parts {
		w.cuts = append(w.cuts, w.digit(cuts, n))
	}
	const bits, end asm.Param = "bits", "end"
	w.stop = w.Macro("ends a pass over the digits if m has no more than so many bits. Digits\nup to there that are not in use are 0.", "STOP_AT", []asm.Param{bits, end}, func() {
		w.Op(x86.CMPQ, divstep.Length, asm.Imm32(bits))
		w.Op(x86.JLE, end)
	})
}

// cut sets the cuts from the length of the modulus.
func (w *avx512) cut() {
	vectors, rest := x86.AX, x86.DX
	w.Comment("Count the vectors in use, and cut them into parts.")
	w.Op(x86.MOVQ, asm.Int(divstep.Parts-1), vectors)
	w.Op(x86.MOVQ, divstep.Length, rest)
	w.Op(x86.SUBQ, asm.Int((divstep.Parts-1)*vectorBits), rest)
	w.Label("count")
	w.Op(x86.ADDQ, asm.Int(1), vectors)
	w.Op(x86.SUBQ, asm.Int(vectorBits), rest)
	w.Op(x86.JGT, asm.Label("count"))
	divstep.Cut(w.Machine, vectors, plan.VectorBytes, w.frame, rest, w.cuts[1:])
}

// inParts returns a product as so many pieces of work: 1, or one for each part.
func (w *avx512) inParts(m product, count int) (pieces []divstep.Piece) {
	stride := divstep.Parts / count
	for top := divstep.Parts; top > 0; top -= stride {
		pieces = append(pieces, func() {
			if top == divstep.Parts {
				w.Use(m.first)
				w.Op(x86.MOVQ, w.cuts[top], w.base)
			}
			w.loops++
			loop := asm.Label(fmt.Sprint("vectors", w.loops))
			w.Label(loop)
			w.Op(x86.SUBQ, asm.Int(plan.VectorBytes), w.base)
			w.Use(m.next, asm.Number(0))
			w.JumpUnlessEqual(w.cuts[top-stride], w.base, loop)
		})
	}
	return pieces
}

// eachDigit writes a pass over the digits, from the low one up. If the steps stretch, it
// jumps to the end once it has passed the vectors in use.
func (w *avx512) eachDigit(end asm.Label, digit func(i int)) {
	stretches := w.plan.Of.Stretches()
	for i := range w.plan.Digits {
		if stretches && i >= divstep.Parts*lanes && i%digitsToStop == 0 {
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
