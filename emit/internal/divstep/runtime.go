package divstep

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/plan"
)

func runtimeModulus() modulus {
	return modulus{asm.Arg("negInv", 3), nil, defineRuntimeLoad, "SURPLUS_STEPS", runtimeRounds}
}

// Length is the argument that has the length of a run-time modulus, which is public.
var Length = asm.Arg("length", 4)

// ProvedSteps sets a register to plan.NeededDivsteps of that length.
func ProvedSteps(w *asm.Writer, m Machine, steps asm.Operand) {
	w.Commentf("The proved number of steps is ⌊%d·length/%d⌋ + 1.", plan.StepsPerBit, 1<<plan.StepsShift)
	m.Move(asm.Int(plan.StepsPerBit), steps)
	m.Binary(Mul, Length, steps)
	m.Binary(Shr, asm.Int(plan.StepsShift), steps)
	m.Binary(Add, asm.Int(1), steps)
}

// runtimeRounds makes rounds until the steps made, less those proved, are not negative.
func runtimeRounds(p *program) {
	steps := p.Entries[0]
	ProvedSteps(p.file, p.Machine, steps)
	p.Move(asm.Int(p.plan.Radix), p.Temp)
	p.Binary(Sub, steps, p.Temp)
	p.Move(p.Temp, p.left)
	p.file.Label("round")
	p.round(false)
	p.file.Comment("Count the round's steps, and go on while they fall short.")
	p.Move(p.left, p.Temp)
	p.Binary(Add, asm.Int(p.plan.Radix), p.Temp)
	p.Move(p.Temp, p.left)
	p.Binary(Sar, asm.Int(63), p.Temp)
	p.JumpUnlessZero(p.Temp, "round")
}

func defineRuntimeLoad(p *program) (start func()) {
	pointer, value, _, _ := p.spare()
	const number, low, right, high, left, digit asm.Param = "number", "low", "right", "high", "left", "digit"
	p.join = p.file.Macro("sets "+value.String()+" to low >> right | high << left.", "JOIN", []asm.Param{low, right, high, left}, func() {
		p.Move(low, value)
		p.Binary(Shr, asm.Imm32(right), value)
		p.Move(high, p.Temp)
		p.Binary(Shl, asm.Imm32(left), p.Temp)
		p.Binary(Or, p.Temp, value)
	})
	set := p.file.Macro("stores the low bits of "+value.String()+" as a digit.", "SET_DIGIT", []asm.Param{digit}, func() { p.setDigit(digit) })
	load := p.file.Macro("splits the limbs that "+pointer.String()+" points at into the digits of a number.", "LOAD", []asm.Param{number}, func() {
		for i := range p.plan.Digits {
			p.findDigit(i)
			p.file.Use(set, p.digit(number, i))
		}
	})
	column := p.file.Macro("copies digit i of m to f, and clears that of d and of e.", "START", columnParams, func() {
		p.Move(p.current(p.numM), value)
		p.Move(value, p.current(p.numF))
		p.Move(asm.Int(0), p.current(p.numD))
		p.Move(asm.Int(0), p.current(p.numE))
	})
	return func() {
		p.file.Commentf("Set f = m, g = x, d = 0 and e = 2^%d. F and G take the low words, for the first run.", p.plan.Radix)
		p.Move(asm.Arg("modulus", 2), pointer)
		p.file.Use(load, p.numM)
		p.Move(asm.Word(pointer, 0), p.F)
		p.Move(asm.Arg("x", 1), pointer)
		p.file.Use(load, p.numG)
		p.Move(asm.Word(pointer, 0), p.G)
		if p.plan.Stretches() {
			p.loopColumns(0, column) // since STORE reads all of d
			p.findEnd()
		} else {
			p.eachColumn(0, column)
		}
		p.Move(asm.Hex(1<<p.lift()), p.digit(p.numE, 1))
	}
}
