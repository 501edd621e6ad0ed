package divstep

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

type program struct {
	Machine
	Registers
	frame

	file    *asm.Writer
	plan    *plan.DigitSteps
	modulus modulus
	limbs   int
	loops   int // how many there are so far, for their labels

	stepper            Stepper
	runs               runMacros
	numbers, cofactors [2]product
	ends               endMacros
	join               *asm.Macro // gathers two words, if the modulus defines it
}

// A modulus is how the program comes by m: from constants, or from its arguments.
type modulus struct {
	negInv asm.Operand // a word whose low digit is −1/m
	digits []uint64    // those of m, if they are known

	// defineLoad defines the macros that give the numbers their first values. It
	// returns what writes all that comes before the first step.
	defineLoad func(*program) (start func())

	// laterRounds writes the loop of all rounds but the first, which keeps its count
	// in the word that counter names.
	counter     string
	laterRounds func(*program)
}

// Write returns the inversion, for elements of so many 64-bit limbs.
func Write(m Machine, gate *cpu.Gate, d *plan.DigitSteps, limbs int) asm.File {
	p := &program{Machine: m, file: asm.NewWriter(m.InstructionSet()), plan: d, modulus: runtimeModulus(), limbs: limbs}
	if d.Passed == nil {
		p.modulus = fixedModulus(d)
	}
	p.file.Docf(`This is safegcd. The comment of safegcdGeneric explains the algorithm, and this one
says what is different here.

f, g, d and e are separate numbers. Each is held as digits of %d bits, which is the
number of steps in a round. A round multiplies the numbers by its matrix and
divides them by 2^%[1]d, and that division just drops a digit. To make it exact for d
and e, the round first adds a multiple of m, of at most 2^%d·m either way. So d and e
grow by at most m/2 a round, and are never reduced. One more division, at the end,
brings d into (−m, m). The first value of e makes up for that division, and also
puts the result in the package's representation.

Each step must wait for the one before, which leaves much of the CPU idle. But a run
of steps needs only a few low bits of f and g, and the run before it can work those
out. So the whole numbers lag a round behind: the CPU multiplies them by the previous
round's matrix while it makes this round's steps.

The code relies on these bounds.%s`, d.Radix, d.Radix-1, d.Bounds().Paragraphs())
	p.Registers = m.Open(p.file)
	p.layOut()
	p.stepper = NewStepper(p.file, m)
	p.defineRuns()
	p.numbers = p.defineProducts([2]string{"f", "g"}, [2]asm.Expr{p.numF, p.numG}, false)
	p.cofactors = p.defineProducts([2]string{"d", "e"}, [2]asm.Expr{p.numD, p.numE}, true)
	p.ends = p.defineEnds()
	p.function(asm.Method(plan.Safegcd, gate, d.Passed...))
	return p.file.Finish("safegcd")
}

// Purpose says what the function does, for its comment.
const Purpose = "sets z to the inverse of x, or to 0, and returns the last ζ.\nIt makes the same number of steps for every x."

func (p *program) function(fn asm.Func) {
	p.file.Func(fn, p.size, Purpose)
	p.Enter()
	p.ends.start()
	p.Move(asm.Int(-1), p.Zeta)
	p.round(true)

	if p.plan.Rounds > 1 {
		p.file.Comment("That was the first round. Each other one also applies the matrix of the one before.")
		p.modulus.laterRounds(p)
	}

	p.file.Comment("Apply the last round's matrix. Only f and d are still needed.")
	p.multiply(p.numbers[0])
	p.multiply(p.cofactors[0])
	p.finish()
	p.Move(p.Zeta, fn.Result())
	p.Return()
}
