package divstep

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/plan"
)

func fixedModulus(d *plan.DigitSteps) modulus {
	return modulus{asm.Hex(d.NegInv()), d.Split(d.M), defineFixedLoad, "ROUNDS_LEFT", fixedRounds}
}

func fixedRounds(p *program) {
	p.Move(asm.Imm32(asm.Plus(asm.GoConstant{Name: "divstepRounds", Value: p.plan.Rounds}, -1)), p.left)
	p.file.Label("round")
	p.round(false)
	p.file.Comment("Count the round.")
	p.Move(p.left, p.Temp)
	p.Binary(Sub, asm.Int(1), p.Temp)
	p.Move(p.Temp, p.left)
	p.JumpUnlessZero(p.Temp, "round")
}

func defineFixedLoad(p *program) (start func()) {
	pointer, value, _, _ := p.spare()
	load := p.file.Macro("sets f = m, g = x and d = 0, and gives e its first value. "+pointer.String()+" points at x.", "LOAD", nil, func() {
		modulus, start := p.modulus.digits, p.plan.Split(p.plan.Start)
		for i := range p.plan.Digits {
			p.file.Commentf("Digit %d.", i)
			p.findDigit(i)
			p.setDigit(p.digit(p.numG, i))
			p.Move(asm.Hex(modulus[i]<<p.lift()), value)
			p.Move(value, p.digit(p.numF, i))
			p.Move(value, p.digit(p.numM, i))
			p.Move(asm.Int(0), p.digit(p.numD, i))
			p.Move(asm.Hex(start[i]<<p.lift()), p.digit(p.numE, i))
		}
		p.file.Comment("The low words, for the first run.")
		p.Move(asm.Hex(modulus[0]), p.F)
		p.Move(asm.Word(pointer, 0), p.G)
	})
	return func() {
		p.Move(asm.Arg("x", 1), pointer)
		p.file.Use(load)
	}
}
