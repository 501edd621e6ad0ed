package multiply

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// fold reduces modulo m = 2^Bits − c, in place of the low half.
func (w *multiplier) fold(low, high []asm.Operand) []asm.Operand {
	w.Commentf("R ≡ %v modulo m, so add that many times the high half to the low half.", w.ring.FoldFactor())
	w.loadFoldFactor()
	w.addRow(low, high, w.hi)
	w.foldExcess(low[len(low)-1], low)
	w.foldWrap("A sum that wrapped is now small, and takes its carry in two limbs.", low[:2])
	return low
}

// foldFromTop is fold for a square whose top limb is still in two parts: the high
// word of the top limb's square in HI, and the carries into it at the end of t.
//
// The first part is known long before the rest of t. Folding it first takes one
// multiplication off the path from each squaring to the next.
func (w *multiplier) foldFromTop(t []asm.Operand) []asm.Operand {
	n := w.ring.Limbs
	low, middle, carries := t[:n], t[n:2*n-1], t[2*n-1]
	top, below := low[n-1], low[:n-1]

	w.Commentf(`R ≡ %v modulo m. The top word of t, in HI, is ready before the others, so
start by adding that many times HI. This order relies on a bound.%s`, w.ring.FoldFactor(), w.ring.FoldFromTopBounds().Paragraphs())
	w.loadFoldFactor()
	w.Op(x86.MULXQ, w.hi, w.lo, w.hi)
	w.Op(x86.IMULQ, x86.DX, carries)
	w.Op(x86.ADDQ, w.lo, top)
	w.Op(x86.ADCQ, asm.Int(0), w.hi)
	w.foldExcess(top, append(slices.Clone(below), carries))

	w.Commentf("Fold the rest of the high half. %s gathers what goes to the top limb.", carries)
	w.loadFoldFactor()
	w.addProducts(append(slices.Clone(below), carries), middle)
	w.Op(x86.ADCXQ, carries, top)
	w.foldWrap("A sum that wrapped has room for its carry.", low)

	for _, limb := range t[n:] {
		w.release(limb)
	}
	return low
}

func (w *multiplier) loadFoldFactor() { w.Op(x86.MOVQ, asm.Hex(w.ring.FoldFactor().Uint64()), x86.DX) }

// foldExcess takes the bits above m's width out of HI and top, and adds c times
// them to sum. DX must hold the fold factor.
func (w *multiplier) foldExcess(top asm.Operand, sum []asm.Operand) {
	r := w.ring
	spare := r.SpareBits()
	w.Commentf("2^%d ≡ %v modulo m, so fold the bits from there up in the same way.", r.Bits, r.FoldC())
	switch {
	case spare == 1: // the carry flag is quicker than a double shift
		w.Op(x86.BTRQ, asm.Int(63), top)
		w.Op(x86.ADCQ, w.hi, w.hi)
	case spare > 1:
		w.Op(x86.SHLQ, asm.Int(spare), top, w.hi)
		w.Op(x86.MOVQ, asm.Hex(plan.Mask(64-spare)), w.lo)
		w.Op(x86.ANDQ, w.lo, top)
	}
	if w.NarrowFold && r.FoldC().Uint64() == 1 {
		w.addShort(sum, w.hi)
		return
	}
	if spare > 0 {
		w.Op(x86.MOVQ, asm.Hex(r.FoldC().Uint64()), x86.DX)
	}
	if w.NarrowFold {
		w.Op(x86.IMULQ, x86.DX, w.hi)
		w.addShort(sum, w.hi)
	} else {
		w.Op(x86.MULXQ, w.hi, w.lo, w.hi)
		w.addShort(sum, w.lo, w.hi)
	}
}

// foldWrap adds c, from DX, to sum if the last addition carried out of the limbs.
// With a spare bit it cannot have.
func (w *multiplier) foldWrap(comment string, sum []asm.Operand) {
	if w.ring.SpareBits() > 0 {
		return
	}
	w.Comment(comment)
	w.Op(x86.SBBQ, w.lo, w.lo)
	w.Op(x86.ANDQ, x86.DX, w.lo)
	w.addShort(sum, w.lo)
}

// addShort adds a number of few words to sum.
func (w *multiplier) addShort(sum []asm.Operand, words ...asm.Operand) {
	w.chainShort(x86.ADDQ, x86.ADCQ, sum, words)
}

// chainShort adds or subtracts such a number, given the instructions for the first limb
// and for the rest.
func (w *multiplier) chainShort(first, rest *asm.Opcode, sum, words []asm.Operand) {
	for i, limb := range sum {
		var term asm.Operand = asm.Int(0)
		if i < len(words) {
			term = words[i]
		}
		w.Op(asm.Chained(i, first, rest), term, limb)
	}
}
