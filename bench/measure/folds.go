//go:build generated

package main

import (
	gnarkbn "github.com/consensys/gnark-crypto/ecc/bn254/fr"

	"github.com/invgen/invgen/bench/generated/bls12381fp"
	"github.com/invgen/invgen/bench/generated/bn254fr"
	"github.com/invgen/invgen/bench/generated/p256"
	"github.com/invgen/invgen/bench/generated/p384"
	"github.com/invgen/invgen/bench/generated/p521"
)

// These operations are short, so they are called directly, as users and the C
// libraries call them. Generic code would call them through a pointer.

func productBN(z *bn254fr.Element, xs []bn254fr.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func productGnark(z *gnarkbn.Element, xs []gnarkbn.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func productBLS(z *bls12381fp.Element, xs []bls12381fp.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func productP256(z *p256.Element, xs []p256.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func productP384(z *p384.Element, xs []p384.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func productP521(z *p521.Element, xs []p521.Element) {
	for i := range xs {
		z.Mul(z, &xs[i])
	}
}

func sumBN(z *bn254fr.Element, xs []bn254fr.Element) {
	for i := range xs {
		z.Add(z, &xs[i])
	}
}

func sumGnark(z *gnarkbn.Element, xs []gnarkbn.Element) {
	for i := range xs {
		z.Add(z, &xs[i])
	}
}
