// Package binarygcd writes a round of the binary gcd for amd64. It takes variable time.
package binarygcd

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

type program struct {
	*asm.Writer
	gcd   *plan.BinaryGCD
	limbs int // of an element

	// The registers of a product. Each pair has one for each row of the matrix.
	index, lo, hi asm.Operand
	sums, carries [2]asm.Operand
}

// Write returns the two routines. They depend on the modulus's length only.
func Write(p *plan.Plan) asm.File {
	w := &program{Writer: asm.NewWriter(x86.Set), gcd: p.BinaryGCD, limbs: p.Limbs}
	w.Doc("This is a round of the binary gcd. Its time depends on its input.")
	w.Doc(`A product with a matrix goes a limb at a time, and I counts the limbs. Each row has
a SUM, which becomes a limb of its result, and a CARRY, which starts the next sum.`)
	w.index, w.lo, w.hi = w.Name("I", x86.CX), w.Name("LO", x86.AX), w.Name("HI", x86.BX)
	w.sums = [2]asm.Operand{w.Name("SUM_0", x86.R8), w.Name("SUM_1", x86.R9)}
	w.carries = [2]asm.Operand{w.Name("CARRY_0", x86.R10), w.Name("CARRY_1", x86.R11)}
	w.attempt()
	w.mix()
	return w.Finish("binarygcd")
}

func (w *program) open(r plan.Routine, frameBytes int) asm.Func {
	fn := asm.Method(r, cpu.MultiplyADX)
	w.Func(fn, frameBytes, "gives the same result as "+string(r)+"Generic.")
	return fn
}

// limb returns limb I of the number that starts so many words after a pointer.
func (w *program) limb(pointer asm.Operand, words int) asm.Operand {
	return asm.Memory{Base: pointer, Offset: asm.Number(8 * words), Index: w.index, Scale: 8}
}

// firstTerm adds DX times an entry to a row's sum, and sets its carry.
func (w *program) firstTerm(row int, entry asm.Operand) {
	w.Op(x86.MULXQ, entry, w.lo, w.carries[row])
	w.Op(x86.ADDQ, w.lo, w.sums[row])
	w.Op(x86.ADCQ, asm.Int(0), w.carries[row])
}

// secondTerm adds another such product to both.
func (w *program) secondTerm(row int, entry asm.Operand) {
	w.Op(x86.MULXQ, entry, w.lo, w.hi)
	w.Op(x86.ADDQ, w.lo, w.sums[row])
	w.Op(x86.ADCQ, w.hi, w.carries[row])
}

// nextLimb goes back to the label, unless that was the last of so many limbs.
func (w *program) nextLimb(count asm.Operand, loop asm.Label) {
	for row, sum := range w.sums {
		w.Op(x86.MOVQ, w.carries[row], sum)
	}
	w.Op(x86.ADDQ, asm.Int(1), w.index)
	w.Op(x86.CMPQ, count, w.index)
	w.Op(x86.JGT, loop)
}

func (w *program) mix() {
	t, pointers := x86.R12, [2]asm.Operand{x86.SI, x86.DI}
	fn := w.open(plan.GCDMix, 0)
	w.Op(x86.MOVQ, asm.Arg("t", 0), t)
	for row, name := range []string{"r", "s"} {
		w.Op(x86.MOVQ, asm.Arg(name, 1+row), pointers[row])
		w.Op(x86.XORL, w.sums[row], w.sums[row])
	}
	w.Op(x86.XORL, w.index, w.index)

	w.Label("limb")
	for column, term := range []func(int, asm.Operand){w.firstTerm, w.secondTerm} {
		w.Op(x86.MOVQ, w.limb(pointers[column], 0), x86.DX)
		term(0, asm.Word(t, column))
		term(1, asm.Word(t, 2+column))
	}
	for row, sum := range w.sums {
		w.Op(x86.MOVQ, sum, w.limb(pointers[row], 0))
	}
	w.nextLimb(asm.Arg("limbs", 3), "limb")

	for row, top := range fn.Results {
		w.Op(x86.MOVQ, w.sums[row], asm.Arg(top.Name, len(fn.Params)+row))
	}
	w.Op(x86.RET)
}
