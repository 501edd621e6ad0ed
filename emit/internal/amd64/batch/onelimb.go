package batch

import (
	"fmt"
	"strings"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// oneLimb writes the batch kernels for a modulus of one limb.
type oneLimb struct {
	passes
	ring   *plan.Ring
	avx512 bool
	width  int // of a register, in bytes
	span   int // of one element from each chain, in bytes
	lane   laneOpcodes

	// Constants in every lane. The high halves serve 64-bit elements only.
	m, mHigh, inv, invHigh, low32, sign, one asm.Operand

	// The operands of a product, the result, and temporaries.
	x, y, product asm.Operand
	t             [5]asm.Operand

	setUp, montgomery *asm.Macro
}

// laneOpcodes are the instructions on whole elements, for one width of lane.
type laneOpcodes struct{ broadcast, add, sub, max, equal, compare, test, moveOrZero *asm.Opcode }

var (
	lanes32 = laneOpcodes{x86.VPBROADCASTD, x86.VPADDD, x86.VPSUBD, x86.VPMAXUD, x86.VPCMPEQD, x86.VPCMPUD, x86.VPTESTMD, x86.VMOVDQA32Zeroing}
	lanes64 = laneOpcodes{x86.VPBROADCASTQ, x86.VPADDQ, x86.VPSUBQ, x86.VPMAXUQ, x86.VPCMPEQQ, x86.VPCMPUQ, x86.VPTESTMQ, x86.VMOVDQA64Zeroing}
)

// OneLimb returns the batch kernels for a one-limb modulus, with AVX-512 if the
// gate has it, and otherwise with AVX2.
func OneLimb(r *plan.Ring, v *plan.BatchKernels, gate *cpu.Gate) asm.File {
	w := newOneLimb(r, gate)
	w.span = v.Lanes * r.W / 8
	w.Docf(`These are the two passes of invertVector, with one element in each lane of a vector.
Element i belongs to chain i mod %d, and work[i] is the product of that chain's
earlier elements. On the way back, work[i+%[1]d] has become the inverse of the product
that includes element i.

Products are Montgomery's: for the q that gives q·m the same low word as A·B, they
take the difference of the two high words. Their divisions need not match the
package's own, since those of the two passes cancel.`, v.Lanes)
	w.namePointers()
	w.nameVectors()

	w.setUp = w.Macro("puts each constant in every lane of its vector.", "CONSTANTS", nil, w.constants)
	w.montgomery = w.Macro("sets PRODUCT to the Montgomery product of A and B, which it leaves alone.", "MULTIPLY", nil, w.multiply)

	w.forward()
	w.backward()
	return w.Finish("batch_" + w.suffix())
}

func newOneLimb(r *plan.Ring, gate *cpu.Gate) *oneLimb {
	w := &oneLimb{passes: passes{Writer: asm.NewWriter(x86.Set), gate: gate}, ring: r, avx512: gate.Has(cpu.AVX512F), width: 32, lane: lanes64}
	if w.avx512 {
		w.width = plan.VectorBytes
	}
	if r.W == 32 {
		w.lane = lanes32
	}
	return w
}

// suffix ends the name of a file.
func (w *oneLimb) suffix() string { return strings.ToLower(w.gate.Name) }

func (w *oneLimb) bank() []asm.Operand {
	if w.avx512 {
		return x86.Z
	}
	return x86.Y
}

func (w *oneLimb) nameVectors() {
	name := func(name string, i int) asm.Operand { return w.Name(name, w.bank()[i]) }
	w.Doc("Constants, in every lane. INV is the inverse of m modulo a power of two.")
	w.m, w.mHigh, w.inv, w.invHigh = name("M", 0), name("M_HIGH", 1), name("INV", 2), name("INV_HIGH", 3)
	w.low32, w.sign, w.one = name("LOW_32", 4), name("SIGN", 5), name("ONE", 6)
	w.Doc("The factors of a product, its result, and scratch.")
	w.x, w.y, w.product = name("A", 7), name("B", 8), name("PRODUCT", 9)
	for i := range w.t {
		w.t[i] = name(fmt.Sprint("T", i), 10+i)
	}
}

func (w *oneLimb) forward() {
	w.openForward()
	w.Use(w.setUp)
	for offset := 0; offset < w.span; offset += w.width {
		w.move(w.one, at(w.work, offset))
	}
	w.Label("next")
	w.move(at(w.work, 0), w.x)
	w.loadNonZero(at(w.src, 0))
	w.Use(w.montgomery)
	w.move(w.product, at(w.work, w.span))
	w.Op(x86.ADDQ, asm.Int(w.width), w.work)
	w.Op(x86.ADDQ, asm.Int(w.width), w.src)
	w.repeat(w.lanes())
	w.Comment("Store the ends of the chains.")
	for offset := 0; offset < w.span; offset += w.width {
		w.move(at(w.work, offset), w.x)
		w.move(w.x, at(w.ends, offset))
	}
	w.leave()
}

func (w *oneLimb) backward() {
	w.openBackward()
	w.Use(w.setUp)
	for _, p := range []asm.Operand{w.work, w.src, w.dst} {
		w.Op(x86.LEAQ, asm.Memory{Base: p, Index: w.left, Scale: w.ring.W / 8}, p)
	}
	for offset := 0; offset < w.span; offset += w.width {
		w.move(at(w.ends, offset), w.x)
		w.move(w.x, at(w.work, offset))
	}
	w.Label("next")
	for _, p := range []asm.Operand{w.work, w.src, w.dst} {
		w.Op(x86.SUBQ, asm.Int(w.width), p)
	}
	w.Comment("A times the element is the inverse of the product before it.")
	w.move(at(w.work, w.span), w.x)
	w.loadNonZero(at(w.src, 0))
	w.Use(w.montgomery)
	w.move(at(w.work, 0), w.y)
	w.move(w.product, at(w.work, 0))
	w.Comment("A times the product before the element is its inverse. An element of 0 gives 0.")
	w.Use(w.montgomery)
	w.clearZeros(at(w.src, 0))
	w.move(w.product, at(w.dst, 0))
	w.repeat(w.lanes())
	w.leave()
}

// lanes returns how many elements a vector holds.
func (w *oneLimb) lanes() int { return w.width * 8 / w.ring.W }

func at(base asm.Operand, offset int) asm.Operand { return asm.At(base, asm.Number(offset)) }

func (w *oneLimb) move(src, dst asm.Operand) { w.Op(w.pick(x86.VMOVDQU64, x86.VMOVDQU), src, dst) }

func (w *oneLimb) pick(avx512, avx2 *asm.Opcode) *asm.Opcode {
	if w.avx512 {
		return avx512
	}
	return avx2
}

// isZero sets T0 to all ones in the lanes where src is 0, under AVX2.
func (w *oneLimb) isZero(src asm.Operand) {
	w.Op(x86.VPXOR, w.t[0], w.t[0], w.t[0])
	w.Op(w.lane.equal, src, w.t[0], w.t[0])
}

// loadNonZero loads B, with 1 in place of 0.
func (w *oneLimb) loadNonZero(src asm.Operand) {
	if w.avx512 {
		w.Op(w.lane.max, src, w.one, w.y)
		return
	}
	w.isZero(src)
	w.Op(x86.VMOVDQU, src, w.y)
	w.Op(w.lane.sub, w.t[0], w.y, w.y)
}

// clearZeros clears the lanes of PRODUCT where src is 0.
func (w *oneLimb) clearZeros(src asm.Operand) {
	if !w.avx512 {
		w.isZero(src)
		w.Op(x86.VPANDN, w.product, w.t[0], w.product)
		return
	}
	w.Op(x86.VMOVDQU64, src, w.y)
	w.Op(w.lane.test, w.y, w.y, x86.K1)
	w.Op(w.lane.moveOrZero, w.product, x86.K1, w.product)
}
