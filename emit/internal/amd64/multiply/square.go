package multiply

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
)

// squarings writes the loop of squarings. Its value stays in registers if those
// also hold the middle limbs of its square, and otherwise passes through z.
func (w *multiplier) squarings() {
	w.free = slices.Clone(w.pool)
	x := w.limbs(w.x)
	resident := 3*len(x)-2 <= len(w.pool)
	if resident {
		for i := range x {
			w.fetch(x, i)
		}
	}
	w.Label("again")
	t := w.square(x)
	if w.FoldsFromTop {
		t = w.foldFromTop(t)
	} else {
		t = w.reduce(t)
	}
	if w.Lazy {
		w.Comment("A value below 2m can be squared again, so m is subtracted only after the loop.")
	} else {
		w.subtractOnce(t)
	}
	if resident {
		w.moveAll(t, x)
		t, w.free = x, slices.Clone(w.pool[len(x):])
	} else {
		w.store(t)
	}
	w.Op(x86.DECQ, asm.Arg("n", 2))
	w.Op(x86.JGT, asm.Label("again"))
	if w.Lazy {
		w.subtractOnce(t)
	}
	if w.Lazy || resident {
		w.store(t)
	}
}

// moveAll copies registers to others, which may be among them.
func (w *multiplier) moveAll(from, to []asm.Operand) {
	from = slices.Clone(from)
	for !slices.Equal(from, to) {
		i := slices.IndexFunc(to, func(r asm.Operand) bool { return !slices.Contains(from, r) })
		if i >= 0 {
			w.Op(x86.MOVQ, from[i], to[i])
			from[i] = to[i]
			continue
		}
		for i = 0; from[i] == to[i]; { // what is left are cycles
			i++
		}
		w.Op(x86.MOVQ, from[i], w.lo)
		from[i] = w.lo
	}
}

// square returns the limbs of x², multiplying each pair of limbs once. Under
// FoldsFromTop, the top limb is left as foldFromTop takes it. It frees the
// registers of x.
func (w *multiplier) square(x []asm.Operand) []asm.Operand {
	n := len(x)
	t := make([]asm.Operand, 2*n)
	for i := range n - 1 {
		w.Commentf("t += x[%d]·x[%d:]", i, i+1)
		w.Op(x86.MOVQ, x[i], x86.DX)
		w.growRow(t[2*i+1:], x[i+1:])
		w.park(t, 2*i+1)
		w.park(t, 2*i+2)
	}

	w.Comment("Double t in one carry chain, and add each x[i]² in the other.")
	w.Op(x86.XORL, w.lo, w.lo)
	for i := range t {
		if i%2 == 0 {
			w.Op(x86.MOVQ, x[i/2], x86.DX)
			w.release(x[i/2])
		}
		switch i {
		case 0:
			t[i] = w.take()
			w.Op(x86.MULXQ, x86.DX, t[i], w.hi)
		case 2*n - 1:
			t[i] = w.take()
			if w.FoldsFromTop {
				w.Op(x86.MOVL, asm.Int(0), t[i])
				w.addFlags(x86.ADCXQ, x86.ADOXQ, t[i])
				return t
			}
			w.Op(x86.MOVQ, w.hi, t[i])
			w.addFlags(x86.ADCXQ, x86.ADOXQ, t[i])
		default:
			half := w.hi
			if i%2 == 0 {
				w.Op(x86.MULXQ, x86.DX, w.lo, w.hi)
				half = w.lo
			}
			w.fetch(t, i)
			w.Op(x86.ADCXQ, t[i], t[i])
			w.Op(x86.ADOXQ, half, t[i])
		}
		if i >= n {
			w.park(t, i)
		}
	}
	return t
}
