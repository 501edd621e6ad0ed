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

// loadDigit sets digit i of a number from the limbs at the pointer.
func (p *program) loadDigit(number asm.Expr, i int) {
	pointer, value, _, _ := p.spare()
	radix := p.plan.Radix
	p.file.Commentf("Digit %d.", i)
	p.gather(plan.Pieces(i, radix, 64, p.limbs), func(j int) asm.Operand { return asm.Word(pointer, j) }, value)
	p.Binary(Shl, asm.Int(64-radix), value)
	p.Binary(Shr, asm.Int(1), value)
	p.Move(value, p.digit(number, i))
}

func (p *program) defineEnds() (m endMacros) {
	pointer, value, sign, acc := p.spare()
	digits, radix := p.plan.Digits, p.plan.Radix

	m.start = p.modulus.defineLoad(p)
	m.store = p.file.Macro("joins the plain digits of d into limbs, at the address in "+pointer.String()+".", "STORE", nil, func() {
		for i := range p.limbs {
			p.gather(plan.Pieces(i, 64, radix, digits), func(j int) asm.Operand { return p.digit(p.numD, j) }, value)
			p.Move(value, asm.Word(pointer, i))
		}
	})

	m.differ = p.file.Macro("sets in "+acc.String()+" the bits where digit i of f differs from the mask in "+sign.String()+".", "DIFFER", columnParams, func() {
		p.Move(current(p.numF), value)
		p.Binary(Xor, sign, value)
		p.Binary(Or, value, acc)
	})

	m.addModulus = p.file.Macro("adds digit i of m to that of d if "+sign.String()+" is all ones, with the carry\nin "+acc.String()+". It leaves a plain digit, which is no longer held shifted.", "ADD_MODULUS", columnParams, func() {
		p.Move(current(p.numM), value)
		p.Binary(And, sign, value)
		p.Binary(Add, current(p.numD), value)
		p.Binary(Shr, asm.Int(p.lift()), value)
		p.Binary(Add, value, acc)
		p.Move(asm.Hex(plan.Mask(radix)), value)
		p.Binary(And, acc, value)
		p.Move(value, current(p.numD))
		p.Binary(Sar, asm.Int(radix), acc)
	})
	return m
}

// gather joins shifted words in dst.
func (p *program) gather(pieces []plan.Piece, src func(int) asm.Operand, dst asm.Operand) {
	if pieces == nil {
		p.Move(asm.Int(0), dst)
	}
	for i, piece := range pieces {
		r := p.Temp
		if i == 0 {
			r = dst
		}
		p.Move(src(piece.Index), r)
		p.shift(piece.Shift, Shr, r)
		if i > 0 {
			p.Binary(Or, r, dst)
		}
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
