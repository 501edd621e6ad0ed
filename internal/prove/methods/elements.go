package methods

import (
	"math/big"
	"math/bits"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// A slice of elements has any length, so a claim about all of its items is shown for one
// index of which nothing is known.

// forAll shows something of each index below n, in a case that then ends.
func (r *run) forAll(n kernel.Form, show func(j kernel.Form)) {
	if r.Choose(2) == 0 {
		j := r.Unknown(golang.NotNegative)
		r.Assume(n.Minus(j).Minus(kernel.Int(1)), golang.NotNegative)
		show(j)
		r.Done()
	}
}

// anyLength returns the length of a slice of elements that has at least so many.
func (r *run) anyLength(least kernel.Form) kernel.Form {
	n := r.Unknown(kernel.Range{Lo: r.Interval(least).Lo, Hi: r.MaxLen(r.Limbs() * r.W / 8)})
	r.Assume(n.Minus(least), golang.NotNegative)
	return n
}

// elements returns a new slice of n elements. A nil content stands for any limbs.
func (r *run) elements(n kernel.Form, content golang.Content) golang.Span {
	return golang.Span{Region: r.NewRegion(golang.Array(r.Const(one)), content), Len: n}
}

// batchItems is elements, or in a proof about an extension the same for its members.
func (r *run) batchItems(n kernel.Form, content golang.Content) golang.Span {
	if r.Tower == nil {
		return r.elements(n, content)
	}
	return golang.Span{Region: r.NewRegion(r.anyMember(), content), Len: n}
}

// These three make the content of a slice.

func (r *run) anyElement(kernel.Form) *golang.Value {
	x := r.Field.Any(r.Unit, r.M)
	r.newBase(x, r.M)
	return golang.Array(x)
}

// anyUnit is for a prime m.
func (r *run) anyUnit(kernel.Form) *golang.Value {
	x := r.Limited(r.Unit, r.M)
	r.Assume(x.Value(r.Unit), kernel.Range{Lo: one, Hi: kernel.Below(r.M).Hi})
	r.newBase(x, r.M)
	r.bases[len(r.bases)-1].unit = true
	return golang.Array(x)
}

// zeroOrUnit is any item of a batch, in a case for each.
func (r *run) zeroOrUnit(j kernel.Form) *golang.Value {
	if r.Tower != nil {
		return r.zeroOrMember(j)
	}
	if r.Choose(2) == 0 {
		return golang.Array(r.Const(new(big.Int)))
	}
	return r.anyUnit(j)
}

// residue requires an item to be below m, and returns it.
func (r *run) residue(item *golang.Value, what string) power {
	if isMember(item) {
		return r.memberIn(item, what)
	}
	return r.reduced(claims.Number(r.read(item.Items)), what)
}

// item returns new limbs that hold a power.
func (r *run) item(p power) *golang.Value { return golang.Array(r.result(p, kernel.Below(r.M))) }

// inverses returns the content that has the inverse of each item of another, or 0 for 0.
func (r *run) inverses(of golang.Content) golang.Content {
	return func(j kernel.Form) *golang.Value {
		x := of(j)
		inverse, ok := r.invert(r.residue(x, "an element of a batch"))
		if r.Require(ok, "an element of a batch is not shown to be 0 or a unit"); isMember(x) {
			return r.member(inverse)
		}
		return r.item(inverse)
	}
}

// requireContent requires each item of a span to be below m, and to be the wanted one.
func (r *run) requireContent(s golang.Span, want golang.Content, claim string) {
	got := r.Contents(s)
	r.forAll(s.Len, func(j kernel.Form) {
		r.Require(r.residue(got(j), "an element of the result").equal(r.residue(want(j), "an element")), "%s", claim)
	})
}

// requireReduced requires each item of a span to be below m.
func (r *run) requireReduced(s golang.Span, what string) {
	content := r.Contents(s)
	r.forAll(s.Len, func(j kernel.Form) { r.residue(content(j), what) })
}

// requireWritesInside requires that the rest of a span's region is untouched.
func (r *run) requireWritesInside(s golang.Span) {
	for _, written := range r.Writes(s.Region) {
		r.Require(r.Inside(written, s), "memory outside the result is not shown to be left alone")
	}
}

func sliceOf(s golang.Span) *golang.Value { return &golang.Value{Span: &s} }

// spans returns the items that each slice has, or that each pointer has from its target on.
func (r *run) spans(args ...*golang.Value) (list []golang.Span) {
	for _, v := range args {
		if v.Span == nil && v.Target != nil {
			v = v.Target
		}
		r.Require(v.Span != nil, "the prover does not understand this slice or pointer")
		list = append(list, *v.Span)
	}
	return list
}

// first returns the first n items of a span, which must have so many.
func (r *run) first(s golang.Span, n kernel.Form) golang.Span {
	r.Require(r.AtMost(n, s.Len), "a slice is not shown to be long enough")
	return golang.Span{Region: s.Region, From: s.From, Len: n}
}

// count returns a public int that must lie in a range.
func (r *run) count(v *golang.Value, values kernel.Range) kernel.Form {
	n := r.Number(v, true)
	r.Require(!v.Secret && r.Within(n, values), "a count is not shown to be public, and from %v to %v", values.Lo, values.Hi)
	return n
}

// steps returns a public int that must be a power of two, step, times a number in a range.
func (r *run) steps(v *golang.Value, values kernel.Range, step int) kernel.Form {
	n := r.count(v, values.Times(kernel.Between(1, step)))
	steps, whole := r.Exact(n, bits.Len(uint(step))-1)
	r.Require(whole && bits.OnesCount(uint(step)) == 1 && r.AtMost(kernel.Const(values.Lo), steps) && r.AtMost(steps, kernel.Const(values.Hi)), "the count is not shown to be a multiple of %d", step)
	return n
}

// requireApart requires a span to share no item with any of the others.
func (r *run) requireApart(s golang.Span, others ...golang.Span) {
	for _, other := range others {
		r.Require(r.Apart(s, other), "two slices are not shown to be apart")
	}
}

// requireSameOrApart is for a result and its source.
func (r *run) requireSameOrApart(dst, src golang.Span) {
	r.Require(r.Equal(dst.Len, src.Len), "dst and src are not shown to be equally long")
	if dst.Region != src.Region || !r.Equals(dst.From, src.From) {
		r.requireApart(dst, src)
	}
}
