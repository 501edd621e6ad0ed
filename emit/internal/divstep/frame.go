package divstep

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
)

// A frame is the layout of the function's stack.
type frame struct {
	stack     asm.Operand
	size      int
	left      asm.Operand    // rounds still to run, or at run time the steps
	high      [2]asm.Operand // what a run leaves out of f and g
	multiples [2]asm.Operand // of the modulus, for d and e
	end       asm.Operand    // of the digits in use, if the steps stretch

	// The offsets of matrices: that of a whole round, which the products apply,
	// and those of a round's first run and of its first two.
	roundMatrix asm.Expr
	runMatrices []asm.Expr

	// The offsets of the digits of f, g, d, e and the modulus.
	numF, numG, numD, numE, numM asm.Expr
	stride                       int // from one digit of a number to the next, in bytes
}

func (p *program) layOut() {
	fr := frame{stack: p.Stack, stride: 8}
	take := func(words int) int {
		fr.size += 8 * words
		return p.Locals + fr.size - 8*words
	}
	slot := func(name string) asm.Operand { return p.file.Name(name, asm.At(p.Stack, asm.Number(take(1)))) }
	matrix := func(name string) asm.Expr { return p.file.Constant(name, take(4)) }
	number := func(name string) asm.Expr { return p.file.Constant(name, take(p.plan.Digits)) }

	p.file.Doc(`Words of the frame. ADVANCE explains HIGH_F and HIGH_G. The multiples say how many
times a round adds m to d and to e.`)
	fr.left = slot(p.modulus.counter)
	fr.high = [2]asm.Operand{slot("HIGH_F"), slot("HIGH_G")}
	fr.multiples = [2]asm.Operand{slot("MULTIPLE_D"), slot("MULTIPLE_E")}
	if p.plan.Stretches() {
		const numbers = 5
		fr.stride *= numbers
		number = func(name string) asm.Expr { return p.file.Constant(name, take(1)) }
		p.file.Docf(`Only the digits that the length of m needs are in use, and at least %d. EXTENT is the
stack pointer plus %d bytes for each one beyond those. That is the size of a column, since
the numbers take turns, digit by digit. The columns that are written out then lie within
1024 bytes, and some CPUs are slow to tell addresses apart that differ by that much.`, maxWrittenOut, fr.stride)
		fr.end = slot("EXTENT")
	}

	p.file.Doc(`Offsets in the frame of matrices, each of four entries (u, v, q, r). ROUND is that of
a whole round. Entries are held doubled.`)
	fr.roundMatrix = matrix("ROUND")
	p.file.Doc("RUNS_n is the matrix of a round's first n runs.")
	for runs := 1; runs < len(p.plan.Runs); runs++ {
		fr.runMatrices = append(fr.runMatrices, matrix(fmt.Sprint("RUNS_", runs)))
	}
	p.file.Docf(`Offsets in the frame of f, g, d, e and m, low digit first. Digits are held times
2^%d. A doubled entry times such a digit is then 2^%d times too large, so its low
word has the result's digit at the top, and its high word is the carry.`, p.lift(), p.lift()+1)
	fr.numF, fr.numG, fr.numD, fr.numE, fr.numM = number("NUM_F"), number("NUM_G"), number("NUM_D"), number("NUM_E"), number("NUM_M")
	if p.plan.Stretches() {
		fr.size += fr.stride * (p.plan.Digits - 1)
	}
	p.frame = fr
}

// lift returns how far left a digit is held: as far as leaves it a sign bit.
func (p *program) lift() int { return 63 - p.plan.Radix }

// entry returns entry i of the matrix at an offset.
func (fr frame) entry(matrix asm.Expr, i int) asm.Operand {
	return asm.At(fr.stack, asm.Plus(matrix, 8*i))
}

// digit returns digit i of the number at an offset.
func (fr frame) digit(number asm.Expr, i int) asm.Operand {
	return asm.At(fr.stack, asm.Plus(number, fr.stride*i))
}
