package methods

import (
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A state is the variables in a divstepState.
type state struct {
	whole, zeta *golang.Value
	numbers     [2][]*golang.Value // the words of df and of eg
}

// stateIn finds the fields of a variable that is the receiver of the method round.
func (r *run) stateIn(round *types.Func, v *golang.Value) state {
	layout, _ := round.Signature().Recv().Type().(*types.Pointer).Elem().Underlying().(*types.Struct)
	field := func(name string) *golang.Value {
		for i := 0; v != nil && layout != nil && i < layout.NumFields(); i++ {
			otherWidth := func(leaf *golang.Value) bool { return leaf.Word.Bits != r.W }
			if layout.Field(i).Name() == name && !slices.ContainsFunc(v.Items[i].Leaves(), otherWidth) {
				return v.Items[i]
			}
		}
		r.Fail("the state has no field %s that the prover understands", name)
		return nil
	}
	s := state{v, field("zeta"), [2][]*golang.Value{field("df").Leaves(), field("eg").Leaves()}}
	r.Require(s.zeta.Items == nil && len(s.numbers[0]) == len(s.numbers[1]), "the prover does not understand the state")
	return s
}

// An invariant is all that is known of a divstepState after n steps:
//
//   - zeta is ζ;
//   - the low words of df and eg hold d + 2^(n+2)·f and e + 2^(n+2)·g, where d and e are
//     the entries v and r of the matrix of all n steps;
//   - each other word that is the same for every input, such as a count, has that value.
type invariant struct {
	steps int // n
	words int // how many words of df and eg are "low"

	// known is a state in which those other words have their values. The rest are marked
	// as secrets, and give only their widths.
	known *golang.Value
}

// forgetful returns the invariant of a state whose zeta and low words were shown to be right.
func forgetful(s state, steps, low int) *invariant {
	at := &invariant{steps, low, s.whole.Copy()}
	described := slices.Concat(s.numbers[0][:low], s.numbers[1][:low], []*golang.Value{s.zeta})
	copies := at.known.Leaves()
	for i, leaf := range s.whole.Leaves() {
		if leaf.Secret || leaf.Word.Constant() == nil || slices.Contains(described, leaf) {
			*copies[i] = golang.Value{Word: words.Int(0, leaf.Word.Bits), Secret: true}
		}
	}
	return at
}

func (at *invariant) equal(other *invariant) bool {
	return at.steps == other.steps && at.words == other.words && slices.EqualFunc(at.known.Leaves(), other.known.Leaves(), func(a, b *golang.Value) bool {
		return a.Secret == b.Secret && a.Word.Constant().Cmp(b.Word.Constant()) == 0
	})
}

// anyState returns a state that has the known words, and a new unknown for each other one.
// So code that moves or exchanges forgotten words is seen to have changed the state.
func (at *invariant) anyState(r *run) *golang.Value {
	v := at.known.Copy()
	for _, leaf := range v.Leaves() {
		if leaf.Secret {
			r.Forget(leaf)
		}
	}
	return v
}

// fill sets the low words of df or eg to cofactor + 2^(n+2)·number, where number is the
// true f or g. It returns the cofactor, which is any in a range. The range is {0}, has
// only negative numbers or has none; nil stands for −2^(n+1) to 2^(n+1) − 1.
//
// In two's complement the cofactor is low − 2^(n+1)·borrow, where low has n + 1 bits and
// borrow is 0 or 1. So the words hold low, and above it 2·number − borrow. With words of 8
// bits and n = 10, say, low fills the first word and 3 bits of the second.
func (at *invariant) fill(r *run, variables []*golang.Value, number kernel.Form, cofactors *kernel.Range) kernel.Form {
	bits := at.steps + 1
	low := make([]kernel.Form, bits/r.W+1) // its last word is shared with what is above
	for i := range low {
		if cofactors == nil || !cofactors.AtMost(1) {
			low[i] = r.Unknown(kernel.Unsigned(min(bits-i*r.W, r.W)))
		}
	}
	var borrow kernel.Form
	if cofactors == nil {
		borrow = kernel.Int(1).Minus(r.Unknown(kernel.Between(0, 1)))
	} else if cofactors.Hi.Sign() < 0 {
		borrow = kernel.Int(1)
	}
	cofactor := kernel.Join(low, r.W).Minus(borrow.Shl(bits))
	if cofactors != nil {
		r.Assume(cofactor, *cofactors)
	}

	shared := len(low) - 1
	rest := number.Shl(1).Minus(borrow).Shl(bits % r.W).Plus(low[shared])
	for i, v := range variables[:at.words] {
		var limb kernel.Form
		if i < shared {
			limb = low[i]
		} else {
			rest, limb = r.Divide(rest, r.W, kernel.ByRanges)
		}
		v.Word = words.Of(limb, r.W)
	}
	return cofactor
}

// fits reports whether all of df and eg fit in so many words after n steps, with their
// signs. Their bound is that of df_eg_in_range.
func (p *Prover) fits(n, words int) bool {
	most := new(big.Int).Lsh(p.M, uint(n+2))
	return most.Add(most, kernel.Pow2(n)).BitLen() < words*p.W
}
