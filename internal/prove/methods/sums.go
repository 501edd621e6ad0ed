package methods

import (
	"context"
	"fmt"
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// Each of these has a case or two, which would multiply if a caller's proof ran them.
const (
	Sum   Kind = "sum"   // z = x + y mod m, for x < m and y < m; z may be either
	Chunk Kind = "chunk" // z = z mod m, for z < 256^Size
	Above Kind = "above" // z = (top·R + z) mod m, if that sum is below m·2^W
)

func (p *Prover) proveSum(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, linear(1, 1, 1))
}

func (r *run) sum(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	x, y := r.limbs(args[1]), r.limbs(args[2])
	r.reduced(x, operandOf(fn))
	r.reduced(y, operandOf(fn))
	r.store(args[0], r.remainder(x.Value(r.Unit).Plus(y.Value(r.Unit))))
	return nil
}

func (p *Prover) proveChunk(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		x := r.Field.Any(r.Unit, kernel.Pow2(8*r.size()))
		r.watchRemainder(x.Value(r.Unit))
		r.RequireResidue(r.Unit, r.apply(golang.Array(x).Pointer()), r.M, one, x.Value(r.Unit), "the chunk")
	})
}

func (r *run) chunk(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	value := r.limbs(args[0]).Value(r.Unit)
	r.RequireWithin(r.Unit, value, kernel.Unsigned(8*r.size()), operandOf(fn)+" is not shown to fit in Size bytes")
	r.store(args[0], r.remainder(value))
	return nil
}

func (p *Prover) proveAbove(ctx context.Context, _ Contract) (*big.Int, error) {
	return nil, p.explore(ctx, func(r *run) {
		r.Require(r.Zero(golang.Parameters(r.Function)[1].Type()).Word.Bits == r.W, "top is not a limb")
		z, top := r.Field.Any(r.Unit, r.R()), r.Unknown(kernel.Unsigned(min(r.M.BitLen()+r.W-r.W*r.Limbs(), r.W)))
		t := r.Assume(z.Value(r.Unit).Plus(top.Times(r.R())), r.aboveValues())
		r.watchRemainder(t)
		r.RequireResidue(r.Unit, r.apply(golang.Array(z).Pointer(), secret(top, r.W)), r.M, one, t, "the number")
	})
}

func (r *run) aboveValues() kernel.Range { return kernel.Below(new(big.Int).Lsh(r.M, uint(r.W))) }

func (r *run) above(fn *types.Func, _ Contract, args []*golang.Value) []*golang.Value {
	value := append(r.limbs(args[0]), args[1].Word).Value(r.Unit)
	r.RequireWithin(r.Unit, value, r.aboveValues(), operandOf(fn)+" is not shown to be less than a word longer than m")
	r.store(args[0], r.remainder(value))
	return nil
}

// watchRemainder cuts the proof of a short reduction before its last subtraction. What is
// left of t must then be below 2m, and nothing more is remembered of it.
func (r *run) watchRemainder(t kernel.Form) {
	r.Declaring = func(name string) {
		var rest []*golang.Value
		switch z, top := r.Local("z"), r.Local("top"); {
		case r.startsLastSubtraction(name):
			rest = r.remainderLimbs()
		case name == "under" && z != nil && z.Target != nil && top != nil:
			rest = append(z.Target.Leaves(), top)
		}
		if len(rest) < r.Limbs() {
			return
		}
		limit := new(big.Int).Lsh(r.M, 1)
		r.RequireResidue(r.Unit, r.readLimbs(rest), limit, one, t, "the remainder")
		r.forgetRemainder(rest, limit, t)
	}
}

// startsLastSubtraction reports whether a name is that of the first limb of a remainder less m.
// Low limbs of 0 in m take no part in that.
func (r *run) startsLastSubtraction(name string) bool { return name == fmt.Sprint("d", r.Twos()/r.W) }

// readLimbs reads variables that must each be as wide as a limb.
func (r *run) readLimbs(variables []*golang.Value) claims.Number {
	limbs := r.read(variables)
	for _, limb := range limbs {
		r.Require(limb.Bits == r.W, "the prover expects a limb here")
	}
	return limbs
}

// remainderLimbs returns r0 and the variables after it. Where a multiple of m has low limbs
// of 0, those of t may stand in their place.
func (r *run) remainderLimbs() (rest []*golang.Value) {
	for _, limb := range r.locals("t", 0) {
		if r.Local(fmt.Sprint("r", len(rest))) == nil && len(rest) < r.Twos()/r.W {
			rest = append(rest, limb)
		}
	}
	return append(rest, r.locals("r", len(rest))...)
}

// forgetRemainder gives some variables any number below a limit that is t modulo m.
func (r *run) forgetRemainder(rest []*golang.Value, limit *big.Int, t kernel.Form) {
	remainder := claims.Field{M: kernel.Pow2(r.W*len(rest) - 1), W: r.W}.Any(r.Unit, limit)
	r.AssumeMultiple(remainder.Value(r.Unit).Minus(t), r.M)
	for i, v := range rest {
		v.Word, v.Secret = remainder[i], true
	}
}

// remainder returns limbs that hold a number modulo m.
func (r *run) remainder(value kernel.Form) claims.Number {
	if v := value.Constant(); v != nil {
		return r.Const(r.Mod(v))
	}
	return r.result(r.addBase(base{value: value}), kernel.Below(r.M))
}
