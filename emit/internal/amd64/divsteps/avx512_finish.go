package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// An ending turns f and d into the result. No run has propagated their carries, so
// a digit may be negative or too large, and no one digit shows a number's sign or
// whether it is 0. Each question therefore takes a pass from the low digit up, which
// adds the digit to a carry, uses the low runSteps bits of the sum, and carries the rest.
type ending struct {
	// The steps are over, so their registers are free. The emitted comments call
	// the first four U, V, Q and R.
	carry    asm.Operand // of a pass
	keep     asm.Operand // first the bits of f − s, then the mask that clears d unless those are 0
	negative asm.Operand // all ones if d is negative, and otherwise 0
	limb     asm.Operand // the next limb of the result, as far as it is filled
	z        asm.Operand

	collect, carryIn *asm.Macro // one digit of the pass over f, and of the first over d
	store            *asm.Macro // the whole second pass over d
}

// finish sets z = s·d mod m if f is s = ±1, and otherwise z = 0.
func (w *avx512) finish() {
	e := w.ending
	w.Comment("If f is ±1 then its second bit, which is the low bit of F, gives its sign s.\nMultiply d by s, and leave −s in U. The division brings d into (−m, m).")
	w.Op(x86.ANDL, asm.Int(1), w.F)                                                              // 1 for s = −1, and 0 for s = 1
	w.Op(x86.LEAQ, asm.Memory{Base: w.F, Index: w.F, Scale: 1, Offset: asm.Number(-1)}, e.carry) // twice that less 1 is −s
	w.Op(x86.MOVQ, e.carry, x86.AX)
	w.Op(x86.NEGQ, x86.AX)
	w.setDiagonal(x86.AX)
	w.multiply(w.cofactors)

	w.Comment("x has an inverse if f − s is 0. V becomes the mask of a digit if so, and otherwise 0.")
	digitMask := asm.Hex(plan.Mask(runSteps))
	w.Op(x86.XORL, e.keep, e.keep)
	w.pass(e.collect, "collected")     // over f − s, since the carry starts at −s
	w.Op(x86.ANDL, digitMask, e.keep)  // the bits of all its digits
	w.Op(x86.ORQ, e.carry, e.keep)     // and those above them
	w.Op(x86.CMPQ, e.keep, asm.Int(1)) // borrows only if there are none
	w.Op(x86.SBBQ, e.keep, e.keep)
	w.Op(x86.ANDL, digitMask, e.keep)

	w.Comment("Carry through d to find its sign. STORE adds m if it is negative.")
	w.Op(x86.XORL, e.carry, e.carry)
	w.pass(e.carryIn, "carried") // whose last carry has the sign of d
	w.Op(x86.MOVQ, e.carry, e.negative)
	w.Op(x86.SARQ, asm.Int(63), e.negative)
	w.Op(x86.MOVQ, asm.Arg("z", 0), e.z)
	w.Use(e.store)
}

// pass uses a macro on each digit, from the low one up.
func (w *avx512) pass(digit *asm.Macro, end asm.Label) {
	w.eachDigit(end, func(i int) { w.Use(digit, asm.Number(i)) })
}

func (w *avx512) defineEnding() {
	e := ending{carry: w.Entries[0], keep: w.Entries[1], negative: w.Entries[2], limb: w.Entries[3], z: w.high[0]}
	e.collect = w.Macro("adds digit i of f to the carry in U, and sets the sum's bits in V.", "COLLECT", []asm.Param{index}, func() {
		w.Op(x86.ADDQ, w.indexedDigit(w.numF), e.carry)
		w.Op(x86.ORQ, e.carry, e.keep)
		w.Op(x86.SARQ, asm.Int(runSteps), e.carry)
	})
	e.carryIn = w.Macro("adds digit i of d to the carry in U, and keeps only the next carry.", "CARRY", []asm.Param{index}, func() {
		w.Op(x86.ADDQ, w.indexedDigit(w.numD), e.carry)
		w.Op(x86.SARQ, asm.Int(runSteps), e.carry)
	})
	e.store = w.defineStore(e)
	w.ending = e
}

// defineStore defines the pass that adds m to a negative d, masks each digit, and
// packs the digits into limbs.
func (w *avx512) defineStore(e ending) *asm.Macro {
	digit := x86.DX
	storeDigit := w.Macro(`adds digit i of d to the carry in U, and that of m too if Q is all ones.
It masks the sum with V, leaves it in DX, and puts it in the limb in R at shift.`, "STORE_DIGIT", []asm.Param{index, shiftParam}, func() {
		w.Op(x86.MOVQ, w.indexedDigit(w.numM), digit)
		w.Op(x86.ANDQ, e.negative, digit)
		w.Op(x86.ADDQ, w.indexedDigit(w.numD), digit)
		w.Op(x86.ADDQ, digit, e.carry)
		w.Op(x86.MOVQ, e.keep, digit)
		w.Op(x86.ANDQ, e.carry, digit)
		w.Op(x86.SARQ, asm.Int(runSteps), e.carry)
		w.Op(x86.MOVQ, digit, x86.AX)
		w.Op(x86.SHLQ, asm.Imm(shiftParam), x86.AX)
		w.Op(x86.ORQ, x86.AX, e.limb)
	})
	return w.Macro("writes the result as limbs, at the address in "+e.z.String()+".", "STORE", nil, func() {
		w.Op(x86.XORL, e.carry, e.carry)
		w.Op(x86.XORL, e.limb, e.limb)
		if w.plan.Of.Stretches() {
			w.clearLimbs(e.z)
		}
		w.eachDigit("stored", func(i int) {
			limb, shift := i*runSteps/64, i*runSteps%64
			w.Use(storeDigit, asm.Number(i), asm.Number(shift))
			if shift+runSteps >= 64 { // the limb is full, and the rest of the digit starts the next
				w.Op(x86.MOVQ, e.limb, asm.Word(e.z, limb))
				w.Op(x86.MOVQ, digit, e.limb)
				w.Op(x86.SHRQ, asm.Int(64-shift), e.limb)
			}
			if i < w.plan.Digits-1 {
				return
			}
			// One limb may be partly filled. The odd part of a modulus may leave more empty.
			for src, limb := e.limb, w.plan.Digits*runSteps/64; limb < w.limbs; src, limb = w.zero, limb+1 {
				w.Op(x86.MOVQ, src, asm.Word(e.z, limb))
			}
		})
	})
}
