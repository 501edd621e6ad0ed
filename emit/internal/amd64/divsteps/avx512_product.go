package divsteps

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/divstep"
)

// A product multiplies a pair of numbers by the matrix and divides by
// 2^runSteps, in place, from the top vector down.
type product struct{ first, next *asm.Macro }

func (w *avx512) defineProduct(prefix, pair string, a, b asm.Expr, modular bool) (m product) {
	x, y, sum, term := x86.Z[0], x86.Z[1], x86.Z[2], x86.Z[3]
	dot := func(row int) {
		w.Op(x86.VPMULDQ, x, w.matrix[2*row], sum)
		w.Op(x86.VPMULDQ, y, w.matrix[2*row+1], term)
		w.Op(x86.VPADDQ, term, sum, sum)
	}
	m.first = w.Macro("starts to multiply "+pair+" by the matrix, from the top vector down.", prefix+"_FIRST", nil, func() {
		for _, above := range w.above {
			w.Op(x86.VPXORQ, above, above, above)
		}
		if !modular {
			return
		}
		w.Comment("Find the signed multiples of m that clear the low digits.")
		w.Op(x86.VPBROADCASTQ, w.digit(a, 0), x)
		w.Op(x86.VPBROADCASTQ, w.digit(b, 0), y)
		for row, multiple := range w.multiples {
			dot(row)
			w.Op(x86.VPMULUDQ, w.negInv, sum, multiple)
			w.Op(x86.VPSRAD, asm.Int(32-runSteps), multiple, multiple)
		}
	})
	m.next = w.Macro(`multiplies vector i, and divides it by 2^`+fmt.Sprint(runSteps)+`. Each lane keeps the high
part of its own sum, and adds the low part of the sum in the lane above.`, prefix+"_NEXT", []asm.Param{index}, func() {
		w.Op(x86.VMOVDQA64, w.indexedVector(a), x)
		w.Op(x86.VMOVDQA64, w.indexedVector(b), y)
		for row, above := range w.above {
			dot(row)
			if modular {
				w.Op(x86.VPMULDQ, w.indexedVector(w.numM), w.multiples[row], term)
				w.Op(x86.VPADDQ, term, sum, sum)
			}
			w.Op(x86.VALIGNQ, asm.Int(1), sum, above, term)
			w.Op(x86.VPANDQ, w.mask, term, term)
			w.Op(x86.VMOVDQA64, sum, above)
			w.Op(x86.VPSRAQ, asm.Int(runSteps), sum, sum)
			w.Op(x86.VPADDQ, term, sum, sum)
			w.Op(x86.VMOVDQA64, sum, w.indexedVector([]asm.Expr{a, b}[row]))
		}
	})
	return m
}

// pieces returns products as pieces of work that can lie between steps.
func (w *avx512) pieces(products ...product) (work []divstep.Piece) {
	for _, m := range products {
		work = append(work, divstep.Pieces(w.Writer, m.first.With())...)
		writtenOut := w.plan.Vectors
		if w.plan.Of.Stretches() {
			writtenOut, work = leastVectors, append(work, func() { w.upperVectors(m) })
		}
		for i := writtenOut - 1; i >= 0; i-- {
			work = append(work, divstep.Pieces(w.Writer, m.next.With(asm.Number(i)))...)
		}
	}
	return work
}

// multiply writes them with nothing between their pieces.
func (w *avx512) multiply(products ...product) {
	for _, piece := range w.pieces(products...) {
		piece()
	}
}

// setDiagonal makes the matrix a multiple of the identity.
func (w *avx512) setDiagonal(entry asm.Operand) {
	w.Op(x86.VPBROADCASTQ, entry, w.matrix[0])
	w.Op(x86.VPXORQ, w.matrix[1], w.matrix[1], w.matrix[1])
	w.Op(x86.VPXORQ, w.matrix[2], w.matrix[2], w.matrix[2])
	w.Op(x86.VPBROADCASTQ, entry, w.matrix[3])
}

// setIdentity makes the products leave their numbers as they are.
func (w *avx512) setIdentity() {
	w.Comment("No run has left a matrix to apply, so start with the identity.")
	w.Op(x86.MOVL, asm.Hex(1<<runSteps), x86.AX)
	w.setDiagonal(x86.AX)
}
