package methods

import (
	"context"
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// rounds proves the method divstepState.round. Each round is a proof of its own, which
// starts from any state that one [invariant] allows, and ends by showing the next.
type rounds struct {
	*Prover
	ctx    context.Context
	method *types.Func

	invariants []*invariant // after no round, one round, and so on
	divstep    stepper
}

// start shows the first invariant, by df_eg_start.
func (p *rounds) start(r *run, method *types.Func, s state, x claims.Number) {
	r.Reach, p.method = claims.DivstepReach, method
	r.Require(r.Is(s.zeta.Word, kernel.Int(-1)), "δ does not start at ½")
	for i, want := range []kernel.Form{kernel.Const(r.M).Shl(2), x.Value(r.Unit).Shl(2).Plus(kernel.Int(1))} {
		r.RequireValue(r.Unit, r.value(s.numbers[i]), want, "the state is not shown to start from m and x")
	}
	p.record(r, 0, forgetful(s, 0, len(s.numbers[0])))
}

// record files the invariant after so many rounds. Every case must give the same one.
func (p *rounds) record(r *run, made int, at *invariant) {
	if made == len(p.invariants) {
		p.invariants = append(p.invariants, at)
	}
	r.Require(at.equal(p.invariants[made]), "a round is not shown to end alike for every input")
}

// after returns the invariant after so many rounds, given that before them.
func (p *rounds) after(made int) (*invariant, error) {
	if made == len(p.invariants) {
		if err := p.explore(p.ctx, func(r *run) { p.record(r, made, p.prove(r, p.invariants[made-1])) }); err != nil {
			return nil, err
		}
	}
	return p.invariants[made], nil
}

// prove runs a round from an invariant, and returns the one that it shows.
func (p *rounds) prove(r *run, from *invariant) *invariant {
	s, truth := r.stateIn(p.method, from.anyState(r)), r.Resume(r.Unit, from.steps)
	s.zeta.Word = words.Of(truth.Zeta, r.W)
	var old [2]kernel.Form
	for i, number := range []kernel.Form{truth.F(), truth.G} {
		from.fill(r, s.numbers[i], number, nil)
		old[i] = r.value(s.numbers[i][:from.words])
	}

	matrix := p.runRound(r, s, truth)
	r.Require(matrix != nil && r.Is(s.zeta.Word, truth.Zeta), "a round is not shown to make its steps, and to keep ζ")

	// By df_eg_follow, the matrix takes the true df and eg to the next ones. The new low
	// words are those in which the code is shown to agree with that.
	low := from.words
	for row, number := range s.numbers {
		want := r.Product(matrix.Entries[2*row], old[0]).Plus(r.Product(matrix.Entries[2*row+1], old[1]))
		difference := r.Plain(r.value(number[:from.words]).Minus(want))
		low = min(low, difference.Twos(from.words*r.W)/r.W)
	}
	r.Require(low*r.W >= truth.Steps+2, "df and eg are not shown to follow the round's matrix")

	// If those words hold all of both numbers, then a word that repeats the sign is right too.
	repeatsSign := func(number []*golang.Value) bool {
		return r.Is(number[low].Word, r.Form(r.Shr(number[low-1].Word, r.W-1, true)))
	}
	if low < len(s.numbers[0]) && p.fits(truth.Steps, low) && repeatsSign(s.numbers[0]) && repeatsSign(s.numbers[1]) {
		low++
	}
	return forgetful(s, truth.Steps, low)
}

// runRound runs the method beside the true divsteps. It returns the matrix that the
// function divstepRound gave, or nil if that was not called. Later steps do not count.
func (p *rounds) runRound(r *run, s state, truth *claims.Divsteps) (matrix *claims.Matrix) {
	r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
		switch {
		case matrix != nil:
		case golang.ID(fn) == "divstep":
			return p.divstep.pass(p.ctx, r, fn, args, truth.Step), true
		case golang.ID(fn) == "divstepRound":
			results := r.Run(fn, args...)
			matrix = r.forgetMatrix(truth, results)
			return results, true
		}
		return nil, false
	}
	r.Run(p.method, s.whole.Pointer())
	return matrix
}

// A stepper proves the function divstep when that is first called, and keeps its encoding.
type stepper struct{ encoding *claims.Encoding }

// pass stands in for a call of divstep, whose results step gives.
func (s *stepper) pass(ctx context.Context, r *run, fn *types.Func, args []*golang.Value, step claims.Stepping) []*golang.Value {
	packed := func(r *run, values []*golang.Value) claims.Packed {
		n := r.read(values)
		r.Require(len(n) == 3 && n[0].Bits == r.W && n[1].Bits == r.W && n[2].Bits == r.W, "divstep does not take and give three words")
		return claims.Packed{Zeta: n[0], F: n[1], G: n[2]}
	}
	values := func(p claims.Packed) []*golang.Value { return golang.Array([]*words.Word{p.Zeta, p.F, p.G}).Items }
	in := packed(r, args)
	if s.encoding == nil {
		encoding, err := claims.ProveStep(ctx, r.W, func(u words.Unit, in claims.Packed) claims.Packed {
			inner := &run{Machine: golang.New(u, r.Prover.Program), Prover: r.Prover}
			return packed(inner, inner.Run(fn, values(in)...))
		})
		r.Pass(err)
		s.encoding = &encoding
	}
	return values(step(in, *s.encoding))
}

// forgetMatrix checks the matrix among the results of divstepRound. It then puts in its
// place any matrix that entries_in_range allows, with a case for each sign of each entry.
func (r *run) forgetMatrix(truth *claims.Divsteps, results []*golang.Value) *claims.Matrix {
	const claim = "divstepRound is not shown to return the matrix of its steps"
	matrix := &claims.Matrix{Shift: truth.Matrix.Shift}
	r.Require(len(results) == 2 && len(results[1].Items) == len(matrix.Entries) && truth.Between() && matrix.Shift > 0, claim)
	for i, entry := range results[1].Items {
		r.Require(entry.Word != nil && entry.Word.Bits == r.W && r.Is(entry.Word, truth.Matrix.Entries[i]), claim)
		matrix.Entries[i] = r.anyEntry(matrix.Shift)
		entry.Word, entry.Secret = words.Of(matrix.Entries[i], r.W), true
	}
	return matrix
}

// anyEntry returns any number within ±2^shift, in a case for each sign.
func (r *run) anyEntry(shift int) kernel.Form {
	values := kernel.Range{Lo: new(big.Int), Hi: kernel.Pow2(shift)}
	if r.Choose(2) == 1 {
		values = kernel.Range{Lo: new(big.Int).Neg(values.Hi), Hi: big.NewInt(-1)}
	}
	return r.Unknown(values)
}
