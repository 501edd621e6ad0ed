package methods

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// A horner is the [golang.Invariant] of a loop that takes bytes of any length from the top, a
// chunk at a time. One element holds the result for the bytes so far: at position p, those
// are the first head + p·chunk.
type horner struct {
	*run
	order order
	input golang.Span
	chunk int
	name  string // of the variable that holds the result

	// first reports whether an element is the result for some bytes, top first. next requires
	// it to be the result for those after the bytes that gave another.
	first func(result claims.Number, bytes []*golang.Value) bool
	next  func(result, before claims.Number, bytes []*golang.Value)

	holder *golang.Value
	head   int

	// These are as the invariant was last assumed.
	taken  kernel.Form
	before claims.Number
}

// bytes returns so many bytes of the input, after the top ones that were taken.
func (h *horner) bytes(taken kernel.Form, count int) (list []*golang.Value) {
	h.Require(h.AtMost(taken.Plus(kernel.Int(count)), h.input.Len), "the loop is not shown to stay within its bytes")
	content := h.Contents(h.input)
	for i := range count {
		index := taken.Plus(kernel.Int(i))
		if h.order == littleEndian {
			index = h.input.Len.Minus(kernel.Int(1)).Minus(index)
		}
		list = append(list, content(index))
	}
	return list
}

// prove runs the function on an input of odd bytes and whole chunks, and returns z. Unless
// the length is a constant, the loop has then taken all bytes, and made h.before of them.
func (h *horner) prove(odd int, args ...*golang.Value) claims.Number {
	h.Invariant = func([]*golang.Value) golang.Invariant {
		h.Require(h.holder == nil, "the prover does not understand a second loop")
		h.holder = h.Local(h.name)
		h.Require(h.holder != nil && len(h.holder.Items) == h.Limbs(), "the loop has no element named %s", h.name)
		for h.head = odd; !h.first(h.read(h.holder.Items), h.bytes(nil, h.head)); h.head += h.chunk {
			h.Require(h.head < (maxHeadChunks-1)*h.chunk, "the loop is not shown to start from the top bytes")
		}
		return h
	}
	z := h.apply(append(args, sliceOf(h.input))...)
	h.Require(h.input.Len.Constant() != nil || h.holder != nil && h.Equal(h.taken, h.input.Len), "the loop is not shown to take all the bytes")
	return z
}

// maxHeadChunks is one more than the whole chunks that code may take before its loop, or
// without one.
const maxHeadChunks = 2

// Start takes any element for the result so far.
func (h *horner) Start(p kernel.Form, _ bool) {
	h.taken, h.before = h.Product(p, kernel.Int(h.chunk)).Plus(kernel.Int(h.head)), h.read(h.anyElement(p).Items)
	h.Assign(h.holder, golang.Array(h.before))
}

// End requires the result with one more chunk.
func (h *horner) End() { h.next(h.read(h.holder.Items), h.before, h.bytes(h.taken, h.chunk)) }

// setReduced has a proof for each number of odd bytes. The loop's result is a plain number.
func (o order) setReduced(p *Prover) (parts []func(*run)) {
	chunk := p.Program.Hint("chunkSize", 1, 1<<10)
	for odd := range chunk {
		parts = append(parts, func(r *run) {
			chunks := kernel.Int(r.Choose(maxHeadChunks + 1))
			if chunks.Same(kernel.Int(maxHeadChunks)) {
				most := new(big.Int).Sub(r.MaxLen(1), big.NewInt(int64(odd)))
				chunks = r.Unknown(kernel.Range{Lo: chunks.Constant(), Hi: most.Div(most, big.NewInt(int64(chunk)))})
			}
			length := r.Product(chunks, kernel.Int(chunk)).Plus(kernel.Int(odd))
			h := &horner{run: r, order: o, input: golang.Span{Region: r.NewInput(anyByte(), nil), Len: length}, chunk: chunk, name: "sum"}
			h.first = func(z claims.Number, bytes []*golang.Value) bool {
				difference := z.Value(r.Unit).Minus(bigEndian.number(r, bytes))
				r.RequireWithin(r.Unit, z.Value(r.Unit), kernel.Below(r.M), "the sum is not shown to be reduced")
				return r.Multiple(difference, r.M)
			}
			h.next = func(z, before claims.Number, bytes []*golang.Value) {
				want := before.Value(r.Unit).Shl(8 * chunk).Plus(bigEndian.number(r, bytes))
				r.RequireResidue(r.Unit, z, r.M, one, want, "the number with one more chunk")
			}
			z := h.prove(odd, r.arguments(nil)...)
			if n := length.Constant(); n != nil {
				r.requireElement(z, bigEndian.number(r, h.bytes(nil, int(n.Int64()))), "the number in b")
			} else {
				r.requireElement(z, h.before.Value(r.Unit), "the number that the loop ends with")
			}
		})
	}
	return parts
}

// exp takes a case for each value of a byte of the exponent. The limbs of the loop's result
// are a constant times its value, and that constant is what they start from.
func exp(r *run) {
	r.Loose = true
	args, in := r.inputs(1)
	x, unit := r.reduced(in[0], "x"), power{}
	e := r.NewInput(anyByte(), func(kernel.Form) *golang.Value {
		return secret(kernel.Int(r.Choose(8)<<5|r.Choose(8)<<2|r.Choose(4)), 8)
	})
	h := &horner{run: r, order: bigEndian, input: golang.Span{Region: e, Len: r.Unknown(kernel.Range{Lo: new(big.Int), Hi: r.MaxLen(1)})}, chunk: 1, name: "result"}
	h.first = func(z claims.Number, bytes []*golang.Value) bool {
		unit = r.reduced(z, "the power")
		r.Require(unit.exponents == nil && r.isUnit(unit), "the power is not shown to start from 1")
		return true
	}
	h.next = func(z, before claims.Number, bytes []*golang.Value) {
		want := r.reduced(before, "the power")
		for bit := 7; bit >= 0; bit-- {
			if want = r.times(want, want, unit.factor); bytes[0].Word.Constant().Bit(bit) == 1 {
				want = r.times(want, x, r.One())
			}
		}
		r.Require(r.reduced(z, "the power").equal(want), "the power is not shown to take one more byte of the exponent")
	}
	z := h.prove(0, args...)
	r.Require(r.reduced(z, "the result").equal(r.times(r.reduced(h.before, "the power"), power{factor: r.One()}, unit.factor)), "the result is not shown to be the power that the loop ends with")
}
