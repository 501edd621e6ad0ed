package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

// avx512 writes safegcd with its steps in general registers and its numbers in
// vectors. There are no rounds: each run's matrix is applied during the next run.
type avx512 struct {
	*Machine
	layout

	plan  *plan.VectorSteps
	limbs int
	loops int // how many there are so far, for their labels

	stepper            divstep.Stepper
	runs               runMacros
	numbers, cofactors product
	load               *asm.Macro
	ending             ending
}

// runSteps is the number of steps in a run, and of bits in a digit.
const runSteps = plan.VectorRadix

// AVX512 returns the AVX-512 form of safegcd, for elements of so many limbs.
func AVX512(v *plan.VectorSteps, limbs int) asm.File {
	f := asm.NewWriter(x86.Set)
	f.Docf(`This is safegcd with AVX-512. The comment of safegcdGeneric explains the algorithm,
and this one says what is different here.

The steps use general registers, and the products with their matrices use vectors.
A scalar multiplication between two steps would delay them, and a vector one does
not. There are no rounds. A run makes %d steps, and its matrix is applied to
f, g, d and e during the next run.

Each number is %d signed digits of %[1]d bits, with one digit in each 64-bit lane. A
product divides by 2^%[1]d, and first adds to d and e the multiples of m that make
this exact. It does not propagate carries, so digits grow a little with each run.
One more division, at the end, brings d into (−m, m). The first value of e makes up
for that division, and also puts the result in the package's representation.

The code relies on these bounds.%[3]s`, runSteps, v.Digits, v.RangeBounds().Paragraphs())
	w := &avx512{Machine: new(Machine), plan: v, limbs: limbs}
	w.nameStepRegisters(f, registersDoc)
	w.layOut()
	defineLoad := w.defineRuntimeLoad
	if v.Of.Passed == nil {
		defineLoad = w.defineTables()
	}
	w.stepper = divstep.NewStepper(f, w.Machine)
	w.defineRuns()
	w.numbers = w.defineProduct("FG", "f and g", w.numF, w.numG, false)
	w.cofactors = w.defineProduct("DE", "d and e", w.numD, w.numE, true)
	w.load = defineLoad()
	w.defineEnding()

	w.function()
	return w.Finish("safegcd_avx512")
}

func (w *avx512) function() {
	fn := asm.Method(plan.Safegcd, cpu.DivstepsAVX512, w.plan.Of.Passed...)
	w.Func(fn, w.frameBytes+plan.VectorBytes, divstep.Purpose)
	w.Enter()
	x86.AlignFrame(w.Writer, w.frame)
	for i, p := range fn.Params[1:min(len(fn.Params), 4)] { // LOAD takes x, and m and −1/m if they follow, in U, V and Q
		w.Op(x86.MOVQ, asm.Arg(p.Name, i+1), w.Entries[i])
	}
	if w.plan.Of.Stretches() {
		w.findExtent()
	}
	w.Use(w.load)
	w.Op(x86.MOVQ, asm.Int(-1), w.Zeta)
	fixed := w.plan.Of.Passed == nil
	if fixed {
		w.Op(x86.MOVQ, asm.Imm(asm.GoConstant{Name: "avx512Runs", Value: w.plan.Runs}), w.left)
	} else {
		divstep.ProvedSteps(w.Writer, w.Machine, w.left)
	}
	w.setIdentity()

	const loop asm.Label = "run"
	w.Label(loop)
	w.run()
	if fixed {
		w.Op(x86.DECQ, w.left)
		w.Op(x86.JNE, loop)
	} else {
		w.Op(x86.SUBQ, asm.Int(runSteps), w.left)
		w.Op(x86.JGT, loop)
	}

	w.Comment("The numbers lag a run behind. Apply the last run's matrix.")
	w.multiply(w.numbers, w.cofactors)
	w.finish()
	w.Op(x86.MOVQ, w.Zeta, fn.Result())
	w.Op(x86.VZEROUPPER)
	w.Return()
}
