package batch

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// ifma writes the batch kernels for a modulus of several limbs. A value is
// eight elements, as one vector for each 52-bit digit.
type ifma struct {
	passes
	ring   *plan.Ring
	digits int

	frame, cursor, rows asm.Operand

	sum         []asm.Operand // a product, or a value on its way in or out
	b, q, spare asm.Operand
	constants   []asm.Operand // m's digits, −1/m, the digit mask and 1

	// Offsets in the frame: of two values, and of a vector for every limb.
	running, element, words asm.Expr

	load, store, row, reduce *asm.Macro
}

// IFMA returns the batch kernels that use AVX-512 IFMA.
func IFMA(r *plan.Ring, v *plan.BatchKernels) asm.File {
	w := &ifma{passes: passes{Writer: asm.NewWriter(x86.Set), gate: cpu.BatchIFMA}, ring: r, digits: v.Digits}
	w.Docf(`These are the two passes of invertVector, with AVX-512 IFMA. They work on eight chains
of products at once, one in each lane. A value here is eight elements, held as %d
vectors of 52-bit digits, and each element stays below 2m.

Products are Montgomery's, with a division by 2^%d. That need not match the package's
own, since the divisions of the two passes cancel. The multiplier reads only the low
52 bits of a lane, so the bits above them are cleared only in the results.

The code relies on these bounds.%s`, w.digits, plan.IFMARadix*w.digits, r.IFMABounds(v).Paragraphs())
	w.namePointers()
	w.Doc("FRAME points at the aligned part of the frame. A product takes one ROW for each\ndigit of a factor: CURSOR points at that digit, and ROWS counts those left.")
	w.frame, w.cursor, w.rows = w.Name("FRAME", x86.R9), w.Name("CURSOR", x86.R10), w.Name("ROWS", x86.R11)
	w.Doc("T holds the digits of a product. B, Q and SPARE are scratch. LOAD and STORE also\noverwrite Z0 to Z15.")
	for i := range w.digits + 1 {
		w.sum = append(w.sum, w.Name(fmt.Sprint("T", i), x86.Z[i]))
	}
	w.b, w.q, w.spare = w.Name("B", x86.Z[29]), w.Name("Q", x86.Z[30]), w.Name("SPARE", x86.Z[31])

	w.Doc("Offsets from FRAME. RUNNING is the chains' product so far, or its inverse. ELEMENT is\nanother value. WORDS has a vector for each limb, on its way to or from digits.")
	size := w.digits * plan.VectorBytes
	w.running, w.element, w.words = w.Constant("RUNNING", 0), w.Constant("ELEMENT", size), w.Constant("WORDS", 2*size)
	w.frameBytes = 2*size + (r.Limbs+1)*plan.VectorBytes

	w.constants = w.Table("The digits of m. After them come −1/m modulo 2^52, the mask of a digit, and 1.", "constants",
		append(plan.Split(r.M, plan.IFMARadix, w.digits), plan.NegInverse(r.M, plan.IFMARadix), plan.Mask(plan.IFMARadix), 1)).Words()
	w.defineConversions()
	w.defineArithmetic()

	w.forward()
	w.backward()
	return w.Finish("batch_ifma")
}

func (w *ifma) negInv() asm.Operand { return w.constants[w.digits] }
func (w *ifma) mask() asm.Operand   { return w.constants[w.digits+1] }
func (w *ifma) one() asm.Operand    { return w.constants[w.digits+2] }

// at returns vector i of a place in the frame.
func (w *ifma) at(place asm.Expr, i int) asm.Operand {
	return asm.At(w.frame, asm.Plus(place, i*plan.VectorBytes))
}

func (w *ifma) keep(place asm.Expr) {
	for i := range w.digits {
		w.Op(x86.VMOVDQA64, w.sum[i], w.at(place, i))
	}
}

func (w *ifma) clear(r asm.Operand) { w.Op(x86.VPXORQ, r, r, r) }

func (w *ifma) setUp() {
	x86.AlignFrame(w.Writer, w.frame)
	w.Commentf("%v marks the lanes that an element's last limbs fill.", lastLimbs)
	w.Op(x86.MOVL, asm.Hex(plan.Mask((w.ring.Limbs-1)%8+1)), x86.AX)
	w.Op(x86.KMOVW, x86.AX, lastLimbs)
}

// strides returns the bytes that eight elements take in WORK and in SRC.
func (w *ifma) strides() (work, src asm.Operand) {
	return asm.Int(w.digits * plan.VectorBytes), asm.Int(w.ring.Limbs * plan.VectorBytes)
}

// prefetch asks for the elements that a pass in this direction will soon reach.
// A batch that outgrows the caches would otherwise wait for each.
func (w *ifma) prefetch(base asm.Operand, direction int) {
	const turnsAhead = 8
	for line := range w.ring.Limbs {
		w.Op(x86.PREFETCHT0, asm.Word(base, 8*(direction*turnsAhead*w.ring.Limbs+line)))
	}
}

func (w *ifma) forward() {
	workStride, srcStride := w.strides()
	w.openForward()
	w.setUp()
	w.Comment("Each chain starts at 1.")
	w.Op(x86.VPBROADCASTQ, w.one(), w.sum[0])
	for _, digit := range w.sum[1:w.digits] {
		w.clear(digit)
	}

	w.Label("next")
	w.keep(w.running)
	for i := range w.digits {
		w.Op(x86.VMOVDQU64, w.sum[i], asm.Word(w.work, 8*i))
	}
	w.prefetch(w.src, 1)
	w.Use(w.load, w.src, w.element)
	w.product("row", w.at(w.element, 0))
	w.Op(x86.ADDQ, workStride, w.work)
	w.Op(x86.ADDQ, srcStride, w.src)
	w.repeat(8)

	w.Comment("Store the ends of all eight chains.")
	w.Op(x86.KXNORW, nonZero, nonZero, nonZero)
	w.Use(w.reduce)
	w.Use(w.store, w.ends)
	w.leave()
}

func (w *ifma) backward() {
	workStride, srcStride := w.strides()
	w.openBackward()
	w.setUp()
	w.Comment("Start behind the last element.")
	w.Op(x86.IMUL3Q, asm.Int(8*w.digits), w.left, x86.AX)
	w.Op(x86.ADDQ, x86.AX, w.work)
	w.Op(x86.IMUL3Q, asm.Int(8*w.ring.Limbs), w.left, x86.AX)
	w.Op(x86.ADDQ, x86.AX, w.src)
	w.Op(x86.ADDQ, x86.AX, w.dst)
	w.Use(w.load, w.ends, w.running)

	w.Label("next")
	w.Op(x86.SUBQ, workStride, w.work)
	w.Op(x86.SUBQ, srcStride, w.src)
	w.Op(x86.SUBQ, srcStride, w.dst)
	w.prefetch(w.dst, -1)
	w.Use(w.load, w.src, w.element)
	w.Comment("RUNNING times the elements is the inverse of the product before them.\nIt waits in ELEMENT.")
	w.product("earlier", w.at(w.element, 0))
	w.keep(w.element)
	w.Comment("RUNNING times the product before the elements gives their inverses.")
	w.product("inverses", asm.Word(w.work, 0))
	for i := range w.digits {
		w.Op(x86.VMOVDQA64, w.at(w.element, i), w.spare)
		w.Op(x86.VMOVDQA64, w.spare, w.at(w.running, i))
	}
	w.Use(w.reduce)
	w.Use(w.store, w.dst)
	w.repeat(8)
	w.leave()
}
