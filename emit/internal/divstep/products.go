package divstep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/asm"
)

// A product takes a pair of numbers through one row of the round's matrix, and
// divides by 2^Radix. It works a digit at a time, and overwrites one of the pair
// a digit behind, so the products of both rows can run side by side.
type product struct {
	first, next, last *asm.Macro
	modulus           *asm.Macro // comes before next, if the product is modular
}

// defineProducts defines the macros that give each of a pair of numbers, which have
// these names. A modular product also adds the multiple of the modulus that makes
// the division exact.
func (p *program) defineProducts(names [2]string, numbers [2]asm.Expr, modular bool) (products [2]product) {
	for row, sum := range p.Sums {
		prefix, m := strings.ToUpper(names[row]), &products[row]
		doc := fmt.Sprintf("starts on the next %s, from %s, %s and row %d of the matrix at ROUND. The low\ndigit of the sum is 0, so only its carry is kept.", names[row], names[0], names[1], row)
		m.first = p.file.Macro(doc, prefix+"_FIRST", nil, func() {
			p.WideMul(p.digit(numbers[0], 0), p.entry(p.roundMatrix, 2*row), sum, false)
			p.WideMul(p.digit(numbers[1], 0), p.entry(p.roundMatrix, 2*row+1), sum, true)
			if modular {
				p.file.Comment("Add the signed multiple of m that clears the low digit.")
				if negInv := p.modulus.negInv; negInv == asm.Hex(1) {
					p.Move(sum.Lo, p.Temp)
				} else {
					p.Move(negInv, p.Temp)
					p.Binary(Mul, sum.Lo, p.Temp)
				}
				p.Binary(Sar, asm.Int(p.lift()), p.Temp)
				p.Move(p.Temp, p.multiples[row])
				p.WideMul(p.Temp, p.digit(p.numM, 0), sum, true)
			}
			p.carry(sum)
		})
		if modular {
			doc := "adds that multiple of digit i of m."
			if p.modulus.digits != nil {
				doc += " It is left out for a digit of 0."
			}
			m.modulus = p.file.Macro(doc, prefix+"_MODULUS", columnParams, func() {
				p.WideMul(p.current(p.numM), p.multiples[row], sum, true)
			})
		}
		m.next = p.file.Macro("adds the products of digit i, counted from base, and stores digit i−1.", prefix+"_NEXT", columnParams, func() {
			p.WideMul(p.current(numbers[0]), p.entry(p.roundMatrix, 2*row), sum, true)
			p.WideMul(p.current(numbers[1]), p.entry(p.roundMatrix, 2*row+1), sum, true)
			p.Binary(Shr, asm.Int(1), sum.Lo)
			p.Move(sum.Lo, p.previous(numbers[row]))
			p.carry(sum)
		})
		m.last = p.file.Macro("stores the top digit, which holds the sign.", prefix+"_LAST", nil, func() {
			p.Binary(Sar, asm.Int(1), sum.Lo)
			p.Move(sum.Lo, p.topDigit(numbers[row]))
		})
	}
	return products
}

// carry makes the high word of a column's sum the start of the next.
func (p *program) carry(sum Wide) {
	p.Move(sum.Hi, sum.Lo)
	p.Binary(Shl, asm.Int(64-p.plan.Radix), sum.Lo)
	p.Binary(Sar, asm.Int(p.plan.Radix), sum.Hi)
}

// stages returns the macros of products that run side by side.
func stages(products []product) (first []asm.Use, next []*asm.Macro, last []asm.Use) {
	for _, m := range products {
		if m.modulus != nil {
			next = append(next, m.modulus)
		}
		first, next, last = append(first, m.first.With()), append(next, m.next), append(last, m.last.With())
	}
	return first, next, last
}

// pieces returns such products as pieces of work that can lie between steps.
func (p *program) pieces(products ...product) []Piece {
	first, next, last := stages(products)
	pieces := Pieces(p.file, slices.Concat(first, p.columns(1, next...))...)
	if p.plan.Stretches() {
		pieces = append(pieces, func() { p.columnsInUse(maxWrittenOut, next...) })
	}
	return append(pieces, Pieces(p.file, last...)...)
}

// multiply writes them with nothing between their pieces.
func (p *program) multiply(products ...product) {
	first, next, last := stages(products)
	p.file.Uses(first...)
	p.eachColumn(1, next...)
	p.file.Uses(last...)
}
