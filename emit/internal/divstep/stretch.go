package divstep

import (
	"math/bits"

	"github.com/invgen/invgen/emit/internal/asm"
)

// If the steps stretch, how many digits are in use is known only at run time. Products
// are then loops. One long loop would hold up the steps, so each is cut into parts.

// Parts is how many parts a product has. None is empty, however short the modulus.
const Parts = 1 << partsShift

const partsShift = 2

// cut sets the cuts from the length of the modulus.
func (p *program) cut() {
	columns, room := p.Entries[0], p.Entries[1]
	p.file.Commentf("Count in U the columns, one for each digit but the first. Take %d, and more until\nthe digits have %d bits more than m.", Parts, p.plan.Headroom)
	p.Move(asm.Int(Parts-1), columns)
	p.Move(asm.Int(Parts*p.plan.Radix-p.plan.Headroom), room)
	p.Binary(Sub, Length, room)
	p.file.Label("count")
	p.Binary(Add, asm.Int(1), columns)
	p.Binary(Add, asm.Int(p.plan.Radix), room)
	p.Move(room, p.Temp)
	p.Binary(Sar, asm.Int(63), p.Temp)
	p.JumpUnlessZero(p.Temp, "count")
	p.Move(p.Stack, room)
	Cut(p.Machine, columns, 8, room, p.Temp, p.cuts[1:])
}

// Cut stores the address at which each part ends, for a count of items of size bytes
// from base on. The size is a power of two. It overwrites temp.
func Cut(m Machine, count asm.Operand, size uint, base, temp asm.Operand, cuts []asm.Operand) {
	for i, cut := range cuts {
		m.Move(asm.Int(i+1), temp)
		m.Binary(Mul, count, temp)
		m.Binary(Shr, asm.Int(partsShift), temp)
		m.Binary(Shl, asm.Int(bits.TrailingZeros(size)), temp)
		m.Binary(Add, base, temp)
		m.Move(temp, cut)
	}
}

// topDigit returns the highest digit in use of a number. It may overwrite one of the Entries.
func (p *program) topDigit(number asm.Expr) asm.Operand {
	if !p.plan.Stretches() {
		return p.digit(number, p.plan.Digits-1)
	}
	p.Move(p.cuts[Parts], p.Entries[0])
	return asm.At(p.Entries[0], number)
}

// columnsBetween loops over the columns between two cuts. If from is 0 rather than 1,
// it begins with the digit below them. It overwrites one of the Entries.
func (p *program) columnsBetween(start, end asm.Operand, from int, macros ...*asm.Macro) {
	pointer, loop := p.Entries[0], p.newLoop()
	if p.Move(start, pointer); from == 0 {
		p.Binary(Sub, asm.Int(8), pointer)
	}
	p.file.Label(loop)
	for _, macro := range macros {
		p.file.Use(macro, asm.Number(1), pointer)
	}
	p.Binary(Add, asm.Int(8), pointer)
	p.JumpUnlessEqual(end, pointer, loop)
}

// inParts returns products that run side by side, with a piece of work for each part.
func (p *program) inParts(products []product) (pieces []Piece) {
	first, next, last := stages(products)
	for n := range Parts {
		pieces = append(pieces, func() {
			if n == 0 {
				p.file.Uses(first...)
			}
			p.columnsBetween(p.cuts[n], p.cuts[n+1], 1, next...)
			if n == Parts-1 {
				p.file.Uses(last...)
			}
		})
	}
	return pieces
}
