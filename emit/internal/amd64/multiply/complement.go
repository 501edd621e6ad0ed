package multiply

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

const complementDoc = `c = R − m, which is short. Montgomery's reduction adds Q·m = Q·R − Q·c to t, with the
Q below R for which Q·c and t have the same low half. Divided by R, that leaves the high
half of t, plus Q, less the high half of Q·c.

Each step finds a limb q of Q, and adds q·c to a sum A. The low limb of A then equals
that limb of t, and is dropped. So A stays below c, and ends as the high half of Q·c.`

// complementProduct returns x·y/R, below 2m, for m = R − c. Each step follows the row
// that completes its limb of t, so that it runs beside the next row.
func (w *multiplier) complementProduct() []asm.Operand {
	n := w.ring.Limbs
	t := make([]asm.Operand, 2*n)
	var a []asm.Operand
	for i := range n {
		w.productRow(t, i)
		a = w.complementStep(i, t[i], slot(i), a)
		w.release(t[i])
		t[i] = slot(i)
	}
	w.Comment("Add Q to the high half.")
	w.addHalf(t[n:], t[:n])
	w.subtractSum(t[n:], a)
	return t[n:]
}

// complementStep finds limb i of Q from that limb of t, and moves it to q. It returns the
// next A, whose registers the first step takes.
func (w *multiplier) complementStep(i int, limb, q asm.Operand, a []asm.Operand) []asm.Operand {
	if i == 0 {
		w.Commentf("Step 1 of %d: q = t[0]/c modulo 2^64, and A = ⌊q·c/2^64⌋.", w.ring.Limbs)
		w.loadQuotient(limb)
		w.Op(x86.MOVQ, x86.DX, q)
		for range w.complement {
			a = append(a, w.take())
		}
		w.setRow(slices.Concat([]asm.Operand{w.lo}, a), w.complement)
		return a
	}

	w.Commentf(`Step %d of %d: q = (t[%d] − A)/c modulo 2^64, and A = ⌊(A + q·c)/2^64⌋. The borrow
of that difference is the carry out of the low limb of that sum.`, i+1, w.ring.Limbs, i)
	w.Op(x86.SUBQ, a[0], limb)
	w.Op(x86.MOVQ, asm.Hex(w.ring.NegInv()), x86.DX)
	w.Op(x86.MULXQ, limb, x86.DX, w.lo)
	a = append(slices.Clone(a[1:]), a[0])
	w.addComplement(a, limb)
	w.Op(x86.MOVQ, x86.DX, q)
	return a
}

// addComplement adds the carry flag and ⌊DX·c/2^64⌋ to a, whose top limb it clears first.
// The subtraction before it has spoilt the overflow flag, so the low words and the high
// words take turns with the carry flag.
func (w *multiplier) addComplement(a []asm.Operand, spare asm.Operand) {
	words, top := w.ring.Complement(), a[len(a)-1]
	// The prover must meet this product before any multiple of it, to see what its low word is.
	w.Op(x86.MULXQ, w.complement[0], w.lo, spare)
	inHI := -1 // the limb of c whose high word HI still holds
	for i := 1; i < len(words); i++ {
		low := w.lo
		if words[i] == 1 {
			low = x86.DX
		} else {
			w.Op(x86.MULXQ, w.complement[i], w.lo, w.hi)
			inHI = i
		}
		w.Op(x86.ADCQ, low, a[i-1])
	}
	w.Op(x86.MOVL, asm.Int(0), top)
	w.Op(x86.ADCQ, asm.Int(0), top)
	for i, word := range words {
		high := spare
		switch {
		case i == 0:
		case word == 1:
			high = asm.Int(0)
		case i == inHI:
			high = w.hi
		default:
			w.Op(x86.MULXQ, w.complement[i], w.lo, spare)
		}
		w.Op(asm.Chained(i, x86.ADDQ, x86.ADCQ), high, a[i])
	}
}

// subtractSum subtracts A from t and its carry in HI, and frees A's registers.
func (w *multiplier) subtractSum(t, a []asm.Operand) {
	w.Comment("Subtract A.")
	w.chainShort(x86.SUBQ, x86.SBBQ, append(slices.Clone(t), w.hi), a)
	for _, limb := range a {
		w.release(limb)
	}
}
