package divstep

import "github.com/invgen/invgen/emit/internal/asm"

// If the steps stretch, maxWrittenOut digits are always in use. A longer modulus adds
// more, for which each product has a loop.

// findEnd sets EXTENT from the length of the modulus.
func (p *program) findEnd() {
	end, room := p.Entries[0], p.Entries[1]
	p.file.Commentf("Take %d digits, and more until they have %d bits more than m.", maxWrittenOut, p.plan.Headroom)
	p.Move(p.Stack, end)
	p.Move(asm.Int((maxWrittenOut-1)*p.plan.Radix-p.plan.Headroom), room)
	p.Binary(Sub, Length, room)
	p.file.Label("count")
	p.Move(end, p.end)
	p.Binary(Add, asm.Int(p.stride), end)
	p.Binary(Add, asm.Int(p.plan.Radix), room)
	p.Move(room, p.Temp)
	p.Binary(Sar, asm.Int(63), p.Temp)
	p.JumpUnlessZero(p.Temp, "count")
}

// topDigit returns the highest digit in use of a number. It may overwrite one of the Entries.
func (p *program) topDigit(number asm.Expr) asm.Operand {
	if !p.plan.Stretches() {
		return p.digit(number, p.plan.Digits-1)
	}
	p.Move(p.end, p.Entries[0])
	return asm.At(p.Entries[0], asm.Plus(number, p.stride*(maxWrittenOut-1)))
}

// columnsInUse loops over the digits in use, from this one up, which is at most
// maxWrittenOut. It overwrites one of the Entries.
func (p *program) columnsInUse(from int, macros ...*asm.Macro) {
	pointer, loop := p.Entries[0], p.newLoop()
	p.Move(p.Stack, pointer)
	if from < maxWrittenOut {
		p.Binary(Sub, asm.Int(p.stride*(maxWrittenOut-from)), pointer)
	} else {
		p.JumpIfEqual(p.end, pointer, loop+"Done")
		defer p.file.Label(loop + "Done")
	}
	p.file.Label(loop)
	for _, macro := range macros {
		p.file.Use(macro, asm.Number(maxWrittenOut), pointer)
	}
	p.Binary(Add, asm.Int(p.stride), pointer)
	p.JumpUnlessEqual(p.end, pointer, loop)
}
