package multiply

import (
	"fmt"
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// inRegisters writes the routines for a modulus whose rows fit in registers.
func (w *multiplier) inRegisters(product, square asm.Func, each bool) {
	w.Doc("These hold the limbs of t. A register is used again once its limb is done with.")
	for i, reg := range limbRegisters {
		w.pool = append(w.pool, w.Name(fmt.Sprint("T", i), reg))
	}
	w.defineModulus()
	if w.Reduction == plan.MontgomeryReduction {
		w.defineSteps()
	}

	multiply := w.multiply
	if each {
		macro := w.Macro("sets z to the product of x and y, which are arguments. X points at y.", "PRODUCT", nil, w.multiply)
		multiply = func() { w.Use(macro) }
	}
	w.start(product, argY)
	multiply()
	w.Op(x86.RET)
	if each {
		w.each(multiply)
	}

	w.start(square, argX)
	w.squarings()
	w.Op(x86.RET)
}

func (w *multiplier) multiply() {
	w.free = slices.Clone(w.pool)
	var t []asm.Operand
	switch {
	case w.complement != nil:
		t = w.complementProduct()
	case w.Reduction == plan.MontgomeryReduction && !w.CarryWord:
		t = w.interleaved()
	default:
		t = w.reduce(w.product())
	}
	w.subtractOnce(t)
	w.store(t)
}

// each writes the loop of products, which spares a batch its calls.
func (w *multiplier) each(multiply func()) {
	fn := asm.Method(plan.MulEach, cpu.MultiplyADX)
	w.Func(fn, w.frameBytes(), "makes n ≥ 1 products, of the elements from x and y on, into those from z on.")
	w.Label("next")
	w.Op(x86.MOVQ, argY, w.x)
	multiply()
	for _, pointer := range []asm.Argument{argZ, argX, argY} {
		w.Op(x86.ADDQ, asm.Int(8*w.ring.Limbs), pointer)
	}
	w.Op(x86.DECQ, asm.Arg("n", 3))
	w.Op(x86.JGT, asm.Label("next"))
	w.Op(x86.RET)
}

// interleaved returns x·y/R, below 2m, in registers. It makes a Montgomery step
// after each row, so that t never has more than one limb over. That takes an m with
// a spare bit, and a y below m. On a Zen 5 it is 1.2 times as fast as a whole product first.
func (w *multiplier) interleaved() []asm.Operand {
	n := w.ring.Limbs
	t, x := make([]asm.Operand, n+1), asm.Operand(nil)
	if len(w.free) > len(t) {
		x = w.take()
		w.Op(x86.MOVQ, argX, x)
	}
	for i := range n {
		w.Commentf("t += x[%d]·y", i)
		if x != nil {
			w.Op(x86.MOVQ, asm.Word(x, i), x86.DX)
		} else {
			w.loadFactor(i)
		}
		if i == 0 {
			w.growRow(t, w.limbs(w.x))
		} else {
			w.addInto(t, w.limbs(w.x))
		}
		t = w.step(t, i, w.DirectProduct, w.ring.DirectProductBounds(w.Multiplier))
	}
	w.release(t[n])
	return t[:n]
}

// loadFactor sets DX = x[i].
func (w *multiplier) loadFactor(i int) {
	w.Op(x86.MOVQ, argX, x86.DX)
	w.Op(x86.MOVQ, asm.Word(x86.DX, i), x86.DX)
}

// product returns the limbs of x·y.
func (w *multiplier) product() []asm.Operand {
	n := w.ring.Limbs
	t := make([]asm.Operand, 2*n)
	for i := range n {
		w.productRow(t, i)
		w.park(t, i)
	}
	for i := n; i < 2*n; i++ {
		w.park(t, i)
	}
	return t
}

// productRow adds x[i]·y to t from limb i on, and gives the new limb a register.
func (w *multiplier) productRow(t []asm.Operand, i int) {
	w.Commentf("t += x[%d]·y", i)
	w.loadFactor(i)
	w.growRow(t[i:], w.limbs(w.x))
}

// store writes t to z, and leaves X pointing there.
func (w *multiplier) store(t []asm.Operand) {
	w.Op(x86.MOVQ, argZ, w.x)
	for i, limb := range w.limbs(w.x) {
		w.Op(x86.MOVQ, t[i], limb)
	}
}
