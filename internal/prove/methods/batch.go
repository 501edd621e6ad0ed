package methods

import (
	"context"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// These contracts are for a prime m. Each function touches only the slices that it gets.
const (
	// Batch sets each dst[j] to the inverse of src[j] < m, or to 0 for 0. The two are equally
	// long, and are the same or apart.
	Batch Kind = "batch"

	// Block is Batch on one element or more, with two scratch slices that are as long or
	// longer, and apart from all else. The length of the first is a power of two.
	Block Kind = "block"

	// Units inverts each x[j] in place, where 0 < x[j] < m. It has Block's first scratch slice.
	Units Kind = "units"

	// Shares is Batch on several goroutines. See [golang.Package.SharedPart].
	Shares Kind = "shares"
)

// batchClaim is about BatchInverse, or BatchInverseParallel with any number of workers. The
// slices have any length, and one starts any number of elements after the other. If that is
// their length or more, they behave as two that have nothing to do with each other.
func batchClaim(r *run) {
	if r.startBatch(); r.Choose(2) == 0 {
		r.requireLengthsChecked()
	}
	r.OneRegion = true
	n, offset := r.anyLength(nil), r.anyLength(nil)
	src := golang.Span{Len: n}
	dst, anyLimbs := src, r.Contents(r.batchItems(n, nil))
	if r.Choose(2) == 0 {
		dst.From = offset
	} else {
		src.From = offset
	}
	src.Region = r.batchItems(nil, func(j kernel.Form) *golang.Value {
		if r.Has(src, j) {
			return r.zeroOrUnit(j)
		}
		return anyLimbs(j)
	}).Region
	dst.Region = src.Region

	r.requireBatch(dst, src, r.batchArguments(dst, src)...)
}

// requireLengthsChecked requires a panic, before any write, if one slice is the longer.
func (r *run) requireLengthsChecked() {
	n := r.anyLength(nil)
	spans := []golang.Span{r.batchItems(n, nil), r.batchItems(r.anyLength(n.Plus(kernel.Int(1))), nil)}
	spans[0].Freeze()
	spans[1].Freeze()
	dst := r.Choose(2)
	r.MayPanic = true
	r.Run(r.Function, r.batchArguments(spans[dst], spans[1-dst])...)
	r.Require(false, "the function is not shown to panic on slices of different lengths")
}

// batchArguments adds any number of workers, if the function takes one.
func (r *run) batchArguments(dst, src golang.Span) []*golang.Value {
	workers := &golang.Value{Word: words.Of(r.Unknown(kernel.Signed(r.IntBits)), r.IntBits)}
	return []*golang.Value{sliceOf(dst), sliceOf(src), workers}[:len(golang.Parameters(r.Function))]
}

// startBatch keeps arrays of scratch as regions, so that they can be sliced anywhere.
func (r *run) startBatch() {
	r.Prime = true
	r.InRegion = func(t types.Type) bool {
		_, isArray := t.Underlying().(*types.Array)
		return isArray && t.String() != "Element" && (r.Tower == nil || t.String() != r.Tower.Name)
	}
}

// requireBatch runs the function, and requires it to leave the inverses of src in dst.
func (r *run) requireBatch(dst, src golang.Span, args ...*golang.Value) {
	want := r.inverses(r.Contents(src))
	r.Run(r.Function, args...)
	r.requireWritesInside(dst)
	r.requireContent(dst, want, "an element of the result is not shown to be the inverse")
}

// sameOrApart returns a dst and a src of n elements, in a case for each way.
func (r *run) sameOrApart(n kernel.Form) (dst, src golang.Span) {
	if src = r.batchItems(n, r.zeroOrUnit); r.Choose(2) == 0 {
		return src, src
	}
	src.Freeze()
	return r.batchItems(n, nil), src
}

func (p *Prover) proveBatch(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.startBatch()
		dst, src := r.sameOrApart(r.anyLength(nil))
		r.requireBatch(dst, src, r.batchArguments(dst, src)...)
	})
}

func (r *run) batch(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	spans := r.spans(args[:2]...)
	dst, src := spans[0], spans[1]
	r.Require(len(args) != 3 || !args[2].Secret, "the number of workers depends on a secret")
	r.requireSameOrApart(dst, src)
	r.requireReduced(src, operandOf(fn))
	r.Overwrite(dst, r.inverses(r.Contents(src)))
	return nil
}

// anyWork returns scratch for n elements, whose length is 1 or twice another power of two.
func (r *run) anyWork(n kernel.Form) golang.Span {
	length := kernel.Int(1)
	if r.Choose(2) == 1 {
		half := r.Unknown(kernel.Range{Lo: one, Hi: new(big.Int).Rsh(claims.Counts.Hi, 1)})
		length = half.Shl(1)
		r.powersOfTwo = append(r.powersOfTwo, half, length)
	}
	r.Assume(length.Minus(n), golang.NotNegative)
	return r.elements(length, nil)
}

// useWork requires a slice to be scratch for n ≥ 1 elements, and forgets what it holds.
func (r *run) useWork(work golang.Span, n kernel.Form) {
	v := work.Len.Constant()
	isPower := v != nil && claims.Counts.Has(v) && v.BitLen() == int(v.TrailingZeroBits())+1 ||
		slices.ContainsFunc(r.powersOfTwo, func(f kernel.Form) bool { return r.Equal(f, work.Len) })
	r.Require(isPower, "the length of work is not shown to be a power of two")
	r.Require(r.AtMost(kernel.Int(1), n) && r.AtMost(n, work.Len), "a block is not shown to have from one element up to as many as its scratch")
	r.Overwrite(work, nil)
}

func (p *Prover) proveBlock(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.startBatch()
		n := r.anyLength(kernel.Int(1))
		work := r.anyWork(n)
		kept := golang.Span{Region: r.NewRegion(&golang.Value{Word: words.Int(0, 8)}, nil), Len: r.Unknown(kernel.Unsigned(r.IntBits - 1))}
		r.Assume(kept.Len.Minus(n), golang.NotNegative)
		dst, src := r.sameOrApart(n)
		r.requireBatch(dst, src, sliceOf(dst), sliceOf(src), sliceOf(work), sliceOf(kept))
	})
}

func (r *run) block(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	spans := r.spans(args...)
	src, work, kept := spans[1], spans[2], spans[3]
	r.requireApart(work, spans[:2]...)
	r.useWork(work, src.Len)
	r.first(kept, src.Len)
	r.Overwrite(kept, nil)
	return r.batch(fn, c, args)
}

// The function may call itself with less scratch, which is an induction on that length.
func (p *Prover) proveUnits(ctx context.Context, c Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.startBatch()
		n := r.anyLength(nil).Shl(1).Plus(kernel.Int(1 + r.Choose(2))) // odd or even, so that halves are exact
		x := r.elements(n, r.anyUnit)
		work := r.anyWork(x.Len)
		r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
			if fn != r.Function {
				return r.byContract(fn, args)
			}
			r.Require(r.AtMost(r.spans(args[1])[0].Len, work.Len.Minus(kernel.Int(1))), "the function is not shown to call itself with less scratch")
			return r.units(fn, c, args), true
		}
		r.requireBatch(x, x, sliceOf(x), sliceOf(work))
	})
}

func (r *run) units(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	spans := r.spans(args...)
	x, work := spans[0], spans[1]
	r.requireApart(work, x)
	r.useWork(work, x.Len)
	old := r.Contents(x)
	r.forAll(x.Len, func(j kernel.Form) {
		r.Require(r.isUnit(r.residue(old(j), operandOf(fn))), "%s is not shown to be other than 0", operandOf(fn))
	})
	r.Overwrite(x, r.inverses(old))
	return nil
}

// There is nothing to run. The function's text says that it calls another on each share.
func (p *Prover) proveShares(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.Prime = true
		part := r.SharedPart(r.Function)
		r.Require(r.Contracts[part].Kind == Batch, "the function is not the one way to share out a batch that the prover knows")
		r.calling(part)
	})
}

func (r *run) shares(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	r.count(args[2], kernel.Between(1, golang.MaxShare))
	r.count(args[3], kernel.Between(1, golang.MaxShare))
	return r.batch(fn, c, args)
}
