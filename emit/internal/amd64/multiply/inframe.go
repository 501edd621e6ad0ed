package multiply

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// inFrame writes Montgomery multiplication for a modulus that is too wide for
// registers. The product is in the frame; rows are written out, and loop.
func (w *multiplier) inFrame(product, square asm.Func) {
	n := w.ring.Limbs
	w.Doc(`The product is too long for registers, and lies in the frame. Y points at the next
limb of y, and WINDOW at the limbs that the row is added to. ROWS counts the rows left.`)
	y, t, rows := w.Name("Y", limbRegisters[0]), w.Name("WINDOW", limbRegisters[1]), w.Name("ROWS", limbRegisters[2])
	top, over := w.Name("TOP", limbRegisters[3]), w.Name("OVER", limbRegisters[4])
	w.defineModulus()

	const index, highIn, highOut asm.Param = "i", "in", "out"
	limb := w.Macro(`adds the low word of DX·X[i] to WINDOW[i], and with it the previous high
word, from the register "in". It leaves its own high word in the register "out".`, "MUL_ADD", []asm.Param{index, highIn, highOut}, func() {
		w.Op(x86.MULXQ, asm.At(w.x, asm.Times(8, index)), w.lo, highOut)
		w.Op(x86.ADCXQ, highIn, w.lo)
		w.Op(x86.ADOXQ, asm.At(t, asm.Times(8, index)), w.lo)
		w.Op(x86.MOVQ, w.lo, asm.At(t, asm.Times(8, index)))
	})
	row := w.Macro("adds DX times the limbs at X to those at WINDOW. The new limb is in TOP.", "ROW", nil, func() {
		// The two registers alternate, so that the last high word is in TOP.
		in, out := top, w.hi
		if n%2 == 1 {
			in, out = out, in
		}
		w.Op(x86.XORL, in, in)
		for i := range n {
			w.Use(limb, asm.Number(i), in, out)
			in, out = out, in
		}
		w.addFlags(x86.ADCXQ, x86.ADOXQ, top)
	})
	loop := func(label asm.Label, body func()) {
		w.Op(x86.MOVQ, x86.SP, t)
		w.Op(x86.MOVQ, asm.Int(n), rows)
		w.Label(label)
		body()
		w.Op(x86.ADDQ, asm.Int(8), t)
		w.Op(x86.DECQ, rows)
		w.Op(x86.JNE, label)
	}

	multiply := func() {
		for i := range n {
			w.Op(x86.MOVQ, asm.Int(0), slot(i))
		}
		w.Comment("t = x·y")
		loop("multiply", func() {
			w.Op(x86.MOVQ, asm.Word(y, 0), x86.DX)
			w.Op(x86.ADDQ, asm.Int(8), y)
			w.Use(row)
			w.Op(x86.MOVQ, top, asm.Word(t, n))
		})

		w.Comment("Clear the low half of t with multiples of m. OVER is the carry beyond a\nrow's new limb, negated.")
		w.Op(x86.LEAQ, w.modulus[0], w.x)
		w.Op(x86.XORL, over, over)
		loop("reduce", func() {
			w.loadQuotient(asm.Word(t, 0))
			w.Use(row)
			w.Op(x86.NEGQ, over)
			w.Op(x86.ADCQ, top, asm.Word(t, n))
			w.Op(x86.SBBQ, over, over)
		})

		w.Comment("The high half is below 2m. Subtract m unless that borrows.")
		w.Op(x86.NEGQ, over)
		for i := range n {
			w.Op(x86.MOVQ, slot(n+i), w.lo)
			w.Op(asm.Chained(i, x86.SUBQ, x86.SBBQ), asm.Word(w.x, i), w.lo)
			w.Op(x86.MOVQ, w.lo, slot(i))
		}
		w.Op(x86.SBBQ, asm.Int(0), over)
		w.Op(x86.MOVQ, argZ, w.x)
		for i := range n {
			w.Op(x86.MOVQ, slot(i), w.lo)
			w.Op(x86.CMOVQCS, slot(n+i), w.lo)
			w.Op(x86.MOVQ, w.lo, asm.Word(w.x, i))
		}
	}

	w.start(product, argX)
	w.Op(x86.MOVQ, argY, y)
	multiply()
	w.Op(x86.RET)

	w.start(square, argX)
	w.Label("again")
	w.Op(x86.MOVQ, w.x, y)
	multiply()
	w.Op(x86.DECQ, asm.Arg("n", 2))
	w.Op(x86.JGT, asm.Label("again"))
	w.Op(x86.RET)
}
