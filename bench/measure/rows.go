//go:build generated

package main

import (
	"math/big"

	gnarkbls "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	gnarkbn "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	gnarkbaby "github.com/consensys/gnark-crypto/field/babybear"
	gnarkgold "github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/invgen/invgen/bench/generated/babybear32"
	"github.com/invgen/invgen/bench/generated/babybear64"
	"github.com/invgen/invgen/bench/generated/binary256"
	"github.com/invgen/invgen/bench/generated/binary381"
	"github.com/invgen/invgen/bench/generated/bls12381fp"
	"github.com/invgen/invgen/bench/generated/bls12381fr"
	"github.com/invgen/invgen/bench/generated/bn254fr"
	"github.com/invgen/invgen/bench/generated/euclid256"
	"github.com/invgen/invgen/bench/generated/euclid64"
	"github.com/invgen/invgen/bench/generated/fermat25519"
	"github.com/invgen/invgen/bench/generated/goldilocks"
	"github.com/invgen/invgen/bench/generated/kaliski256"
	"github.com/invgen/invgen/bench/generated/kaliski381"
	"github.com/invgen/invgen/bench/generated/p256"
	"github.com/invgen/invgen/bench/generated/p384"
	"github.com/invgen/invgen/bench/generated/p521"
	"github.com/invgen/invgen/bench/generated/size2048"
	"github.com/invgen/invgen/bench/generated/size4096"
	"github.com/invgen/invgen/bench/generated/smallp256"
)

// A row is one comparison. Its tasks are made only if it runs.
type row struct {
	in         builds
	work, peer string
	tasks      func() (ours, theirs task)
}

var (
	nist, order, base = p256.Modulus(), bls12381fr.Modulus(), bls12381fp.Modulus()
	bn, curve25519    = bn254fr.Modulus(), fermat25519.Modulus()
	wide, widest      = size2048.Modulus(), size4096.Modulus()
	gold, baby        = goldilocks.Modulus(), babybear32.Modulus()
)

const (
	stdlib = "`math/big`"
	gnark  = "gnark-crypto"
)

// smallInverse lends the small package the conversions that it lacks.
func smallInverse(z, x *p256.Element) *p256.Element {
	return (*p256.Element)((*smallp256.Element)(z).Inverse((*smallp256.Element)(x)))
}

var rows = []row{
	{everyBuild, "`Inverse`, P-256", stdlib, func() (task, task) {
		return single(nist, (*p256.Element).Inverse), mathBig(nist)
	}},
	{usual | pureGo, "`Inverse`, BLS12-381 base field", stdlib, func() (task, task) {
		return single(base, (*bls12381fp.Element).Inverse), mathBig(base)
	}},
	{usual, "`Inverse`, P-256, `api: inverse` without assembly", stdlib, func() (task, task) {
		return single(nist, smallInverse), mathBig(nist)
	}},
	{usual, "`Inverse`, BLS12-381 order", "blst", func() (task, task) {
		return single(order, (*bls12381fr.Element).Inverse), blst(order)
	}},
	{usual | noAVX512, "`Inverse`, BLS12-381 base field", "blst", func() (task, task) {
		return single(base, (*bls12381fp.Element).Inverse), blst(base)
	}},
	{usual, "`Inverse`, 2048 bits", "GMP `mpn_sec_invert`", func() (task, task) {
		return single(wide, (*size2048.Element).Inverse), gmp(wide)
	}},
	{usual, "`Inverse`, 2048 bits", "saferith", func() (task, task) {
		return single(wide, (*size2048.Element).Inverse), saferithInverse(wide)
	}},
	{usual, "`Inverse`, 4096 bits", "GMP `mpn_sec_invert`", func() (task, task) {
		return single(widest, (*size4096.Element).Inverse), gmp(widest)
	}},
	{usual, "`Inverse`, 4096 bits", "saferith", func() (task, task) {
		return single(widest, (*size4096.Element).Inverse), saferithInverse(widest)
	}},
	{usual, "`Inverse`, BN254 order", gnark, func() (task, task) {
		return single(bn, (*bn254fr.Element).Inverse), single(bn, (*gnarkbn.Element).Inverse)
	}},
	{usual, "`Inverse`, BLS12-381 base field", gnark, func() (task, task) {
		return single(base, (*bls12381fp.Element).Inverse), single(base, (*gnarkbls.Element).Inverse)
	}},
	{usual | noAVX512, "`Inverse`, Goldilocks", gnark, func() (task, task) {
		return single(gold, (*goldilocks.Element).Inverse), single(gold, (*gnarkgold.Element).Inverse)
	}},
	{usual, "`Inverse`, BabyBear", gnark, func() (task, task) {
		return single(baby, (*babybear64.Element).Inverse), single(baby, (*gnarkbaby.Element).Inverse)
	}},
	{usual, "`Inverse`, BabyBear, 32-bit words", gnark, func() (task, task) {
		return single(baby, (*babybear32.Element).Inverse), single(baby, (*gnarkbaby.Element).Inverse)
	}},

	{everyBuild, "`InverseVarTime`, P-256", stdlib, func() (task, task) {
		return single(nist, (*p256.Element).InverseVarTime), mathBig(nist)
	}},
	{everyBuild, "`InverseVarTime`, BLS12-381 base field", stdlib, func() (task, task) {
		return single(base, (*bls12381fp.Element).InverseVarTime), mathBig(base)
	}},
	{usual | pureGo, "`InverseVarTime`, 2048 bits", stdlib, func() (task, task) {
		return single(wide, (*size2048.Element).InverseVarTime), mathBig(wide)
	}},
	{usual, "`InverseVarTime`, 4096 bits", stdlib, func() (task, task) {
		return single(widest, (*size4096.Element).InverseVarTime), mathBig(widest)
	}},

	{usual, "`fermat`, 2^255−19", "edwards25519", func() (task, task) {
		return single(curve25519, (*fermat25519.Element).Inverse), edwards25519(curve25519)
	}},
	{usual, "`kaliski`, P-256", stdlib, func() (task, task) {
		return single(nist, (*kaliski256.Element).Inverse), mathBig(nist)
	}},
	{usual, "`kaliski`, BLS12-381 base field", stdlib, func() (task, task) {
		return single(base, (*kaliski381.Element).Inverse), mathBig(base)
	}},
	{usual, "`binary-eea`, P-256", stdlib, func() (task, task) {
		return single(nist, (*binary256.Element).Inverse), mathBig(nist)
	}},
	{usual, "`binary-eea`, BLS12-381 base field", stdlib, func() (task, task) {
		return single(base, (*binary381.Element).Inverse), mathBig(base)
	}},
	{usual, "`euclid`, Goldilocks", stdlib, func() (task, task) {
		return single(gold, (*euclid64.Element).Inverse), mathBig(gold)
	}},
	{usual, "`euclid`, P-256", stdlib, func() (task, task) {
		return single(nist, (*euclid256.Element).Inverse), mathBig(nist)
	}},

	{usual, "`Mul`, BN254 order", gnark, func() (task, task) {
		return dependent(bn, productBN, (*big.Int).Mul), dependent(bn, productGnark, (*big.Int).Mul)
	}},
	{usual, "`Mul`, BLS12-381 base field", "blst", func() (task, task) {
		return dependent(base, productBLS, (*big.Int).Mul), blstProduct(base)
	}},
	{usual, "`Mul`, P-256", "blst, at 381 bits", func() (task, task) {
		return dependent(nist, productP256, (*big.Int).Mul), blstProduct(base)
	}},
	{usual, "`Mul`, P-384", "blst, at 381 bits", func() (task, task) {
		return dependent(p384.Modulus(), productP384, (*big.Int).Mul), blstProduct(base)
	}},
	{usual, "`Mul`, P-521", "blst, at 381 bits", func() (task, task) {
		return dependent(p521.Modulus(), productP521, (*big.Int).Mul), blstProduct(base)
	}},
	{usual, "`Add`, BN254 order", gnark, func() (task, task) {
		return dependent(bn, sumBN, (*big.Int).Add), dependent(bn, sumGnark, (*big.Int).Add)
	}},
	{usual, "`Sqrt`, BLS12-381 base field", "blst", func() (task, task) {
		return sqrt(base, withoutVerdict((*bls12381fp.Element).Sqrt)), blstSqrt(base)
	}},
	{usual, "`Sqrt`, BN254 order", gnark, func() (task, task) {
		return sqrt(bn, withoutVerdict((*bn254fr.Element).Sqrt)), sqrt(bn, (*gnarkbn.Element).Sqrt)
	}},
	{usual, "`Legendre`, BLS12-381 base field", "blst", func() (task, task) {
		return legendre(base, (*bls12381fp.Element).Legendre), blstLegendre(base)
	}},

	{usual | noAVX512, "batch of 4096, BN254 order", gnark, func() (task, task) {
		return batch(bn, 4096, ours(bn254fr.BatchInverse)), batch(bn, 4096, theirs(gnarkbn.BatchInvert))
	}},
	{usual, "batch of 4096, BLS12-381 base field", gnark, func() (task, task) {
		return batch(base, 4096, ours(bls12381fp.BatchInverse)), batch(base, 4096, theirs(gnarkbls.BatchInvert))
	}},
	{usual, "batch of 4096, Goldilocks", gnark, func() (task, task) {
		return batch(gold, 4096, ours(goldilocks.BatchInverse)), batch(gold, 4096, theirs(gnarkgold.BatchInvert))
	}},
	{usual, "batch of 4096, BabyBear, 32-bit words", gnark, func() (task, task) {
		return batch(baby, 4096, ours(babybear32.BatchInverse)), batch(baby, 4096, theirs(gnarkbaby.BatchInvert))
	}},
}
