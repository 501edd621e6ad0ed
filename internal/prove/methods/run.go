package methods

import (
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A run is one case of a function's proof.
type run struct {
	*golang.Machine
	*Prover
	powers

	powersOfTwo []kernel.Form // lengths that are known to be such
	passes      *passes       // the last forward pass, if any
	members     []record      // of an extension
	different   *[2]power     // two elements that the proof takes to differ, if any
}

// sharing picks which of so many inputs are one element, and which is z too. It returns
// the number of the element that z and each input is. z has the number 0.
func (r *run) sharing(inputs int) []int {
	ways := [][][]int{1: {{0, 1}, {0, 0}}, 2: {{0, 1, 2}, {0, 0, 2}, {0, 1, 0}, {0, 0, 0}}}[inputs]
	return ways[r.Choose(len(ways))]
}

// share returns pointers to z and to the inputs, shared in that way. Inputs that are
// apart from z cannot be written, so they behave the same if they are one element.
func (r *run) share(sharing []int, z *golang.Value, inputs ...*golang.Value) []*golang.Value {
	args := []*golang.Value{z.Pointer()}
	for i, input := range inputs {
		if sharing[i+1] == 0 {
			r.Assign(z, input)
			args = append(args, args[0])
		} else {
			args = append(args, input.Freeze().Pointer())
		}
	}
	return args
}

// arguments is share for elements.
func (r *run) arguments(sharing []int, inputs ...claims.Number) []*golang.Value {
	var values []*golang.Value
	for _, input := range inputs {
		values = append(values, golang.Array(input))
	}
	var old claims.Number
	for range r.Limbs() {
		old = append(old, r.Unit.Any(r.W))
	}
	return r.share(sharing, golang.Array(old), values...)
}

// inputs returns arguments that hold any elements, and those elements.
func (r *run) inputs(count int) (args []*golang.Value, inputs []claims.Number) {
	sharing := r.sharing(count)
	for i := range count {
		if i > 0 && sharing[i] == sharing[i+1] {
			inputs = append(inputs, inputs[i-1])
		} else {
			inputs = append(inputs, r.Field.Any(r.Unit, r.M))
			r.newBase(inputs[i], r.M)
		}
	}
	return r.arguments(sharing, inputs...), inputs
}

// call runs the function, and requires it to return z if it returns a pointer.
func (r *run) call(args ...*golang.Value) {
	results := r.Run(r.Function, args...)
	if returns := r.Function.Signature().Results(); returns.Len() > 0 && strings.HasPrefix(returns.At(0).Type().String(), "*") {
		r.Require(results[0].Target == args[0].Target, "the method does not return its receiver")
	}
}

// apply is call for an element z, and returns what that then holds.
func (r *run) apply(args ...*golang.Value) claims.Number {
	r.call(args...)
	return r.limbs(args[0])
}

// limbs reads the element that a pointer points at.
func (r *run) limbs(pointer *golang.Value) claims.Number {
	if pointer.Target == nil {
		r.Fail("a nil pointer is followed")
	}
	return r.read(pointer.Target.Items)
}

func (r *run) read(variables []*golang.Value) (n []*words.Word) {
	for _, v := range variables {
		if v.Word == nil {
			r.Fail("the prover expects a word here")
		}
		n = append(n, v.Word)
	}
	return n
}

func (r *run) store(pointer *golang.Value, n claims.Number) {
	if pointer.Target == nil {
		r.Fail("a nil pointer is followed")
	}
	r.Assign(pointer.Target, golang.Array(n))
}

// value returns the number in some words, low word first.
func (r *run) value(variables []*golang.Value) kernel.Form {
	return claims.Number(r.read(variables)).Value(r.Unit)
}
