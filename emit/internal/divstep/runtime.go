package divstep

import "github.com/invgen/invgen/emit/internal/asm"

var runtimeModulus = modulus{negInv: asm.Arg("negInv", 3), defineLoad: defineRuntimeLoad}

func defineRuntimeLoad(p *program) (start func()) {
	pointer, value, _, _ := p.spare()
	const number asm.Param = "number"
	load := p.file.Macro("splits the limbs that "+pointer.String()+" points at into the digits of a number.", "LOAD", []asm.Param{number}, func() {
		for i := range p.plan.Digits {
			p.loadDigit(number, i)
		}
	})
	column := p.file.Macro("copies digit i of m to f, and clears that of d and of e.", "START", columnParams, func() {
		p.Move(current(p.numM), value)
		p.Move(value, current(p.numF))
		p.Move(asm.Int(0), current(p.numD))
		p.Move(asm.Int(0), current(p.numE))
	})
	return func() {
		p.file.Commentf("Set f = m, g = x, d = 0 and e = 2^%d. F and G take the low words, for the first run.", p.plan.Radix)
		p.Move(asm.Arg("modulus", 2), pointer)
		p.file.Use(load, p.numM)
		p.Move(asm.Word(pointer, 0), p.F)
		p.Move(asm.Arg("x", 1), pointer)
		p.file.Use(load, p.numG)
		p.Move(asm.Word(pointer, 0), p.G)
		p.eachColumn(0, column)
		p.Move(asm.Hex(1<<p.lift()), p.digit(p.numE, 1))
	}
}
