package methods

import (
	"context"
	"go/constant"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
	"github.com/invgen/invgen/internal/prove/words"
)

// These are the contracts of the parts of Legendre. Those about n steps have the Scale 2^n.
//
// The first three are proved with secrets for all their words, and no branch, index, shift or
// division depends on a secret. So on other words too they return, and write only through their
// arguments. That is all that their rules say. A caller that follows the true steps knows more.
const (
	// TrackedSteps makes n steps on a state's first five words, as a [claims.Tracked] does,
	// and leaves flips alone.
	TrackedSteps Kind = "tracked steps"

	// CountedSteps makes n true steps from a state's ζ and the low n + 1 bits of f and g. It adds
	// their flips to the state's, modulo 2. It returns their matrix, and their turns modulo 4.
	CountedSteps Kind = "counted steps"

	// Application meets [claims.RequireApplied] in place, for entries within ±2^n. Its two
	// slices lie apart, and have one length, from 1 to one more than an element's.
	Application Kind = "application"

	// Recount gives [claims.Recount] of two words and the sign of a third.
	Recount Kind = "recount"
)

// steps returns the n of a contract whose scale is 2^n.
func (c Contract) steps() int { return c.Scale.BitLen() - 1 }

// The words of a legendreState. The three of a step come first, and then the two XORs.
const (
	zetaWord   = 0
	flipsWord  = 5
	stateWords = 6
)

// words reads so many variables, each of which must be a word of a limb's width.
func (r *run) words(variables []*golang.Value, count int) []*words.Word {
	list := r.read(variables)
	if len(list) != count || slices.ContainsFunc(list, func(w *words.Word) bool { return w.Bits != r.W }) {
		r.Fail("the prover expects %d words of %d bits here", count, r.W)
	}
	return list
}

func (r *run) anyWords(count int) (list []*words.Word) {
	for range count {
		list = append(list, r.Unit.Any(r.W))
	}
	return list
}

// anyLike returns any word that agrees with f in its low bits.
func (r *run) anyLike(f kernel.Form, bits int) *words.Word {
	return words.Of(f.Plus(r.Form(r.Unit.Any(r.W)).Shl(bits)), r.W)
}

// setWords says what some forgotten variables hold.
func setWords(variables []*golang.Value, list []*words.Word) {
	for i, w := range list {
		variables[i].Word = w
	}
}

// symbolState reads the legendreState that a pointer points at.
func (r *run) symbolState(pointer *golang.Value) []*words.Word {
	r.limbs(pointer)
	return r.words(pointer.Target.Items, stateWords)
}

// hintedSteps returns the value of a constant, which only says what to prove.
func (r *run) hintedSteps(name string) int {
	if c, ok := r.Types.Scope().Lookup(name).(*types.Const); ok {
		if n, _ := constant.Int64Val(constant.ToInt(c.Val())); n > 0 && n < int64(r.W) {
			return int(n)
		}
	}
	r.Fail("the package does not define %s as the prover expects", name)
	return 0
}

func (r *run) anySteps(fn *types.Func, _ Contract, args []*golang.Value) (results []*golang.Value) {
	r.store(args[0], r.anyWords(len(r.symbolState(args[0]))))
	for result := range fn.Signature().Results().Variables() {
		results = append(results, r.Zero(result.Type()))
		for _, leaf := range results[len(results)-1].Leaves() {
			r.Forget(leaf)
		}
	}
	return results
}

// trackedByContract stands in for a call with the contract [TrackedSteps], whose words run gives.
func (r *run) trackedByContract(fn *types.Func, args []*golang.Value, run func(claims.Packed, int) []*words.Word) {
	old := r.symbolState(args[0])
	r.byContract(fn, args)
	setWords(args[0].Target.Items, append(run(claims.Packed{Zeta: old[0], F: old[1], G: old[2]}, r.Contracts[fn].steps()), old[flipsWord]))
}

// stepsByContract is byContract beside the true steps.
func (r *run) stepsByContract(truth *claims.Symbol, fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
	switch c := r.Contracts[fn]; c.Kind {
	case TrackedSteps:
		r.trackedByContract(fn, args, truth.Run)
		return nil, true
	case CountedSteps:
		old, low := r.symbolState(args[0]), r.words(args[1:], 2)
		results, _ := r.byContract(fn, args)
		matrix, flips, turns := truth.Take(c.steps(), old[zetaWord], low[0], low[1])
		state := args[0].Target.Items
		state[zetaWord].Word, state[flipsWord].Word = words.Of(truth.Zeta, r.W), r.anyLike(r.Form(old[flipsWord]).Plus(flips), 1)
		for i, entry := range matrix {
			results[0].Items[i].Word = words.Of(entry, r.W)
		}
		results[1].Word = r.anyLike(turns, 2)
		return results, true
	}
	return r.byContract(fn, args)
}

// sameSteps returns a function that notes 2^n as a scale, and requires each case to give one n.
func sameSteps(scale *big.Int) func(words.Unit, int) {
	return func(u words.Unit, n int) {
		u.Require(scale.Sign() == 0 || scale.Cmp(kernel.Pow2(n)) == 0, "the back ends do not make the same number of steps")
		scale.Set(kernel.Pow2(n))
	}
}

func trackedInAssembly(r routines.Routine, ctx context.Context, _ Contract) (*big.Int, error) {
	scale := new(big.Int)
	return scale, r.ProveTracked(ctx, sameSteps(scale))
}

// proveTracked takes a function that hands the work on, or calls divstep itself.
func (p *Prover) proveTracked(ctx context.Context, _ Contract) (*big.Int, error) {
	scale, divstep := new(big.Int), &stepper{}
	return scale, p.explore(ctx, func(r *run) {
		want, old := r.AnyTracked(r.Unit), r.anyWords(stateWords)
		copy(old, want.Words()[:3])
		r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
			switch {
			case golang.ID(fn) == "divstep":
				return divstep.pass(ctx, r, fn, args, want.Step), true
			case r.Contracts[fn].Kind == TrackedSteps:
				r.trackedByContract(fn, args, want.Run)
				return nil, true
			}
			return r.byContract(fn, args)
		}
		state := golang.Array(old).Pointer()
		r.runOnWords(state)
		got := r.symbolState(state)
		want.RequireWords(got)
		r.Require(r.Is(got[flipsWord], r.Form(old[flipsWord])), "flips is not shown to be left alone")
		sameSteps(scale)(r.Unit, want.Steps)
	})
}

// runOnWords runs the function on arguments that hold or point at words of a limb's width. It
// requires the function's parameters to have the same shapes.
func (r *run) runOnWords(args ...*golang.Value) []*golang.Value {
	for i, param := range golang.Parameters(r.Function) {
		t, v := param.Type(), args[i]
		switch outer := t.(type) {
		case *types.Pointer:
			t, v = outer.Elem(), v.Target
		case *types.Slice:
			t, v = outer.Elem(), v.Slice[0]
		}
		if shape := r.Zero(t); v.Items == nil {
			r.words([]*golang.Value{shape}, 1)
		} else {
			r.words(shape.Items, len(v.Items))
		}
	}
	return r.Run(r.Function, args...)
}

func (p *Prover) proveCounted(ctx context.Context, _ Contract) (scale *big.Int, err error) {
	err = p.explore(ctx, func(r *run) {
		n := r.hintedSteps(map[string]string{"run": "legendreRun", "round": "legendreRadix"}[p.Function.Name()])
		truth, old := r.ResumeSymbol(r.Unit, n), r.anyWords(stateWords)
		old[zetaWord], scale = words.Of(truth.Zeta, r.W), kernel.Pow2(n)
		r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
			return r.stepsByContract(truth, fn, args)
		}
		state, low := golang.Array(old).Pointer(), golang.Array([]*words.Word{r.anyLike(truth.F(), n+1), r.anyLike(truth.G, n+1)}).Items
		results := r.runOnWords(state, low[0], low[1])

		got := r.symbolState(state)
		r.Require(truth.Matrix.Shift == n && r.Is(got[zetaWord], truth.Zeta), "the method is not shown to make its steps, and to keep ζ")
		for i, entry := range r.words(results[0].Items, 4) {
			r.Require(r.Is(entry, truth.Matrix.Entries[i]), "the method is not shown to return the matrix of its steps")
		}
		_, flips := r.Exact(r.Unit.Field(got[flipsWord], 0, 1).Minus(r.Form(old[flipsWord])).Minus(truth.Flips), 1)
		r.Require(flips, "flips is not shown to follow the sign rule")
		_, turns := r.Exact(r.Form(r.words(results[1:], 1)[0]).Minus(truth.Turns), 2)
		r.Require(turns, "the method is not shown to count the half turns of its steps")
	})
	return scale, err
}

func (p *Prover) proveApplication(ctx context.Context, _ Contract) (scale *big.Int, err error) {
	for length := 1; length <= p.Limbs()+1 && err == nil; length++ {
		err = p.explore(ctx, func(r *run) {
			matrix := claims.Matrix{Shift: r.hintedSteps("legendreRadix")}
			r.Reach, scale = claims.DivstepReach, kernel.Pow2(matrix.Shift)
			var entries []*words.Word
			for i := range matrix.Entries {
				matrix.Entries[i] = r.anyEntry(matrix.Shift)
				entries = append(entries, words.Of(matrix.Entries[i], r.W))
			}
			numbers := [2]claims.Number{r.anyWords(length), r.anyWords(length)}
			f, g := slices.Clip(golang.Array(numbers[0]).Items), slices.Clip(golang.Array(numbers[1]).Items)
			r.runOnWords(golang.Array(entries), &golang.Value{Slice: f}, &golang.Value{Slice: g})
			claims.RequireApplied(r.Unit, matrix, numbers, [2]claims.Number{r.words(f, length), r.words(g, length)})
		})
	}
	return scale, err
}

func (r *run) anyApplication(_ *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	f, g := args[1].Slice, args[2].Slice
	overlap := slices.ContainsFunc(f, func(v *golang.Value) bool { return slices.Contains(g, v) })
	r.Require(len(f) == len(g) && len(f) >= 1 && len(f) <= r.Limbs()+1 && !overlap, "f and g overlap, or their length is not one that is proved")
	both := slices.Concat(f, g)
	r.Assign(&golang.Value{Items: both}, golang.Array(r.anyWords(len(r.words(both, len(both))))))
	return nil
}

// proveRecount takes a case for the parity of each count, and for the sign.
func (p *Prover) proveRecount(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		before, turns, negative := r.anyLike(kernel.Int(r.Choose(2)), 1), r.anyLike(kernel.Int(r.Choose(2)), 1), kernel.Int(r.Choose(2))
		now := words.Of(r.Unknown(kernel.Unsigned(r.W-1)).Minus(negative.Shl(r.W-1)), r.W)
		got := r.runOnWords(golang.Array([]*words.Word{before, turns, now}).Items...)
		r.Require(r.Is(got[0].Word, claims.Recount(r.Unit, r.Form(before), r.Form(turns), negative)), "the result is not shown to be the count of changes")
	})
}

func (r *run) recount(_ *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	in := r.words(args, 3)
	count := claims.Recount(r.Unit, r.Form(in[0]), r.Form(in[1]), r.Negative(in[2]))
	return golang.Array([]*words.Word{words.Of(count, r.W)}).Items
}
