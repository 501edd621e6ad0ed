//go:build generated

package main

import (
	"log"
	"math/big"
	"math/rand"
	"slices"

	"filippo.io/edwards25519/field"
	"github.com/cronokirby/saferith"

	"github.com/invgen/invgen/bench/peers"
)

// distinct is enough inputs that no branch predictor learns them.
const distinct = 1 << 14

// inputs returns n seeded numbers from 1 to m−1. Every contender gets the same.
func inputs(m *big.Int, n int) []*big.Int {
	random, top := rand.New(rand.NewSource(2)), new(big.Int).Sub(m, big.NewInt(1))
	values := make([]*big.Int, n)
	for i := range values {
		values[i] = new(big.Int).Rand(random, top)
		values[i].Add(values[i], big.NewInt(1))
	}
	return values
}

// element is what invgen's and gnark-crypto's elements share.
type element[E any] interface {
	*E
	SetBigInt(*big.Int) *E
}

func elements[E any, P element[E]](numbers []*big.Int) []E {
	values := make([]E, len(numbers))
	for i, v := range numbers {
		P(&values[i]).SetBigInt(v)
	}
	return values
}

// require stops the run unless a contender is right: a wrong answer has no speed.
func require(right bool, m *big.Int) {
	if !right {
		log.Fatalf("a contender gives a wrong result modulo %#x", m)
	}
}

func firstInverse(m *big.Int) *big.Int { return new(big.Int).ModInverse(inputs(m, 1)[0], m) }

// cycle calls invert on the values in turn, going on where it last stopped.
func cycle[E any](values []E, invert func(z, x *E) *E) task {
	next, z := 0, new(E)
	return func(n int) int {
		for range n {
			invert(z, &values[next])
			next = (next + 1) % distinct
		}
		return n
	}
}

func single[E comparable, P element[E]](m *big.Int, invert func(z, x *E) *E) task {
	values := elements[E, P](inputs(m, distinct))
	require(*invert(new(E), &values[0]) == *P(new(E)).SetBigInt(firstInverse(m)), m)
	return cycle(values, invert)
}

func mathBig(m *big.Int) task {
	values := make([]big.Int, distinct)
	for i, v := range inputs(m, distinct) {
		values[i].Set(v)
	}
	return cycle(values, func(z, x *big.Int) *big.Int { return z.ModInverse(x, m) })
}

func edwards25519(m *big.Int) task {
	set := func(z *field.Element, v *big.Int) *field.Element {
		b := v.FillBytes(make([]byte, 32))
		slices.Reverse(b)
		_, err := z.SetBytes(b)
		require(err == nil, m)
		return z
	}
	values := make([]field.Element, distinct)
	for i, v := range inputs(m, distinct) {
		set(&values[i], v)
	}
	require(new(field.Element).Invert(&values[0]).Equal(set(new(field.Element), firstInverse(m))) == 1, m)
	return cycle(values, (*field.Element).Invert)
}

func saferithInverse(m *big.Int) task { return saferithOn(m, inputs(m, distinct)) }

// saferithOn does not count the making of the modulus.
func saferithOn(m *big.Int, numbers []*big.Int) task {
	modulus, values := saferith.ModulusFromBytes(m.Bytes()), make([]saferith.Nat, distinct)
	for i, v := range numbers {
		values[i].Mod(new(saferith.Nat).SetBig(v, m.BitLen()), modulus)
	}
	require(new(saferith.Nat).ModInverse(&values[0], modulus).Big().Cmp(new(big.Int).ModInverse(numbers[0], m)) == 0, m)
	return cycle(values, func(z, x *saferith.Nat) *saferith.Nat { return z.ModInverse(x, modulus) })
}

// batch inverts n elements at a time. Its unit is one element.
func batch[E comparable, P element[E]](m *big.Int, n int, invert func(dst, src []E) []E) task {
	src := elements[E, P](inputs(m, n))
	require(invert(make([]E, n), src)[0] == *P(new(E)).SetBigInt(firstInverse(m)), m)
	return batches(src, invert)
}

// batches inverts src again and again.
func batches[E any](src []E, invert func(dst, src []E) []E) task {
	dst := make([]E, len(src))
	return func(units int) (done int) {
		for ; done < units; done += len(src) {
			invert(dst, src)
		}
		return done
	}
}

// ours and theirs adapt invgen's batch function, and gnark-crypto's, which
// allocates its result.
func ours[E any](invert func(dst, src []E)) func(dst, src []E) []E {
	return func(dst, src []E) []E {
		invert(dst, src)
		return dst
	}
}

func theirs[E any](invert func([]E) []E) func(dst, src []E) []E {
	return func(_, src []E) []E { return invert(src) }
}

// words returns v in as many 64-bit limbs as m has.
func words(v, m *big.Int) []uint64 {
	limbs := make([]uint64, len(m.Bits()))
	for i, w := range v.Bits() {
		limbs[i] = uint64(w)
	}
	return limbs
}

// heldAs returns the limbs of v as a C library holds them.
func heldAs(v, m *big.Int, montgomery bool) []uint64 {
	if montgomery {
		v = new(big.Int).Lsh(v, uint(64*len(m.Bits())))
		v.Mod(v, m)
	}
	return words(v, m)
}

// foreign times a C library on the values. right judges its result for the first.
func foreign(m *big.Int, values []*big.Int, montgomery bool, loop peers.Loop, right func(out []uint64) bool) task {
	size := len(m.Bits())
	var in []uint64
	for _, v := range values {
		in = append(in, heldAs(v, m, montgomery)...)
	}
	out, next := slices.Clone(in[:size]), 0 // a product starts from that
	loop(out, in[:size])
	require(right(out), m)
	return func(n int) int {
		for left := n; left > 0; {
			count := min(left, distinct-next)
			loop(out, in[next*size:(next+count)*size])
			left, next = left-count, (next+count)%distinct
		}
		return n
	}
}

func foreignInverse(m *big.Int, montgomery bool, invert peers.Loop) task {
	want := heldAs(firstInverse(m), m, montgomery)
	return foreign(m, inputs(m, distinct), montgomery, invert, func(out []uint64) bool { return slices.Equal(out, want) })
}

func blst(m *big.Int) task       { return foreignInverse(m, true, peers.BlstInverse) }
func gmp(m *big.Int) task        { return foreignInverse(m, false, peers.GMP(words(m, m), m.BitLen())) }
func gmpVarTime(m *big.Int) task { return foreignInverse(m, false, peers.GMPVarTime(words(m, m))) }
