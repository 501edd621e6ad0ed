package arm64

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/a64"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// multiply returns Montgomery multiplication, with the sum in the frame.
func multiply(r *plan.Ring) asm.File {
	f := asm.NewWriter(a64.Set)
	f.Docf(`This is Montgomery multiplication, with R = 2^%d. For each limb y[i] it adds x·y[i]
to a sum t. It then sets t = (t + q·m)/2^64, with the q that makes the division
exact. t stays below R + m, in %d limbs and two carry words, and ends below 2m.`, r.Width(), r.Limbs)
	w := &multiplier{Writer: f, ring: r}
	f.Doc(`X, Y and M point at limbs. A row adds FACTOR times the limbs of x or m to t, and
ROWS counts the limbs of y that are left. TOP and OVER are the carry words of t. The
other names are scratch.`)
	w.x, w.y, w.m = f.Name("X", a64.R[0]), f.Name("Y", a64.R[1]), f.Name("M", a64.R[2])
	w.rows, w.factor = f.Name("ROWS", a64.R[3]), f.Name("FACTOR", a64.R[4])
	w.limb, w.part = f.Name("LIMB", a64.R[5]), f.Name("PART", a64.R[6])
	w.top, w.over = f.Name("TOP", a64.R[7]), f.Name("OVER", a64.R[8])
	for i := range r.Limbs {
		w.sum = append(w.sum, asm.At(a64.RSP, asm.Number(locals+8*i)))
	}
	w.modulus = f.Table("The modulus.", "modulus", r.Words(r.M))

	fn := asm.Method(plan.Mul, cpu.BaseARM64)
	f.Func(fn, 8*r.Limbs, "gives the same result as mulGeneric.")
	w.body()
	return f.Finish("mul")
}

type multiplier struct {
	*asm.Writer
	ring    *plan.Ring
	modulus *asm.Table

	x, y, m, rows, factor, limb, part, top, over asm.Operand

	sum []asm.Operand // t, in the frame
}

// update applies op to limb i of t and the operand, and puts the result in dst.
func (w *multiplier) update(op *asm.Opcode, operand asm.Operand, i int, dst asm.Operand) {
	w.Op(a64.MOVD, w.sum[i], w.limb)
	if dst.Kind() == asm.InMemory {
		w.Op(op, operand, w.limb, w.limb)
		w.Op(a64.MOVD, w.limb, dst)
	} else {
		w.Op(op, operand, w.limb, dst)
	}
}

// row adds FACTOR times the limbs at base to t: the low words in one carry
// chain and the high words in another. With drop 1 it moves t down a limb.
func (w *multiplier) row(base asm.Operand, drop int) {
	n := len(w.sum)
	for i := range n {
		w.Op(a64.MOVD, asm.Word(base, i), w.part)
		w.Op(a64.MUL, w.factor, w.part)
		w.update(asm.Chained(i, a64.ADDS, a64.ADCS), w.part, i, w.sum[i])
	}
	w.Op(a64.ADCS, a64.ZR, w.top)
	w.Op(a64.ADC, a64.ZR, w.over)

	high := func(i int) asm.Operand {
		w.Op(a64.MOVD, asm.Word(base, i), w.part)
		w.Op(a64.UMULH, w.factor, w.part)
		return w.part
	}
	for i := range n - 1 {
		w.update(asm.Chained(i, a64.ADDS, a64.ADCS), high(i), i+1, w.sum[i+1-drop])
	}
	w.Op(a64.ADCS, high(n-1), w.top)
	w.Op(a64.ADC, a64.ZR, w.over)
	if drop == 1 {
		w.Op(a64.MOVD, w.top, w.sum[n-1])
		w.Op(a64.MOVD, w.over, w.top)
	}
}

func (w *multiplier) body() {
	w.Op(a64.MOVD, asm.Arg("x", 1), w.x)
	w.Op(a64.MOVD, asm.Arg("y", 2), w.y)
	w.Op(a64.MOVD, w.modulus.Address(), w.m)
	w.Op(a64.MOVD, asm.Int(len(w.sum)), w.rows)
	for _, limb := range append([]asm.Operand{w.top}, w.sum...) {
		w.Op(a64.MOVD, a64.ZR, limb)
	}

	w.Label("row")
	w.Comment("t += x·y[i]")
	w.Op(a64.MOVD, a64.ZR, w.over)
	w.Op(a64.MOVDPost, asm.Word(w.y, 1), w.factor)
	w.row(w.x, 0)
	w.Comment("t = (t + q·m)/2^64")
	if w.ring.NegInv() == 1 {
		w.Op(a64.MOVD, w.sum[0], w.factor)
	} else {
		w.Op(a64.MOVD, asm.Hex(w.ring.NegInv()), w.part)
		w.update(a64.MUL, w.part, 0, w.factor)
	}
	w.row(w.m, 1)
	w.Op(a64.SUB, asm.Int(1), w.rows)
	w.Op(a64.CBNZ, w.rows, asm.Label("row"))

	w.Comment("FACTOR is all ones if t ≥ m.")
	for i := range w.sum {
		w.Op(a64.MOVD, asm.Word(w.m, i), w.part)
		w.update(asm.Chained(i, a64.SUBS, a64.SBCS), w.part, i, w.part)
	}
	w.Op(a64.SBCS, a64.ZR, w.top)
	w.Op(a64.CSETM, a64.HS, w.factor)

	w.Comment("Subtract m under that mask, and store the result.")
	w.Op(a64.MOVD, asm.Arg("z", 0), w.x)
	for i := range w.sum {
		w.Op(a64.MOVD, asm.Word(w.m, i), w.part)
		w.Op(a64.AND, w.factor, w.part)
		w.update(asm.Chained(i, a64.SUBS, a64.SBCS), w.part, i, asm.Word(w.x, i))
	}
	w.Op(a64.RET)
}
