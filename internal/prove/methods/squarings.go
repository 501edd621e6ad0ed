package methods

import (
	"context"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
	"github.com/invgen/invgen/internal/prove/words"
)

func (p *Prover) proveSquarings(ctx context.Context, _ Contract) (*big.Int, error) {
	scale, err := p.guessScale(ctx, func(r *run, x claims.Number) power {
		return r.reduced(r.apply(append(r.arguments([]int{0, 1}, x), &golang.Value{Word: words.Int(1, r.IntBits)})...), "the result")
	})
	if err != nil {
		return nil, err
	}
	for _, limit := range p.LoopLimits() {
		if err = p.explore(ctx, func(r *run) { (&squarings{run: r, scale: scale, limit: limit}).prove() }); err == nil {
			break
		}
	}
	return scale, err
}

func squaringsInAssembly(r routines.Routine, ctx context.Context, _ Contract) (*big.Int, error) {
	return r.ProveSquarings(ctx)
}

// maxSquarings is more than any chain has in a row.
const maxSquarings = 1 << 16

func (r *run) squarings(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	z, count := r.reduced(r.limbs(args[1]), operandOf(fn)), r.Signed(args[2].Word)
	r.Require(!args[2].Secret && r.Within(count, claims.Counts), "the count of squarings is not shown to be public and positive")
	if n := count.Constant(); n != nil && n.Int64() <= maxSquarings {
		for range n.Int64() {
			z = r.times(z, z, c.Scale)
		}
	} else {
		z = r.addBase(base{operation: Squarings, of: z, count: args[2].Word, scale: c.Scale})
	}
	r.store(args[0], r.result(z, kernel.Below(r.M)))
	return nil
}

// squarings is the [golang.Invariant] of a loop that makes n turns. The variables that held
// x when it began hold x after p squarings, below a limit.
type squarings struct {
	*run
	scale, limit *big.Int
	x            claims.Number

	holders []*golang.Value

	// These are as the invariant was last assumed.
	position kernel.Form
	root     claims.Number
	square   kernel.Form
}

func (s *squarings) prove() {
	args, inputs := s.inputs(1)
	n := words.Of(s.Unknown(claims.Counts), s.IntBits)
	s.x, s.Invariant = inputs[0], s.findHolders
	x := s.reduced(s.x, "x")
	s.Run(s.Function, append(args, &golang.Value{Word: n})...)
	const claim = "the result is not shown to be x after n squarings"
	if s.holders == nil { // the work was handed on
		b, ok := s.madeBy(Squarings, s.reduced(s.limbs(args[0]), "the result"), x)
		s.Require(ok && s.Is(b.count, s.Form(n)) && b.scale.Cmp(s.scale) == 0, claim)
		return
	}
	s.Require(s.Equal(s.position, s.Form(n)), claim)
	s.RequireResidue(s.Unit, s.limbs(args[0]), s.M, one, s.root.Value(s.Unit), "the last square")
}

func (s *squarings) findHolders(carried []*golang.Value) golang.Invariant {
	s.Require(s.holders == nil, "the prover does not understand a second loop")
	for _, limb := range s.x {
		i := slices.IndexFunc(carried, func(v *golang.Value) bool { return v.Word == limb })
		s.Require(i >= 0, "the loop is not shown to start from x")
		s.holders = append(s.holders, carried[i])
	}
	return s
}

// Start takes any root for x after p squarings.
func (s *squarings) Start(p kernel.Form, last bool) {
	if s.position = p; last {
		s.root = s.Field.Any(s.Unit, s.limit)
	} else {
		s.root, s.square = s.Root(s.Unit, s.limit)
		s.watchBarrett(s.square)
	}
	s.newBase(s.root, s.limit)
	for i, v := range s.holders {
		v.Word = s.root[i]
	}
}

// End requires its square.
func (s *squarings) End() {
	root := s.powerOf(s.root, kernel.Below(s.limit), "the root")
	s.requireProduct(s.read(s.holders), s.limit, root, root, s.square, s.scale)
}
