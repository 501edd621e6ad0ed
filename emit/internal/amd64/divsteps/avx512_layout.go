package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// A layout says where the AVX-512 code keeps things.
type layout struct {
	frame, left asm.Operand    // the aligned frame, and the runs still to make
	high        [2]asm.Operand // the next digit of f and of g, at the top of a word

	matrix       [4]asm.Operand // the previous run's, in every lane
	mask, negInv asm.Operand
	multiples    [2]asm.Operand // of the modulus, for d and e
	above        [2]asm.Operand // the sums of products for the vector above, by row

	// base is where a macro counts its vectors from. That is frame, unless the steps
	// stretch. Only then are the other two there.
	base, extent asm.Operand
	stop         *asm.Macro // leaves a pass over the digits

	// The offsets from frame of the digits of f, g, d, e and the modulus.
	numF, numG, numD, numE, numM asm.Expr
	frameBytes                   int // in use so far
}

func (w *avx512) layOut() {
	counter := "RUNS_LEFT"
	if w.plan.Of.Passed != nil {
		counter = "STEPS_LEFT"
	}
	w.Doc(`FRAME points at the aligned part of the frame. HIGH_F and HIGH_G hold, at their
top, the bits of f and g that come after the packed ones.`)
	w.frame, w.left = w.Name("FRAME", x86.R10), w.Name(counter, x86.R11)
	w.high = [2]asm.Operand{w.Name("HIGH_F", x86.R12), w.Name("HIGH_G", x86.R13)}

	w.Doc(`These vectors have the same value in every lane: the entries of the previous run's
matrix, the mask of a digit, −1/m, and the multiples of m that d and e take.`)
	vector := func(name string, i int) asm.Operand { return w.Name(name, x86.Z[i]) }
	w.matrix = [4]asm.Operand{vector("ALL_U", 4), vector("ALL_V", 5), vector("ALL_Q", 6), vector("ALL_R", 7)}
	w.mask, w.negInv = vector("DIGIT_MASK", 8), vector("NEG_INV", 9)
	w.multiples = [2]asm.Operand{vector("MULTIPLE_D", 10), vector("MULTIPLE_E", 11)}
	w.Doc("These hold the sums of products of the vector above, for each row of the matrix.\nZ0 to Z3 are scratch.")
	w.above = [2]asm.Operand{vector("ABOVE_0", 12), vector("ABOVE_1", 13)}

	w.Doc("Offsets from FRAME of f, g, d, e and m, low digit first.")
	number := func(name string) asm.Expr { return w.reserve(name, w.plan.Vectors) }
	w.numF, w.numG, w.numD, w.numE, w.numM = number("NUM_F"), number("NUM_G"), number("NUM_D"), number("NUM_E"), number("NUM_M")
	if w.base = w.frame; w.plan.Of.Stretches() {
		w.layOutStretch()
	}
}

// reserve names the offset of so many more vectors of the frame.
func (w *avx512) reserve(name string, vectors int) asm.Expr {
	offset := w.Constant(name, w.frameBytes)
	w.frameBytes += vectors * plan.VectorBytes
	return offset
}

// index is the parameter of a macro that works on one digit, or on one vector.
const index asm.Param = "i"

// digit returns digit i of a number, or the vector that starts there.
func (l *layout) digit(number asm.Expr, i int) asm.Operand {
	return asm.At(l.frame, asm.Plus(number, 8*i))
}

// indexedDigit returns the digit that a macro's index names.
func (l *layout) indexedDigit(number asm.Expr) asm.Operand {
	return asm.At(l.frame, asm.Sum(number, asm.Times(8, index)))
}

// indexedVector returns the vector that a macro's index names.
func (l *layout) indexedVector(number asm.Expr) asm.Operand {
	return asm.At(l.base, asm.Sum(number, asm.Times(plan.VectorBytes, index)))
}
