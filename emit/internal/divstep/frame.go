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

	// If the steps stretch, the columns in use are cut into parts. These are the base of
	// each part's first column, and then that of the column after the last.
	cuts []asm.Operand

	// The offsets of matrices: that of a whole round, which the products apply,
	// and those of a round's first run and of its first two.
	roundMatrix asm.Expr
	runMatrices []asm.Expr

	// The offsets of the digits of f, g, d, e and the modulus.
	numF, numG, numD, numE, numM asm.Expr
}

func (p *program) layOut() {
	fr := frame{stack: p.Stack}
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
		p.file.Docf(`Only the digits that the length of m needs are in use. A product cuts their columns
into %d parts, so that steps can lie between those. CUT_n is the stack pointer plus
8 bytes for each column in the first n parts, so the last cut leads to the top digit.`, Parts)
		fr.cuts = []asm.Operand{p.Stack}
		for n := 1; n <= Parts; n++ {
			fr.cuts = append(fr.cuts, slot(fmt.Sprint("CUT_", n)))
		}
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
	p.frame = fr
}

// lift returns how far left a digit is held: as far as leaves it a sign bit.
func (p *program) lift() int { return 63 - p.plan.Radix }

// entry returns entry i of the matrix at an offset.
func (fr frame) entry(matrix asm.Expr, i int) asm.Operand {
	return asm.At(fr.stack, asm.Plus(matrix, 8*i))
}

// digit returns digit i of the number at an offset.
func (fr frame) digit(number asm.Expr, i int) asm.Operand { return fr.entry(number, i) }
