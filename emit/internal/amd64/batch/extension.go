package batch

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/emit/internal/plan"
)

// extensions prints the programs of extension fields on vectors, for a prime of one limb.
type extensions struct {
	*oneLimb
	plan  *plan.Plan
	pool  []asm.Operand // the registers that no macro uses
	frame asm.Operand
	macros
}

// Extensions returns both halves of each extension's batch, with AVX-512 if the gate has
// it, and otherwise with AVX2.
func Extensions(p *plan.Plan, gate *cpu.Gate) asm.File {
	w := &extensions{oneLimb: newOneLimb(p.Ring, gate), plan: p}
	w.Docf(`These are the methods adjugate and scale of each extension, on %d elements at a time.
A vector holds one coefficient of each. The macros are the operations of the Go,
and each leaves its result in its last argument.

Products are Montgomery's, so they are divided by 2^%d. That scale cancels in an
inverse, and need not be the one that the Go has.`, w.lanes(), w.scaleBits())
	w.Doc("Pointers that walk through the arguments, and the number of elements left.")
	w.dst, w.src, w.work, w.left = w.Name("DST", x86.DI), w.Name("SRC", x86.SI), w.Name("NORMS", x86.BX), w.Name("LEFT", x86.CX)
	w.Doc("The values that find no register stand here.")
	w.frame = w.Name("FRAME", x86.R8)
	w.nameVectors()
	w.one, w.pool = nil, w.bank()[16:]
	if w.scaleBits() == 32 { // which needs only M, INV, PRODUCT and T0 to T2
		w.pool = slices.Concat(w.bank()[1:2], w.bank()[3:9], w.bank()[13:15], w.pool)
	}
	w.defineArithmetic()
	w.defineTransfers()
	w.defineWholeTransfers()
	for _, e := range p.Extensions {
		w.half(e, "adjugates", e.Adjugate, "sets dst[i] and norms[i] to the adjugate and the norm of src[i],")
		w.half(e, "scales", e.Formulas.Scale, "sets dst[i] = norms[i]·src[i],")
	}
	return w.Finish("extension_" + w.suffix())
}

// scaleBits returns the k for which a product is divided by 2^k.
func (w *extensions) scaleBits() int {
	if w.ring.Bits <= 32 {
		return 32
	}
	return 64
}

// half writes a loop that runs a program on each element. Its second operand is the element's
// norm, and so is any output beyond those of dst.
func (w *extensions) half(e plan.Extension, name string, p formula.Program, doc string) {
	var s schedule
	values := map[formula.Source][]slot{}
	for _, c := range p.Constants {
		scaled := w.plan.Mod(c, plan.Pow2(w.scaleBits()))
		values[formula.Constant] = append(values[formula.Constant], w.constant(&s, scaled))
	}
	zero := w.constant(&s, new(big.Int))

	s.startLoop()
	values[formula.First] = w.loadElements(&s, e.Degree)
	if len(p.Outputs) == e.Degree {
		values[formula.Second] = []slot{w.reorder(&s, e.Degree, w.toLanes, s.compute(w.loadNorms, nil))}
	}
	value := func(v formula.Value) slot { return values[v.Source][v.Index] }
	s.heading = "The program."
	for i, sum := range p.Sums {
		if sum.Stage != "" && (i == 0 || sum.Stage != p.Sums[i-1].Stage) {
			s.heading = sum.Stage
		}
		values[formula.Result] = append(values[formula.Result], w.sum(&s, p, sum, value, zero))
	}
	var outputs []slot
	for _, v := range p.Outputs {
		outputs = append(outputs, value(v))
	}
	w.storeElements(&s, outputs[:e.Degree])
	for _, norm := range outputs[e.Degree:] {
		s.perform(w.storeNorms, nil, w.reorder(&s, e.Degree, w.toNorms, norm))
	}

	places, spilled := s.allocate(w.pool, func(i int) asm.Operand { return at(w.frame, i*w.width) })
	w.openHalf(e, name, doc, spilled)
	s.write(w.Writer, places)
	w.Comment("Move on.")
	for _, pointer := range []asm.Operand{w.dst, w.src} {
		w.Op(x86.ADDQ, asm.Int(w.width*e.Degree), pointer)
	}
	w.Op(x86.ADDQ, asm.Int(w.width), w.work)
	w.repeat(w.lanes())
	w.leave()
}

func (w *extensions) openHalf(e plan.Extension, name, doc string, spilled int) {
	params := plan.Params{}.And(plan.Type("*"+e.Name), "dst", "src").And(plan.ElementPointer, "norms").And(plan.Int, "n")
	fn := asm.Func{
		Name:      fmt.Sprint(name, "Of", e.Name, w.gate.Name),
		Signature: plan.Signature{Params: params}, Backend: plan.Backend{Routine: plan.ExtensionHalves, Gate: w.gate},
	}
	frameBytes := 0
	if spilled > 0 {
		frameBytes = spilled*w.width + plan.VectorBytes
	}
	w.Func(fn, frameBytes, fmt.Sprintf("%s\nfor each i below n, which is a positive multiple of %d. dst may be src.", doc, w.plan.Batch.Kernels.Step))
	for i, register := range []asm.Operand{w.dst, w.src, w.work, w.left} {
		w.Op(x86.MOVQ, asm.Arg(params[i].Name, i), register)
	}
	if spilled > 0 {
		x86.AlignFrame(w.Writer, w.frame)
	}
	w.Use(w.setUp)
}

func (w *extensions) constant(s *schedule, c *big.Int) slot {
	return s.compute(w.broadcast, []asm.Value{asm.Hex(c.Uint64())})
}

// sum computes all parts before it adds them. They can then run side by side, and share lines.
func (w *extensions) sum(s *schedule, p formula.Program, sum formula.Sum, value func(formula.Value) slot, zero slot) slot {
	parts, reduced := sum.Parts(w.plan.Sums.Together), []slot{}
	for _, part := range parts {
		reduced = append(reduced, w.part(s, p, part, value))
	}
	total := zero
	for i, part := range parts {
		switch {
		case part.Minus:
			total = s.compute(w.sub, nil, total, reduced[i])
		case i > 0:
			total = s.compute(w.add, nil, total, reduced[i])
		default:
			total = reduced[i]
		}
	}
	return total
}

func (w *extensions) part(s *schedule, p formula.Program, part formula.Part, value func(formula.Value) slot) slot {
	if part.Products == nil {
		return value(part.Value)
	}
	if t := part.Products[0]; len(part.Products) == 1 && t.Y.Source == formula.Constant && w.addsFaster(p.Constants[t.Y.Index]) {
		return w.multiple(s, value(t.X), p.Constants[t.Y.Index].Uint64())
	}
	var factors []slot
	for _, t := range part.Products {
		x := value(t.X)
		if t.Minus {
			x = s.compute(w.negate, nil, x)
		}
		factors = append(factors, x, value(t.Y))
	}
	return s.compute(w.products[len(part.Products)], nil, factors...)
}

// addsFaster reports whether a multiple takes fewer instructions by additions than as a product.
func (w *extensions) addsFaster(c *big.Int) bool {
	additions := c.BitLen() + bits.OnesCount64(c.Uint64()) - 2
	return w.plan.Sums.InWords() && w.ring.W == 32 && additions <= 3 || !w.plan.Sums.InWords() && additions <= 4
}

// multiple returns c·x, by doubling and adding.
func (w *extensions) multiple(s *schedule, x slot, c uint64) slot {
	switch {
	case c == 1:
		return x
	case c%2 == 1:
		return s.compute(w.add, nil, w.multiple(s, x, c-1), x)
	}
	half := w.multiple(s, x, c/2)
	return s.compute(w.add, nil, half, half)
}
