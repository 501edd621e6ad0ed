package batch

import (
	"fmt"
	"strings"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// macros are all that the programs of extensions are written in. Each argument that is a
// vector may be a register or a place in the frame, and the result may be one of the operands.
type macros struct {
	broadcast, negate, add, sub *asm.Macro
	products                    map[int]*asm.Macro // by how many they add up

	load, store, shuffle, loadNorms, storeNorms *asm.Macro

	loadWhole, storeWhole, permute *asm.Macro
	toLanes, toNorms               asm.Value // what permute takes
}

const a, b, z, k asm.Param = "a", "b", "z", "k"

func (w *extensions) defineArithmetic() {
	w.setUp = w.Macro("puts each constant in every lane of its vector.", "CONSTANTS", nil, w.constants)
	w.broadcast = w.Macro("puts k in every lane of z.", "BROADCAST", []asm.Param{k, z}, func() {
		w.Op(x86.MOVQ, k, x86.AX)
		w.Op(x86.VMOVQ, x86.AX, x86.X[15])
		w.Op(w.lane.broadcast, x86.X[15], w.t[0])
		w.move(w.t[0], z)
	})
	w.negate = w.Macro("sets z = m − a, which may be m. That serves only as a factor.", "NEGATE", []asm.Param{a, z}, func() {
		w.Op(w.lane.sub, a, w.m, w.t[0])
		w.move(w.t[0], z)
	})
	difference := w.Macro("sets z = PRODUCT − T0 mod m, for PRODUCT < m and T0 ≤ m.", "DIFFERENCE", []asm.Param{z}, func() {
		if w.plan.Sums.InWords() {
			w.Op(x86.VPSUBD, w.t[0], w.product, w.product)
			w.keepLesser(x86.VPADDD)
		} else {
			w.subtract(w.t[0])
		}
		w.move(w.product, z)
	})
	w.add = w.Macro("sets z = a + b mod m.", "SUM", []asm.Param{a, b, z}, func() {
		if w.move(a, w.product); w.plan.Sums.InWords() {
			w.Op(x86.VPADDD, b, w.product, w.product)
			w.keepLesser(x86.VPSUBD)
			w.move(w.product, z)
			return
		}
		w.Op(w.lane.sub, b, w.m, w.t[0])
		w.Use(difference, z)
	})
	w.sub = w.Macro("sets z = a − b mod m.", "SUBTRACT", []asm.Param{a, b, z}, func() {
		w.move(a, w.product)
		w.move(b, w.t[0])
		w.Use(difference, z)
	})
	if w.scaleBits() == 32 {
		w.defineSums(difference)
		return
	}
	w.products = map[int]*asm.Macro{1: w.Macro("sets z = a·b/2^64 mod m.", "PRODUCTS1", []asm.Param{a, b, z}, func() {
		w.move(a, w.x)
		w.move(b, w.y)
		w.multiply64()
		w.Use(difference, z)
	})}
}

// keepLesser adds m to PRODUCT, or subtracts it, where that gives a lesser word of 32 bits. As
// 2m fits in such a word, that brings a number from −m to 2m − 1 into range.
func (w *extensions) keepLesser(op *asm.Opcode) {
	w.Op(op, w.m, w.product, w.t[1])
	w.Op(x86.VPMINUD, w.t[1], w.product, w.product)
}

// defineSums defines the sums of products of 32-bit numbers. The multiplier reads every other
// such word. So with lanes of 32 bits, PRODUCT has the sums of the odd ones, and T1 the even.
func (w *extensions) defineSums(difference *asm.Macro) {
	packed := w.ring.W == 32
	multiply := func(odd, even asm.Operand) {
		if packed {
			w.Op(x86.VMOVSHDUP, a, odd)
			w.Op(x86.VMOVSHDUP, b, even)
			w.Op(x86.VPMULUDQ, even, odd, odd)
		} else {
			even = odd
		}
		w.move(a, even)
		w.Op(x86.VPMULUDQ, b, even, even)
	}
	doc := "sets PRODUCT = a·b."
	if packed {
		doc = "sets PRODUCT to the 64-bit products a·b of the odd lanes, and T1 to the even."
	}
	times := w.Macro(doc, "TIMES", []asm.Param{a, b}, func() { multiply(w.product, w.t[1]) })
	plus := w.Macro("adds a·b to what TIMES left.", "PLUS", []asm.Param{a, b}, func() {
		multiply(w.t[0], w.t[2])
		if w.Op(x86.VPADDQ, w.t[0], w.product, w.product); packed {
			w.Op(x86.VPADDQ, w.t[2], w.t[1], w.t[1])
		}
	})
	doc = "sets PRODUCT to the high half of that sum, and T0 to the high half of the\nq·m with the same low half. Their difference is the sum over 2^32, modulo m."
	halves := w.Macro(doc+w.plan.VectorSumBounds().Paragraphs(), "HIGH_HALVES", nil, func() {
		w.Op(x86.VPMULUDQ, w.inv, w.product, w.t[0])
		w.Op(x86.VPMULUDQ, w.m, w.t[0], w.t[0])
		if !packed {
			w.Op(x86.VPSRLQ, by32, w.product, w.product)
			w.Op(x86.VPSRLQ, by32, w.t[0], w.t[0])
			return
		}
		w.Op(x86.VPMULUDQ, w.inv, w.t[1], w.t[2])
		w.Op(x86.VPMULUDQ, w.m, w.t[2], w.t[2])
		w.mergeHighWords()
	})
	w.products = map[int]*asm.Macro{}
	var factors []asm.Param
	var terms []string
	for n := 1; n <= w.plan.Sums.Together; n++ {
		x, y := asm.Param(fmt.Sprint("a", n)), asm.Param(fmt.Sprint("b", n))
		factors, terms = append(factors, x, y), append(terms, fmt.Sprint(x, "·", y))
		doc := fmt.Sprintf("sets z = (%s)/2^32 mod m.", strings.Join(terms, " + "))
		w.products[n] = w.Macro(doc, fmt.Sprint("PRODUCTS", n), append(factors[:2*n:2*n], z), func() {
			w.Use(times, factors[0], factors[1])
			for i := 1; i < n; i++ {
				w.Use(plus, factors[2*i], factors[2*i+1])
			}
			w.Use(halves)
			if n > 2 {
				w.keepLesser(x86.VPSUBD)
			}
			w.Use(difference, z)
		})
	}
}
