package batch

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// Each 16 bytes of a vector are the lanes of one group of elements, which has 2 or 4 of them.
// In memory a group is as many pieces of 16 bytes as an element has coefficients. So a vector is
// loaded with one piece of each group, and the rest is the same shuffles in every 16 bytes.
const pieceBytes = 16

func (w *extensions) defineTransfers() {
	const offset, stride asm.Param = "offset", "stride"
	piece := func(base asm.Operand, i int) asm.Operand {
		return asm.At(base, []asm.Expr{offset, asm.Sum(offset, stride), asm.Sum(offset, asm.Times(i, stride))}[min(i, 2)])
	}
	w.load = w.Macro("fills z with 16 bytes from each group of elements. A group has the elements\nwhose lanes share 16 bytes of a vector, and takes stride bytes.", "LOAD", []asm.Param{offset, stride, z}, func() {
		w.Op(w.pick(x86.VBROADCASTI32X4, x86.VBROADCASTI128), piece(w.src, 0), w.t[0])
		for i := 1; i < w.width/pieceBytes; i++ {
			w.Op(w.pick(x86.VINSERTI32X4, x86.VINSERTI128), asm.Int(i), piece(w.src, i), w.t[0], w.t[0])
		}
		w.move(w.t[0], z)
	})
	w.store = w.Macro("is the opposite of LOAD.", "STORE", []asm.Param{offset, stride, a}, func() {
		w.move(a, w.t[0])
		for i := range w.width / pieceBytes {
			w.Op(w.pick(x86.VEXTRACTI32X4, x86.VEXTRACTI128), asm.Int(i), w.t[0], piece(w.dst, i))
		}
	})
	w.shuffle = w.Macro("fills each 16 bytes of z with two 32-bit words from those of a, and two from\nthose of b. Each two bits of k pick one.", "SHUFFLE", []asm.Param{k, a, b, z}, func() {
		w.move(a, w.t[0])
		w.Op(x86.VSHUFPS, k, b, w.t[0], w.t[0])
		w.move(w.t[0], z)
	})
	w.loadNorms = w.Macro("sets z to the elements' norms.", "LOAD_NORMS", []asm.Param{z}, func() {
		w.move(asm.At(w.work, nil), w.t[0])
		w.move(w.t[0], z)
	})
	w.storeNorms = w.Macro("is the opposite of LOAD_NORMS.", "STORE_NORMS", []asm.Param{a}, func() {
		w.move(a, w.t[0])
		w.move(w.t[0], asm.At(w.work, nil))
	})
}

// gather returns the vector in which lane i of each 16 bytes is lane j of those of another.
func (w *extensions) gather(s *schedule, from func(i int) (vector slot, j int)) slot {
	shuffle := func(a slot, first, second int, b slot, third, fourth int) slot {
		return s.compute(w.shuffle, []asm.Value{asm.Hex(uint64(first | second<<2 | third<<4 | fourth<<6))}, a, b)
	}
	// half returns a vector that has 8 bytes of the result, and which of its words they are.
	half := func(h int) (v slot, low, high int) {
		if w.ring.W == 64 {
			v, j := from(h)
			return v, 2 * j, 2*j + 1
		}
		a, i := from(2 * h)
		b, j := from(2*h + 1)
		if a == b {
			return a, i, j
		}
		return shuffle(a, i&^1, i|1, b, j&^1, j|1), i & 1, 2 + j&1 // which another gather may share
	}
	a, first, second := half(0)
	b, third, fourth := half(1)
	return shuffle(a, first, second, b, third, fourth)
}

// groupSize returns how many elements a group has.
func (w *extensions) groupSize() int { return 8 * pieceBytes / w.ring.W }

func pieceAt(i, degree int) []asm.Value {
	return []asm.Value{asm.Number(i * pieceBytes), asm.Number(degree * pieceBytes)}
}

// loadElements returns a vector for each coefficient of the elements at src.
func (w *extensions) loadElements(s *schedule, degree int) (coefficients []slot) {
	s.heading = "Sort the elements by coefficient."
	var pieces []slot
	for i := range degree {
		pieces = append(pieces, s.compute(w.load, pieceAt(i, degree)))
	}
	for c := range degree {
		coefficients = append(coefficients, w.gather(s, func(element int) (slot, int) {
			limb := element*degree + c
			return pieces[limb/w.groupSize()], limb % w.groupSize()
		}))
	}
	return coefficients
}

// storeElements undoes loadElements, at dst.
func (w *extensions) storeElements(s *schedule, coefficients []slot) {
	s.heading = "Sort the coefficients by element."
	degree, pieces := len(coefficients), []slot{}
	for piece := range degree {
		pieces = append(pieces, w.gather(s, func(i int) (slot, int) {
			limb := piece*w.groupSize() + i
			return coefficients[limb%degree], limb / degree
		}))
	}
	for i, piece := range pieces {
		s.perform(w.store, pieceAt(i, degree), piece)
	}
}
