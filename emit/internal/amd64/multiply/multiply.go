// Package multiply writes multiplication and squaring for amd64, with MULX and the
// two carry chains of ADX.
package multiply

import (
	"fmt"
	"strings"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// A multiplier writes one pair of routines, and hands out the registers for limbs.
type multiplier struct {
	*asm.Writer
	ring *plan.Ring
	plan.Multiplier

	lo, hi, x asm.Operand
	pool      []asm.Operand // the registers for limbs
	free      []asm.Operand

	modulus, row, direct, complement []asm.Operand
	apart                            []uint64 // the words of row, if it is shifted and their products do not overlap
}

var argZ, argX, argY = asm.Arg("z", 0), asm.Arg("x", 1), asm.Arg("y", 2)

var limbRegisters = []asm.Operand{x86.CX, x86.DI, x86.BP, x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13, x86.R14}

// Write returns multiplication and repeated squaring, by Montgomery
// reduction or by folding. It adds the loop of products, if the plan has that.
func Write(p *plan.Plan, k plan.Multiplication) asm.File {
	r := p.Ring
	w := &multiplier{Writer: asm.NewWriter(x86.Set), ring: r, Multiplier: k.Multiplier}
	w.Docf(`This is multiplication modulo m with MULX, ADCX and ADOX. MULX leaves the flags
alone, and ADCX and ADOX each use a flag of their own. So the low words and the high
words of products are summed side by side, in two carry chains.

The comments call the product t. R is 2^%d.`, r.Width())
	w.Doc(`A row is one limb, in DX, times all the limbs of a number. LO and HI take the two
words of each product in it. X points at an element.`)
	w.lo, w.hi, w.x = w.Name("LO", x86.AX), w.Name("HI", x86.BX), w.Name("X", x86.SI)

	product := asm.Method(k.Mul, cpu.MultiplyADX)
	square := asm.Method(k.SquareN, cpu.MultiplyADX)
	if r.Limbs > plan.MaxRegisterLimbs {
		w.inFrame(product, square)
	} else {
		w.inRegisters(product, square, k.Mul == plan.Mul && p.Has(plan.MulEach, cpu.MultiplyADX))
	}
	return w.Finish(strings.ToLower(string(k.Mul)))
}

func (w *multiplier) defineModulus() {
	w.modulus = w.Table("The modulus.", "modulus", w.ring.Words(w.ring.M)).Words()
}

// start starts a function, with room in its frame for t and with X pointing at an argument.
func (w *multiplier) start(fn asm.Func, pointer asm.Argument) {
	w.Func(fn, w.frameBytes(), fmt.Sprintf("gives the same result as %sGeneric.", fn.Backend.Routine))
	w.Op(x86.MOVQ, pointer, w.x)
}

func (w *multiplier) frameBytes() int { return 16 * w.ring.Limbs }

func (w *multiplier) take() asm.Operand {
	r := w.free[0]
	w.free = w.free[1:]
	return r
}

// release frees an operand's register, if it has one.
func (w *multiplier) release(r asm.Operand) {
	if r.Kind() == asm.General {
		w.free = append(w.free, r)
	}
}

// slot returns the frame's word for limb i of the product.
func slot(i int) asm.Operand { return asm.Word(x86.SP, i) }

// park moves limb i of t to the frame, unless all of t fits in registers.
func (w *multiplier) park(t []asm.Operand, i int) {
	if len(t) > len(w.pool) && t[i].Kind() == asm.General {
		w.Op(x86.MOVQ, t[i], slot(i))
		w.release(t[i])
		t[i] = slot(i)
	}
}

// fetch brings limb i of t back.
func (w *multiplier) fetch(t []asm.Operand, i int) {
	if t[i].Kind() == asm.InMemory {
		r := w.take()
		w.Op(x86.MOVQ, t[i], r)
		t[i] = r
	}
}

func (w *multiplier) limbs(base asm.Operand) (limbs []asm.Operand) {
	for i := range w.ring.Limbs {
		limbs = append(limbs, asm.Word(base, i))
	}
	return limbs
}
