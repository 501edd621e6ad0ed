package divstep

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
)

// A column macro works on one digit of each number: digit i, counted from the
// register base.
const columnIndex, columnBase asm.Param = "i", "base"

var columnParams = []asm.Param{columnIndex, columnBase}

// maxWrittenOut is the most digits, about 1024 bits, for which each column is
// written out. At twice that, loops are faster.
const maxWrittenOut = 18

func (p *program) writtenOut() bool { return p.plan.Digits <= maxWrittenOut && !p.plan.Stretches() }

// current returns the column's digit of a number.
func (fr frame) current(number asm.Expr) asm.Operand {
	return asm.At(columnBase, asm.Sum(number, asm.Times(fr.stride, columnIndex)))
}

// previous returns the digit below that.
func (fr frame) previous(number asm.Expr) asm.Operand {
	return asm.At(columnBase, asm.Plus(asm.Sum(number, asm.Times(fr.stride, columnIndex)), -fr.stride))
}

// columns returns a use of each column macro for each digit that is written out,
// from this one up.
func (p *program) columns(from int, macros ...*asm.Macro) (uses []asm.Use) {
	modulus := p.modulus.digits
	for i := from; i < min(p.plan.Digits, maxWrittenOut); i++ {
		for _, macro := range macros {
			if idle := modulus != nil && modulus[i] == 0 && (macro == p.cofactors[0].modulus || macro == p.cofactors[1].modulus); !idle {
				uses = append(uses, macro.With(asm.Number(i), p.Stack))
			}
		}
	}
	return uses
}

// eachColumn writes those uses, or a loop where there are too many. A loop
// overwrites two of the Entries.
func (p *program) eachColumn(from int, macros ...*asm.Macro) {
	if p.writtenOut() {
		p.file.Uses(p.columns(from, macros...)...)
		return
	}
	if p.plan.Stretches() {
		p.columnsInUse(from, macros...)
		return
	}
	p.loopColumns(from, macros...)
}

func (p *program) newLoop() asm.Label {
	p.loops++
	return asm.Label(fmt.Sprint("digits", p.loops))
}

// loopColumns is that loop, up to the last digit that the frame has room for.
func (p *program) loopColumns(from int, macros ...*asm.Macro) {
	pointer, count, loop := p.Entries[0], p.Entries[1], p.newLoop()
	p.Move(p.Stack, pointer)
	p.Move(asm.Int(p.plan.Digits-from), count)
	p.file.Label(loop)
	for _, macro := range macros {
		p.file.Use(macro, asm.Number(from), pointer)
	}
	p.Binary(Add, asm.Int(p.stride), pointer)
	p.Binary(Sub, asm.Int(1), count)
	p.JumpUnlessZero(count, loop)
}
