//go:build generated

package main

import (
	"math/big"
	"slices"
	"unsafe"

	bls12381 "github.com/consensys/gnark-crypto/ecc/bls12-381"
	"github.com/consensys/gnark-crypto/ecc/bn254"
	gnarkgold "github.com/consensys/gnark-crypto/field/goldilocks/extensions"
	gnarkkoala "github.com/consensys/gnark-crypto/field/koalabear/extensions"

	"github.com/invgen/invgen/bench/generated/blstower"
	"github.com/invgen/invgen/bench/generated/bntower"
	"github.com/invgen/invgen/bench/generated/goldtower"
	"github.com/invgen/invgen/bench/generated/koalatower"
)

var koala = koalatower.Modulus()

var extensionRows = []row{
	{everyBuild, "batch of 4096, KoalaBear degree 4", gnark, func() (task, task) {
		return towerBatches[koalatower.Element](koala, koalatower.BatchInverseE4, gnarkkoala.BatchInvertE4)
	}},
	{usual | noAVX512, "batch of 4096, KoalaBear degree 6", gnark, func() (task, task) {
		return towerBatches[koalatower.Element](koala, koalatower.BatchInverseE6, gnarkkoala.BatchInvertE6)
	}},
	{usual | noAVX512, "batch of 4096, Goldilocks degree 2", gnark, func() (task, task) {
		return towerBatches[goldtower.Element](gold, goldtower.BatchInverseE2, gnarkgold.BatchInvertE2)
	}},
	{usual, "`Inverse`, KoalaBear degree 4", gnark, func() (task, task) {
		return towerInverses[koalatower.Element](koala, (*koalatower.E4).Inverse, (*gnarkkoala.E4).Inverse)
	}},
	{usual | noAVX512, "`Inverse`, BLS12-381 degree 2", gnark, func() (task, task) {
		return towerInverses[blstower.Element](base, (*blstower.E2).Inverse, (*bls12381.E2).Inverse)
	}},
	{usual, "`Inverse`, BN254 degree 12", gnark, func() (task, task) {
		return towerInverses[bntower.Element](bntower.Modulus(), (*bntower.E12).Inverse, (*bn254.E12).Inverse)
	}},
}

// viewAs returns the memory of a slice as values of another type.
func viewAs[To, From any](values []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(&values[0])), uintptr(len(values))*unsafe.Sizeof(values[0])/unsafe.Sizeof(*new(To)))
}

// towerInputs returns n values of an extension E, whose coefficients are of type C.
func towerInputs[E, C any, P element[C]](m *big.Int, n int) []E {
	return viewAs[E](elements[C, P](inputs(m, n*len(viewAs[C](make([]E, 1))))))
}

// towerInverses gives both contenders the same inputs, and requires the same answer.
func towerInverses[C any, P element[C], E comparable, G any](m *big.Int, ours func(z, x *E) *E, theirs func(z, x *G) *G) (task, task) {
	values, want := towerInputs[E, C, P](m, distinct), make([]G, 1)
	theirs(&want[0], &viewAs[G](values)[0])
	require(*ours(new(E), &values[0]) == viewAs[E](want)[0], m)
	return cycle(values, ours), cycle(viewAs[G](values), theirs)
}

func towerBatches[C any, P element[C], E comparable, G any](m *big.Int, our func(dst, src []E), their func([]G) []G) (task, task) {
	src := towerInputs[E, C, P](m, 4096)
	require(slices.Equal(ours(our)(make([]E, len(src)), src), viewAs[E](their(viewAs[G](src)))), m)
	return batches(src, ours(our)), batches(viewAs[G](src), theirs(their))
}
