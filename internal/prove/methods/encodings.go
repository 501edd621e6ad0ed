package methods

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// An order says which end of some bytes is the top of their number.
type order bool

const bigEndian, littleEndian order = true, false

func (o order) number(r *run, b []*golang.Value) kernel.Form {
	var digits []kernel.Form
	for _, w := range r.read(b) {
		digits = append(digits, r.Unsigned(w))
	}
	if o == bigEndian {
		slices.Reverse(digits)
	}
	return kernel.Join(digits, 8)
}

func (r *run) size() int { return (r.M.BitLen() + 7) / 8 }

func anyByte() *golang.Value { return &golang.Value{Word: words.Int(0, 8)} }

func (o order) bytes(r *run) {
	z, value := r.anyValue()
	b := r.Run(r.Function, golang.Array(z).Freeze().Pointer())[0].Slice
	const claim = "the bytes are not shown to be the element's value"
	r.Require(len(b) == r.size(), claim)
	r.RequireValue(r.Unit, o.number(r, b), value, claim)
}

func (o order) setBytes(r *run) {
	var digits []*words.Word
	for range r.size() {
		digits = append(digits, r.Unit.Any(8))
	}
	b, z := &golang.Value{Slice: slices.Clip(golang.Array(digits).Freeze().Items)}, r.arguments(nil)[0]
	value := o.number(r, b.Slice)
	wrongLengths := []kernel.Range{kernel.Between(0, r.size()-1), {Lo: big.NewInt(int64(r.size() + 1)), Hi: r.MaxLen(1)}}
	if i := r.Choose(len(wrongLengths) + 1); i < len(wrongLengths) {
		b = sliceOf(golang.Span{Region: r.NewInput(anyByte(), nil), Len: r.Unknown(wrongLengths[i])})
	}

	// One branch may show a secret, provided that it is taken exactly to refuse b.
	var branches []bool
	r.Reveal = func(taken bool) bool { branches = append(branches, taken); return len(branches) == 1 }
	refused := r.mayFail(z, b)
	r.Require(len(branches) == 0 || branches[0] == refused, "a branch shows more of a secret than whether it is refused")

	if !refused {
		r.Require(b.Span == nil, "the method takes the wrong length")
		r.RequireWithin(r.Unit, value, kernel.Below(r.M), "a number that is taken is not shown to be below m")
		r.requireElement(r.limbs(z), value, "the number in b")
	} else if b.Span == nil {
		r.RequireWithin(r.Unit, value, kernel.Range{Lo: r.M, Hi: kernel.Pow2(8 * r.size())}, "a number that is refused is not shown to be m or more")
	}
}

// mayFail runs a method that returns z and no error, or else nil and an error with z left alone.
func (r *run) mayFail(z, argument *golang.Value) (failed bool) {
	old, results := r.limbs(z), r.Run(r.Function, z, argument)
	if !results[1].Error {
		r.Require(results[0].Target == z.Target, "the method does not return its receiver")
		return false
	}
	r.Require(results[0].Target == nil, "the method returns an element with its error")
	r.requireSame(r.limbs(z), old, "z is not shown to be left alone")
	return true
}

// randomMargin is how many more bytes SetRandom reads than an element has.
const randomMargin = 16

func setRandom(r *run) {
	var read []*golang.Value
	broken := r.Choose(2) == 0
	r.Read = func(buffer []*golang.Value) (failed bool) {
		r.Require(read == nil && len(buffer) == r.size()+randomMargin, "the method is not shown to read Size + %d bytes, once", randomMargin)
		for _, b := range buffer {
			read = append(read, secret(r.Unknown(kernel.Unsigned(8)), 8))
			r.Assign(b, read[len(read)-1])
		}
		return broken
	}
	z := r.arguments(nil)[0]
	r.Require(r.mayFail(z, anyByte().Pointer()) == broken && read != nil, "the method is not shown to fail exactly when its reader does")
	if !broken {
		r.requireElement(r.limbs(z), bigEndian.number(r, read), "the number that was read")
	}
}
