package multiply

import (
	"math/bits"
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// defineSteps defines the rows of Montgomery steps.
func (w *multiplier) defineSteps() {
	if c := w.ring.Complement(); c != nil {
		w.complement = w.Table(complementDoc, "complement", c).Words()
		return
	}
	w.row = w.modulus
	if words, shifted := w.ring.MontgomeryRow(); shifted {
		for words[0] == 0 { // these add nothing
			words = words[1:]
		}
		w.row = w.Table(`The limbs of m + 1, from the lowest that is not 0. As m ≡ −1 modulo 2^64, a
Montgomery step just drops the low limb q of t, and adds q times these to its top limbs.`, "shifted", words).Words()
		if apart(words) {
			w.apart = words
		}
	}
	w.direct = w.Table(`1/2^64 modulo m, which is (k·m + 1)/2^64 for k = −1/m modulo 2^64.

A Montgomery step divides t by 2^64 modulo m. It multiplies t's low limb by k, and adds
that many times m, which clears the limb. A direct step takes the low limb off, and adds
that many times this number. It saves the wait for one multiplication, but leaves t up
to k·m larger, so the last step is never direct.`, "direct", w.ring.Words(w.ring.WordInverse())).Words()
}

// step makes step i of a Montgomery reduction whose first steps are direct. t has one
// limb more than m, before and after.
func (w *multiplier) step(t []asm.Operand, i, direct int, bounds plan.Bounds) []asm.Operand {
	n, next := w.ring.Limbs, append(slices.Clone(t[1:]), t[0])
	if i < direct {
		if i > 0 {
			bounds = nil
		}
		w.Commentf("Step %d of %d is direct. The low limb's register becomes the top one.%s", i+1, n, bounds.Paragraphs())
		w.Op(x86.MOVQ, t[0], x86.DX)
		w.Op(x86.XORL, t[0], t[0])
		w.addInto(next, w.direct)
		return next
	}
	w.Commentf("Step %d of %d: clear the low limb. Its register becomes the top one.", i+1, n)
	w.loadQuotient(t[0])
	if w.apart != nil {
		w.addApart(t[n-len(w.row):], t[0], w.apart)
	} else {
		w.addInto(t[n-len(w.row):], w.row)
	}
	if len(w.row) < n && i < n-1 {
		w.Op(x86.XORL, t[0], t[0])
	}
	return next
}

// loadQuotient sets DX to the number of times m that clears a low limb.
func (w *multiplier) loadQuotient(low asm.Operand) {
	if w.ring.NegInv() == 1 {
		w.Op(x86.MOVQ, low, x86.DX)
		return
	}
	w.Op(x86.MOVQ, asm.Hex(w.ring.NegInv()), x86.DX)
	w.Op(x86.IMULQ, low, x86.DX)
}

// montgomery reduces the low half of a whole product, and then adds the high half. Only
// a square can have direct steps here, since a product that may have them is interleaved.
func (w *multiplier) montgomery(low, high []asm.Operand) []asm.Operand {
	n := w.ring.Limbs
	for i := n - 1; len(w.free) < max(1, len(w.complement)); i-- { // for a top limb, or for A
		w.Op(x86.MOVQ, high[i], slot(n+i))
		w.release(high[i])
		high[i] = slot(n + i)
	}
	t := slices.Clone(low)
	var a []asm.Operand
	if w.complement != nil {
		for i, limb := range t {
			a = w.complementStep(i, limb, limb, a)
		}
	} else {
		t = append(t, w.take())
		w.Op(x86.XORL, t[n], t[n])
		for i := range n {
			t = w.step(t, i, w.DirectSquare, w.ring.DirectSquareBounds(w.Multiplier))
		}
		w.release(t[n])
	}
	w.Comment("Add the high half.")
	w.addHalf(t[:n], high)
	if a != nil {
		w.subtractSum(t, a)
	}
	return t[:n]
}

// addHalf adds as many limbs to t. If the sum may take another bit, the bit is in HI.
func (w *multiplier) addHalf(t, half []asm.Operand) {
	w.addShort(t, half...)
	if w.CarryWord {
		w.Op(x86.MOVL, asm.Int(0), w.hi)
		w.Op(x86.ADCQ, asm.Int(0), w.hi)
	}
}

// apart reports whether a row has a 0 between any two other words. Their products
// with a limb then do not overlap, and one carry chain adds them all.
func apart(words []uint64) bool {
	for i, word := range words[1:] {
		if word != 0 && words[i] != 0 {
			return false
		}
	}
	return true
}

// addApart is addInto for a row whose products do not overlap. q holds the same as DX,
// and is overwritten. A shift changes the flags, so only the first product can be one.
func (w *multiplier) addApart(t []asm.Operand, q asm.Operand, words []uint64) {
	for i := 0; i < len(t); i++ {
		if words[i] == 0 {
			w.Op(x86.ADCQ, asm.Int(0), t[i])
			continue
		}
		low := w.lo
		if shift := bits.TrailingZeros64(words[i]); i == 0 && shift > 0 && words[i] == 1<<shift {
			low = q
			w.Op(x86.MOVQ, q, w.hi)
			w.Op(x86.SHLQ, asm.Int(shift), low)
			w.Op(x86.SHRQ, asm.Int(64-shift), w.hi)
		} else {
			w.Op(x86.MULXQ, w.row[i], low, w.hi)
		}
		w.Op(asm.Chained(i, x86.ADDQ, x86.ADCQ), low, t[i])
		i++
		w.Op(x86.ADCQ, w.hi, t[i])
	}
}
