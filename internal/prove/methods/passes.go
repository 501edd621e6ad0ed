package methods

import (
	"context"
	"errors"
	"go/types"
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/routines"
)

// The two passes of a batch in vectors are proved together. [routines.Passes] has their contract.
const (
	Forward  Kind = "forward pass"
	Backward Kind = "backward pass"
)

// Lanes is what the passes are proved for. It is a hint, which the callers are held to.
type Lanes struct{ Count, Step, Block, ScratchWords int }

func lanesOf(code *golang.Package, fn *types.Func) Lanes {
	const most = 1 << 20
	l := Lanes{Count: code.Hint("vectorLanes", 1, most), Step: code.Hint("vectorStep", 1, most), Block: code.Hint("vectorBlock", 1, most)}
	if scratch, ok := golang.Parameters(fn)[0].Type().(*types.Pointer).Elem().Underlying().(*types.Array); ok && scratch.Len() < most {
		l.ScratchWords = int(scratch.Len())
	}
	return l
}

// ProvedWith returns the forward pass, if fn is a backward one that has such a partner.
func ProvedWith(code *golang.Package, fn *types.Func) *types.Func {
	partner, _ := code.Types.Scope().Lookup(strings.Replace(fn.Name(), "backward", "forward", 1)).(*types.Func)
	if KindOf(fn) != Backward || partner == nil || KindOf(partner) != Forward || !code.InAssembly(fn) {
		return nil
	}
	return partner
}

func passesInAssembly(forward routines.Routine, ctx context.Context, c Contract) (*big.Int, error) {
	name, all := strings.Replace(forward.Function.Name, "forward", "backward", 1), forward.Function.File.Functions
	i := slices.IndexFunc(all, func(fn *assembly.Function) bool { return fn.Name == name })
	if i < 0 {
		return nil, errors.New("its file lacks " + name)
	}
	backward, err := routines.New(forward.Field, all[i])
	if err != nil {
		return nil, err
	}
	return nil, routines.Passes{
		Forward: forward, Backward: backward,
		Lanes: c.Lanes.Count, Step: c.Lanes.Step, Block: c.Lanes.Block, ScratchBytes: c.Lanes.ScratchWords * forward.W / 8,
	}.Prove(ctx)
}

// passes is what a forward pass has left for the backward one.
type passes struct {
	backward        string
	work, ends, src golang.Span
	products        golang.Content // the ends that it gave
	writes          map[*golang.Region]int
	cuts            int
}

// passArguments returns the parts of the first four arguments that a pass may touch.
func (r *run) passArguments(fn *types.Func, l Lanes, args []*golang.Value) (work, ends, src golang.Span) {
	scratch := golang.Parameters(fn)[0].Type().(*types.Pointer).Elem().Underlying().(*types.Array)
	word := r.Zero(scratch.Elem()).Word
	r.Require(word != nil && word.Bits == r.W, "the scratch is not an array of limbs")
	r.count(args[3], kernel.Between(1, l.Block))
	n := r.steps(args[3], claims.Counts, l.Step)
	spans := r.spans(args[:3]...)
	work, ends, src = r.first(spans[0], kernel.Int(l.ScratchWords)), r.first(spans[1], kernel.Int(l.Count)), r.first(spans[2], n)
	r.requireApart(ends, src) // work is of another type
	return work, ends, src
}

func (r *run) forward(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	work, ends, src := r.passArguments(fn, c.Lanes, args)
	r.requireReduced(src, operandOf(fn))
	r.Overwrite(work, nil)
	r.Overwrite(ends, r.anyUnit)
	r.passes = &passes{
		strings.Replace(fn.Name(), "forward", "backward", 1), work, ends, src, r.Contents(ends),
		map[*golang.Region]int{work.Region: len(r.Writes(work.Region)), src.Region: len(r.Writes(src.Region))}, r.Cuts,
	}
	return nil
}

func (r *run) backward(fn *types.Func, c Contract, args []*golang.Value) []*golang.Value {
	work, ends, src := r.passArguments(fn, c.Lanes, args)
	last := r.passes
	same := func(s, t golang.Span) bool {
		return s.Region == t.Region && r.Equal(s.From, t.From) && r.Equal(s.Len, t.Len)
	}
	r.Require(last != nil && last.cuts == r.Cuts && last.backward == fn.Name() && same(work, last.work) && same(ends, last.ends) && same(src, last.src),
		"the backward pass is not shown to get the arguments of its forward pass")
	r.passes = nil
	for _, s := range []golang.Span{work, src} {
		r.requireApart(s, r.Writes(s.Region)[last.writes[s.Region]:]...)
	}
	r.requireContent(ends, r.inverses(last.products), "the backward pass is not shown to get the inverses of the ends")

	dst := r.first(r.spans(args[4])[0], src.Len)
	r.requireSameOrApart(dst, src)
	r.requireApart(dst, ends)
	r.Overwrite(dst, r.inverses(r.Contents(src)))
	r.Overwrite(work, nil)
	r.Overwrite(ends, nil)
	return nil
}
