package batch

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// Each 16 bytes of a vector are the lanes of one group of elements, which has 2 or 4 of them.
// In memory a group is as many pieces of 16 bytes as an element has coefficients. So a vector is
// loaded with one piece of each group, and the rest is the same shuffles in every 16 bytes.
//
// If an element is one piece, a vector is loaded whole instead, which gains 1.3 on a batch. A
// group is then the elements at one place in those vectors, so the norms need another order.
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

func (w *extensions) defineWholeTransfers() {
	const offset asm.Param = "offset"
	w.loadWhole = w.Macro("fills z with elements that take 16 bytes each.", "LOAD_WHOLE", []asm.Param{offset, z}, func() {
		w.move(asm.At(w.src, offset), w.t[0])
		w.move(w.t[0], z)
	})
	w.storeWhole = w.Macro("is the opposite of LOAD_WHOLE.", "STORE_WHOLE", []asm.Param{offset, a}, func() {
		w.move(a, w.t[0])
		w.move(w.t[0], asm.At(w.dst, offset))
	})
	w.permute = w.Macro("sets each 32-bit word of z to the word of a that a table names.", "PERMUTE", []asm.Param{k, a, z}, func() {
		w.move(k, w.t[0])
		w.Op(x86.VPERMD, a, w.t[0], w.t[0])
		w.move(w.t[0], z)
	})
	toLanes, toNorms, words := make([]uint64, w.width/8), make([]uint64, w.width/8), w.ring.W/32
	for word := range w.width / 4 {
		lane := word / words
		norm := (lane%w.groupSize()*w.width/pieceBytes+lane/w.groupSize())*words + word%words
		toLanes[word/2] |= uint64(norm) << (word % 2 * 32)
		toNorms[norm/2] |= uint64(word) << (norm % 2 * 32)
	}
	w.toLanes = w.Table("toLanes has the element that each lane belongs to, after LOAD_WHOLE.", "toLanes", toLanes).Words()[0]
	if w.toNorms = w.toLanes; !slices.Equal(toLanes, toNorms) {
		w.toNorms = w.Table("toNorms is the opposite order.", "toNorms", toNorms).Words()[0]
	}
}

// isWhole reports whether an element of this degree is one piece.
func (w *extensions) isWhole(degree int) bool { return degree == w.groupSize() }

// piece returns the macro that moves piece i of each group, and its first arguments.
func (w *extensions) piece(i, degree int, inPieces, whole *asm.Macro) (*asm.Macro, []asm.Value) {
	if w.isWhole(degree) {
		return whole, []asm.Value{asm.Number(i * w.width)}
	}
	return inPieces, []asm.Value{asm.Number(i * pieceBytes), asm.Number(degree * pieceBytes)}
}

// reorder takes norms to the order of the lanes, or back.
func (w *extensions) reorder(s *schedule, degree int, table asm.Value, norms slot) slot {
	if w.isWhole(degree) {
		return s.compute(w.permute, []asm.Value{table}, norms)
	}
	return norms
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

// loadElements returns a vector for each coefficient of the elements at src.
func (w *extensions) loadElements(s *schedule, degree int) (coefficients []slot) {
	s.heading = "Sort the elements by coefficient."
	var pieces []slot
	for i := range degree {
		pieces = append(pieces, s.compute(w.piece(i, degree, w.load, w.loadWhole)))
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
		store, place := w.piece(i, degree, w.store, w.storeWhole)
		s.perform(store, place, piece)
	}
}
