package batch

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// The vector multiplier takes 32 by 32 bits to 64. Every product here is
// Montgomery's in its subtractive form: for the q with q·m ≡ x·y in the low
// word, it is the difference of the high words, plus m if that borrows. Batch
// inversion works with any such scale, so it need not match the package's.

var by32 = asm.Int(32)

// narrow reports whether a 64-bit element's value fits in 32 bits. On a Zen 5, a
// batch is then twice as fast with products of halves.
func (w *oneLimb) narrow() bool { return w.ring.W == 64 && w.ring.Bits <= 32 }

func (w *oneLimb) constants() {
	broadcast := func(v uint64, dst asm.Operand) {
		w.Op(x86.MOVQ, asm.Hex(v), x86.AX)
		w.Op(x86.VMOVQ, x86.AX, x86.X[15])
		w.Op(w.lane.broadcast, x86.X[15], dst)
	}
	m, inv := w.ring.M.Uint64(), w.ring.Inv()
	broadcast(m, w.m)
	broadcast(inv, w.inv)
	if w.one != nil {
		broadcast(1, w.one)
	}
	switch {
	case w.ring.W == 32 && w.avx512:
		w.Op(x86.MOVL, asm.Hex(0x5555), x86.AX)
		w.Op(x86.KMOVW, x86.AX, x86.K2)
	case w.ring.W == 64 && !w.narrow():
		broadcast(m>>32, w.mHigh)
		broadcast(inv>>32, w.invHigh)
		broadcast(plan.Mask(32), w.low32)
		if !w.avx512 {
			broadcast(1<<63, w.sign)
		}
	}
}

func (w *oneLimb) multiply() {
	switch {
	case w.ring.W == 32:
		w.multiply32()
	case w.narrow():
		w.halfProduct(w.x, w.y, w.product, w.t[0])
		w.Op(x86.VPSRLQ, by32, w.product, w.product)
		w.Op(x86.VPSRLQ, by32, w.t[0], w.t[0])
	default:
		w.multiply64()
	}
	w.subtract(w.t[0])
}

// halfProduct sets xy and qm from the low halves of 64-bit lanes.
func (w *oneLimb) halfProduct(x, y, xy, qm asm.Operand) {
	w.Op(x86.VPMULUDQ, x, y, xy)
	w.Op(x86.VPMULUDQ, w.inv, xy, qm)
	w.Op(x86.VPMULUDQ, w.m, qm, qm)
}

// multiply32 leaves the high words of x·y in PRODUCT and of q·m in T0.
func (w *oneLimb) multiply32() {
	t := w.t
	w.Comment("Even lanes, then odd lanes.")
	w.halfProduct(w.x, w.y, t[1], t[2])
	w.Op(x86.VPSRLQ, by32, w.x, t[3])
	w.Op(x86.VPSRLQ, by32, w.y, t[4])
	w.halfProduct(t[3], t[4], w.product, t[0])
	w.mergeHighWords()
}

// mergeHighWords takes the even lanes of PRODUCT from the high words of T1, and those of T0 from T2.
func (w *oneLimb) mergeHighWords() {
	t := w.t
	w.Comment("Merge their high words.")
	for _, pair := range [][2]asm.Operand{{t[1], w.product}, {t[2], t[0]}} {
		even, odd := pair[0], pair[1]
		if w.avx512 {
			w.Op(x86.VMOVSHDUP, even, x86.K2, odd)
		} else {
			w.Op(x86.VPSRLQ, by32, even, even)
			w.Op(x86.VPBLENDD, asm.Hex(0x55), even, odd, odd)
		}
	}
}

// multiply64 leaves the same, from products of 32-bit halves.
func (w *oneLimb) multiply64() {
	t := w.t
	w.Comment("x·y: the high word in PRODUCT, and the low word's halves in T1 and T2.")
	w.Op(x86.VPSRLQ, by32, w.y, t[4])
	w.wideProduct(w.x, w.y, t[4], w.product)

	w.Comment("q, in T4.")
	w.Op(x86.VPMULUDQ, w.inv, t[2], t[2])
	w.Op(x86.VPMULUDQ, w.invHigh, t[1], t[3])
	w.Op(x86.VPMULUDQ, w.inv, t[1], t[4])
	w.Op(x86.VPADDQ, t[2], t[3], t[3])
	w.Op(x86.VPSLLQ, by32, t[3], t[3])
	w.Op(x86.VPADDQ, t[3], t[4], t[4])

	w.Comment("The high word of q·m.")
	w.wideProduct(t[4], w.m, w.mHigh, t[0])
}

// wideProduct sets high to the high word of a·b, and the low halves of T1 and
// T2 to the halves of its low word. No sum overflows: a product of halves
// leaves room for two more halves.
func (w *oneLimb) wideProduct(a, b, bHigh, high asm.Operand) {
	low, middle, cross := w.t[1], w.t[2], w.t[3]
	w.Op(x86.VPSRLQ, by32, a, high)
	w.Op(x86.VPMULUDQ, a, b, low)
	w.Op(x86.VPMULUDQ, high, b, cross)
	w.Op(x86.VPMULUDQ, high, bHigh, high)
	w.Op(x86.VPSRLQ, by32, low, middle)
	w.Op(x86.VPADDQ, middle, cross, cross)
	w.Op(x86.VPSRLQ, by32, cross, middle)
	w.Op(x86.VPADDQ, middle, high, high)
	w.Op(w.pick(x86.VPANDQ, x86.VPAND), w.low32, cross, cross)
	w.Op(x86.VPMULUDQ, a, bHigh, middle)
	w.Op(x86.VPADDQ, cross, middle, middle)
	w.Op(x86.VPSRLQ, by32, middle, cross)
	w.Op(x86.VPADDQ, cross, high, high)
}

// subtract takes qm from PRODUCT, modulo m.
func (w *oneLimb) subtract(qm asm.Operand) {
	const lessThan = 1
	p, t := w.product, w.t
	w.Comment("Subtract, and add m where that borrows.")
	switch {
	case w.avx512:
		w.Op(w.lane.compare, asm.Int(lessThan), qm, p, x86.K1)
		w.Op(w.lane.sub, qm, p, p)
		w.Op(w.lane.add, w.m, p, x86.K1, p)
		return
	case w.ring.W == 32:
		w.Op(x86.VPMAXUD, qm, p, t[1])
		w.Op(x86.VPCMPEQD, p, t[1], t[1])
		w.Op(x86.VPANDN, w.m, t[1], t[1])
	case w.narrow():
		w.Op(x86.VPCMPGTQ, p, qm, t[1])
		w.Op(x86.VPAND, w.m, t[1], t[1])
	default: // AVX2 compares 64-bit lanes as signed only
		w.Op(x86.VPXOR, w.sign, p, t[1])
		w.Op(x86.VPXOR, w.sign, qm, t[2])
		w.Op(x86.VPCMPGTQ, t[1], t[2], t[1])
		w.Op(x86.VPAND, w.m, t[1], t[1])
	}
	w.Op(w.lane.sub, qm, p, p)
	w.Op(w.lane.add, t[1], p, p)
}
