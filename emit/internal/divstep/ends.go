package divstep

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/plan"
)

// endMacros start and finish an inversion.
type endMacros struct {
	start              func() // writes all that comes before the first step
	store              *asm.Macro
	differ, addModulus *asm.Macro
}

// spare returns the registers of the sums, in the roles that they have outside
// a matrix product.
func (p *program) spare() (pointer, value, sign, acc asm.Operand) {
	return p.Sums[0].Lo, p.Sums[0].Hi, p.Sums[1].Lo, p.Sums[1].Hi
}

// findDigit brings digit i of the limbs at the pointer to the low end of the spare value.
func (p *program) findDigit(i int) {
	pointer, _, _, _ := p.spare()
	p.gather(plan.Pieces(i, p.plan.Radix, 64, p.limbs), func(j int) asm.Operand { return asm.Word(pointer, j) })
}

// setDigit stores the low bits of the spare value as a digit.
func (p *program) setDigit(digit asm.Operand) {
	_, value, _, _ := p.spare()
	p.Binary(Shl, asm.Int(64-p.plan.Radix), value)
	p.Binary(Shr, asm.Int(1), value)
	p.Move(value, digit)
}

func (p *program) defineEnds() (m endMacros) {
	pointer, value, sign, acc := p.spare()
	digits, radix := p.plan.Digits, p.plan.Radix

	m.start = p.modulus.defineLoad(p)
	m.store = p.file.Macro("joins the plain digits of d into limbs, at the address in "+pointer.String()+".", "STORE", nil, func() {
		for i := range p.limbs {
			p.gather(plan.Pieces(i, 64, radix, digits), func(j int) asm.Operand { return p.digit(p.numD, j) })
			p.Move(value, asm.Word(pointer, i))
		}
	})

	m.differ = p.file.Macro("sets in "+acc.String()+" the bits where digit i of f differs from the mask in "+sign.String()+".", "DIFFER", columnParams, func() {
		p.Move(p.current(p.numF), value)
		p.Binary(Xor, sign, value)
		p.Binary(Or, value, acc)
	})

	m.addModulus = p.file.Macro("adds digit i of m to that of d if "+sign.String()+" is all ones, with the carry\nin "+acc.String()+". It leaves a plain digit, which is no longer held shifted.", "ADD_MODULUS", columnParams, func() {
		p.Move(p.current(p.numM), value)
		p.Binary(And, sign, value)
		p.Binary(Add, p.current(p.numD), value)
		p.Binary(Shr, asm.Int(p.lift()), value)
		p.Binary(Add, value, acc)
		p.Move(asm.Hex(plan.Mask(radix)), value)
		p.Binary(And, acc, value)
		p.Move(value, p.current(p.numD))
		p.Binary(Sar, asm.Int(radix), acc)
	})
	return m
}

// gather joins shifted words in the spare value.
func (p *program) gather(pieces []plan.Piece, src func(int) asm.Operand) {
	_, value, _, _ := p.spare()
	switch {
	case pieces == nil:
		p.Move(asm.Int(0), value)
		return
	case p.join != nil && len(pieces) > 1:
		p.file.Use(p.join, src(pieces[0].Index), asm.Number(-pieces[0].Shift), src(pieces[1].Index), asm.Number(pieces[1].Shift))
		pieces = pieces[2:]
	default:
		p.Move(src(pieces[0].Index), value)
		p.shift(pieces[0].Shift, Shr, value)
		pieces = pieces[1:]
	}
	for _, piece := range pieces {
		p.Move(src(piece.Index), p.Temp)
		p.shift(piece.Shift, Shr, p.Temp)
		p.Binary(Or, p.Temp, value)
	}
}

// shift shifts r left by n, or with the operation right if n is negative.
func (p *program) shift(n int, right Op, r asm.Operand) {
	if n > 0 {
		p.Binary(Shl, asm.Int(n), r)
	} else if n < 0 {
		p.Binary(right, asm.Int(-n), r)
	}
}

// finish turns d into the result.
func (p *program) finish() {
	pointer, _, sign, acc := p.spare()
	signOf := func(n asm.Expr) {
		p.Move(p.topDigit(n), sign)
		p.Binary(Sar, asm.Int(63), sign)
	}

	p.file.Comment("Now |f| is the gcd. As f is odd, it is ±1 if all its other bits equal its sign.")
	signOf(p.numF)
	p.Move(p.digit(p.numF, 0), acc)
	p.Binary(Xor, sign, acc)
	p.Binary(And, asm.Hex(plan.Mask(p.plan.Radix-1)<<(p.lift()+1)), acc)
	p.eachColumn(1, p.ends.differ)
	p.Binary(And, asm.Hex(plan.Mask(p.plan.Radix)<<p.lift()), acc)
	p.file.Commentf("%v becomes 2f if no bit differs, and otherwise 0.", sign)
	p.Binary(Sub, asm.Int(1), acc)
	p.Binary(Sar, asm.Int(63), acc)
	p.Binary(Or, asm.Int(1), sign)
	p.Binary(And, acc, sign)
	p.Binary(Add, sign, sign)

	p.file.Comment("Multiply d by f, or by 0 if x has no inverse. The division brings d into (−m, m).")
	p.Move(sign, p.entry(p.roundMatrix, 0))
	p.Move(asm.Int(0), p.entry(p.roundMatrix, 1))
	p.multiply(p.cofactors[0])

	p.file.Comment("Add m if d is negative.")
	signOf(p.numD)
	p.Move(asm.Int(0), acc)
	p.eachColumn(0, p.ends.addModulus)
	p.Move(asm.Arg("z", 0), pointer)
	p.file.Use(p.ends.store)
}
