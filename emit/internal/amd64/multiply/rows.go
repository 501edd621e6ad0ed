package multiply

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// growRow adds DX·factors to as many limbs of t, and gives the limb above those a
// register. The first row finds t empty, and gives registers to all of them.
func (w *multiplier) growRow(t, factors []asm.Operand) {
	top := len(factors)
	if t[0] != nil {
		t[top] = w.take()
		w.addRow(t, factors, t[top])
		return
	}
	for i := range top + 1 {
		t[i] = w.take()
	}
	w.setRow(t, factors)
}

// setRow sets t, which is one limb longer, to DX·factors. If t[0] is LO, that limb is lost.
func (w *multiplier) setRow(t, factors []asm.Operand) {
	w.Op(x86.MULXQ, factors[0], t[0], t[1])
	for i, factor := range factors[1:] {
		w.Op(x86.MULXQ, factor, w.lo, t[i+2])
		w.Op(asm.Chained(i, x86.ADDQ, x86.ADCQ), w.lo, t[i+1])
	}
	if len(factors) > 1 {
		w.Op(x86.ADCQ, asm.Int(0), t[len(factors)])
	}
}

// addProducts adds DX·factors to t, which is longer. Low words go through the carry
// flag and high words through the overflow flag, and both chains are left open.
func (w *multiplier) addProducts(t, factors []asm.Operand) {
	w.Op(x86.XORL, w.lo, w.lo)
	for i, factor := range factors {
		w.Op(x86.MULXQ, factor, w.lo, w.hi)
		w.Op(x86.ADCXQ, w.lo, t[i])
		w.Op(x86.ADOXQ, w.hi, t[i+1])
	}
}

// addInto adds DX·factors to t, which is one limb longer and has room for the sum.
func (w *multiplier) addInto(t, factors []asm.Operand) {
	w.addProducts(t, factors)
	w.Op(x86.ADCQ, asm.Int(0), t[len(factors)])
}

// addRow adds DX·factors to as many limbs of t, and puts the new limb in top.
func (w *multiplier) addRow(t, factors []asm.Operand, top asm.Operand) {
	last := len(factors) - 1
	w.addProducts(t, factors[:last])
	w.Op(x86.MULXQ, factors[last], w.lo, top)
	w.Op(x86.ADCXQ, w.lo, t[last])
	w.addFlags(x86.ADOXQ, x86.ADCXQ, top)
}

// addFlags ends both carry chains in top, given the instructions of the one
// that ends first and of the other. Only the second waits for top.
func (w *multiplier) addFlags(early, late *asm.Opcode, top asm.Operand) {
	w.Op(x86.MOVL, asm.Int(0), w.lo)
	w.Op(early, w.lo, w.lo)
	w.Op(late, w.lo, top)
}
