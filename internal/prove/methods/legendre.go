package methods

import (
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/words"
)

// legendre runs the method beside the true divsteps. For 0 there are none to follow, so each
// call with a contract may give anything, and the result must be 0 all the same.
func legendre(r *run) {
	r.Require(r.isPrime(), "the modulus is not a prime")
	r.Prime = true
	const claim = "the result is not shown to be the Legendre symbol"
	result := func(x claims.Number) *words.Word {
		return r.Run(r.Function, golang.Array(x).Freeze().Pointer())[0].Word
	}
	if r.Choose(2) == 0 {
		r.Require(r.Is(result(r.Const(new(big.Int))), nil), claim+" of 0")
		return
	}
	x := r.Field.Any(r.Unit, r.M)
	truth := r.StartSymbol(r.Unit, x)
	r.Intercept = func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
		switch {
		case r.Contracts[fn].Kind == Application:
			return r.applyMatrix(truth, fn, args), true
		case golang.ID(fn) == "divstepMatrix.advance" && len(args) == 4 && fn.Signature().Results().Len() == 2:
			return r.advance(truth, fn, args), true
		}
		return r.stepsByContract(truth, fn, args)
	}
	got := result(x)
	r.Require(r.Is(got, truth.Value()), claim)
}

// applyMatrix stands in for a call with the contract [Application].
func (r *run) applyMatrix(truth *claims.Symbol, fn *types.Func, args []*golang.Value) []*golang.Value {
	f, g := args[1].Slice, args[2].Slice
	numbers := [2]claims.Number{r.read(f), r.read(g)}
	r.byContract(fn, args)
	results := truth.Apply(r.words(args[0].Items, 4), r.Contracts[fn].steps(), numbers)
	setWords(f, results[0])
	setWords(g, results[1])
	return nil
}

// advance runs the method that applies a matrix to one word each of f and g. It checks the
// results, and puts the true f and g in their place.
func (r *run) advance(truth *claims.Symbol, fn *types.Func, args []*golang.Value) []*golang.Value {
	pair := func(values []*golang.Value) [2]claims.Number {
		w := r.words(values, 2)
		return [2]claims.Number{w[:1], w[1:]}
	}
	matrix, numbers, results := truth.Matrix, pair(args[1:3]), r.Run(fn, args...)
	claims.RequireApplied(r.Unit, matrix, numbers, pair(results))
	exact := truth.Apply(r.words(args[0].Items, 4), matrix.Shift, numbers)
	return golang.Array([]*words.Word{exact[0][0], exact[1][0]}).Items
}
