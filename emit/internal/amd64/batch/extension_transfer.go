package batch

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// A vector is made of quarters or halves of 16 bytes, and each of those has the lanes of one
// pair of elements. So the pairs are read in pieces of 16 bytes, and VSHUFPS does the rest:
// within each 16 bytes it takes two words of 32 bits from one operand, and two from another.
const pieceBytes = 16

// A pairLayout is how two elements lie in memory.
type pairLayout struct{ degree, bytes int }

func (l pairLayout) size() int { return 2 * l.degree * l.bytes }

// pieces returns their offsets. The last may overlap the one before it.
func (l pairLayout) pieces() (offsets []int) {
	for offset := 0; offset < l.size(); offset += pieceBytes {
		offsets = append(offsets, min(offset, l.size()-pieceBytes))
	}
	return offsets
}

// picks returns the immediate of VSHUFPS that takes these four words.
func picks(first, second, third, fourth int) asm.Value {
	return asm.Hex(uint64(first | second<<2 | third<<4 | fourth<<6))
}

func (w *extensions) defineTransfers() {
	const offset, stride asm.Param = "offset", "stride"
	piece := func(base asm.Operand, i int) asm.Operand {
		return asm.At(base, []asm.Expr{offset, asm.Sum(offset, stride), asm.Sum(offset, asm.Times(i, stride))}[min(i, 2)])
	}
	extract := w.pick(x86.VEXTRACTI32X4, x86.VEXTRACTI128)
	w.load = w.Macro("fills z with 16 bytes from each pair of elements. A pair takes stride bytes.", "LOAD", []asm.Param{offset, stride, z}, func() {
		w.Op(w.pick(x86.VBROADCASTI32X4, x86.VBROADCASTI128), piece(w.src, 0), w.t[0])
		for i := 1; i < w.width/pieceBytes; i++ {
			w.Op(w.pick(x86.VINSERTI32X4, x86.VINSERTI128), asm.Int(i), piece(w.src, i), w.t[0], w.t[0])
		}
		w.move(w.t[0], z)
	})
	w.store = w.Macro("is the opposite of LOAD.", "STORE", []asm.Param{offset, stride, a}, func() {
		w.move(a, w.t[0])
		for i := range w.width / pieceBytes {
			w.Op(extract, asm.Int(i), w.t[0], piece(w.dst, i))
		}
	})
	shuffle := func() {
		w.move(a, w.t[0])
		w.Op(x86.VSHUFPS, k, b, w.t[0], w.t[0])
	}
	w.shuffle = w.Macro("fills each 16 bytes of z with two 32-bit words from those of a, and two from\nthose of b. Each two bits of k pick one.", "SHUFFLE", []asm.Param{k, a, b, z}, func() {
		shuffle()
		w.move(w.t[0], z)
	})
	w.coefficient = w.shuffle
	if w.plan.W == 32 {
		w.coefficient = w.Macro("is SHUFFLE, and then widens the second and fourth words to whole lanes.", "WIDEN", []asm.Param{k, a, b, z}, func() {
			shuffle()
			w.Op(x86.VPSRLQ, by32, w.t[0], w.t[0])
			w.move(w.t[0], z)
		})
	}

	norms := asm.At(w.work, nil)
	w.loadNorms = w.Macro("sets z to the elements' norms.", "LOAD_NORMS", []asm.Param{z}, func() {
		if w.plan.W == 32 {
			w.Op(x86.VPMOVZXDQ, norms, w.t[0])
		} else {
			w.move(norms, w.t[0])
		}
		w.move(w.t[0], z)
	})
	w.storeNorms = w.Macro("is the opposite of LOAD_NORMS.", "STORE_NORMS", []asm.Param{a}, func() {
		switch w.move(a, w.t[0]); {
		case w.plan.W == 64:
			w.move(w.t[0], norms)
		case w.avx512:
			w.Op(x86.VPMOVQD, w.t[0], norms)
		default:
			w.Op(x86.VSHUFPS, asm.Hex(0x88), w.t[0], w.t[0], w.t[0])
			w.Op(x86.VPERMQ, asm.Hex(0x88), w.t[0], w.t[0])
			w.Op(extract, asm.Int(0), w.t[0], norms)
		}
	})
}

// loadElements returns a vector for each coefficient of the elements at src.
func (w *extensions) loadElements(s *schedule, l pairLayout) (coefficients []slot) {
	s.heading = "Sort the elements by coefficient."
	offsets, pieces := l.pieces(), []slot{}
	for _, offset := range offsets {
		pieces = append(pieces, s.compute(w.load, []asm.Value{asm.Number(offset), asm.Number(l.size())}))
	}
	find := func(element, i int) (piece slot, low, high int) {
		at := (element*l.degree + i) * l.bytes
		low = (at - offsets[at/pieceBytes]) / 4
		return pieces[at/pieceBytes], low, low + l.bytes/4 - 1
	}
	for i := range l.degree {
		first, a, b := find(0, i)
		second, c, d := find(1, i)
		coefficients = append(coefficients, s.compute(w.coefficient, []asm.Value{picks(a, b, c, d)}, first, second))
	}
	return coefficients
}

// storeElements undoes loadElements, at dst.
func (w *extensions) storeElements(s *schedule, l pairLayout, coefficients []slot) {
	s.heading = "Sort the coefficients by element."
	shuffle := func(k asm.Value, a, b slot) slot { return s.compute(w.shuffle, []asm.Value{k}, a, b) }

	// eight returns a vector that has the 8 bytes from an offset, and which of its words they are.
	eight := func(offset int) (v slot, low, high int) {
		i := offset / l.bytes
		v, low = coefficients[i%l.degree], 2*(i/l.degree)
		if l.bytes == 8 {
			return v, low, low + 1
		}
		return shuffle(picks(0, 2, 0, 2), v, coefficients[(i+1)%l.degree]), i / l.degree, 2 + (i+1)/l.degree
	}
	for _, offset := range l.pieces() {
		first, a, b := eight(offset)
		second, c, d := eight(offset + 8)
		s.perform(w.store, []asm.Value{asm.Number(offset), asm.Number(l.size())}, shuffle(picks(a, b, c, d), first, second))
	}
}
