//go:build generated

package dropin

import (
	"math/big"
	"math/rand"
	"slices"
	"testing"
	"unsafe"

	bls12381 "github.com/consensys/gnark-crypto/ecc/bls12-381"
	blsfp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	"github.com/consensys/gnark-crypto/ecc/bn254"
	bnfp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	"github.com/consensys/gnark-crypto/field/goldilocks"
	gold "github.com/consensys/gnark-crypto/field/goldilocks/extensions"
	"github.com/consensys/gnark-crypto/field/koalabear"
	koala "github.com/consensys/gnark-crypto/field/koalabear/extensions"

	"github.com/invgen/invgen/bench/generated/blstower"
	"github.com/invgen/invgen/bench/generated/bntower"
	"github.com/invgen/invgen/bench/generated/goldtower"
	"github.com/invgen/invgen/bench/generated/koalatower"
)

func TestKoalaBearTowers(t *testing.T) {
	compareTowers[koala.E4, koalabear.Element](t, koalabear.Modulus(), koalatower.BatchInverseE4, koala.BatchInvertE4)
	compareTowers[koala.E6, koalabear.Element](t, koalabear.Modulus(), koalatower.BatchInverseE6, koala.BatchInvertE6)
}

func TestGoldilocksTower(t *testing.T) {
	compareTowers[gold.E2, goldilocks.Element](t, goldilocks.Modulus(), goldtower.BatchInverseE2, gold.BatchInvertE2)
}

// gnark-crypto exports no batch for the towers of its curves.

func TestBLS12381Tower(t *testing.T) {
	compareTowers[bls12381.E2, blsfp.Element](t, blsfp.Modulus(), blstower.BatchInverseE2, inverses)
}

func TestBN254Tower(t *testing.T) {
	compareTowers[bn254.E12, bnfp.Element](t, bnfp.Modulus(), bntower.BatchInverseE12, inverses)
}

// A tower is what gnark-crypto's extensions and the emitted ones share.
type tower[E any] interface {
	*E
	Inverse(x *E) *E
	Mul(x, y *E) *E
	Square(x *E) *E
	Equal(x *E) bool
	IsZero() bool
}

func inverses[E any, P tower[E]](values []E) []E {
	results := make([]E, len(values))
	for i := range values {
		P(&results[i]).Inverse(&values[i])
	}
	return results
}

// compareTowers fills a slice of gnark-crypto's type G, whose coefficients are of type C, and
// converts it to one of the emitted type E.
func compareTowers[G comparable, C, E any, PG tower[G], PC element[C], PE tower[E]](t *testing.T, m *big.Int, ourBatch func(dst, src []E), theirBatch func([]G) []G) {
	theirs := make([]G, 1000)
	if unsafe.Sizeof(*new(E)) != unsafe.Sizeof(theirs[0]) {
		t.Fatal("the types differ in size")
	}
	ours := unsafe.Slice((*E)(unsafe.Pointer(&theirs[0])), len(theirs))
	degree, random := int(unsafe.Sizeof(theirs[0])/unsafe.Sizeof(*new(C))), rand.New(rand.NewSource(1))
	coefficients := unsafe.Slice((*C)(unsafe.Pointer(&theirs[0])), degree*len(theirs))
	for i := range coefficients {
		if n := i / degree; n%97 != 0 && (n > 50 || random.Intn(2) == 0) { // some are 0, or lie in a subfield
			PC(&coefficients[i]).SetBigInt(new(big.Int).Rand(random, m))
		}
	}

	for i := range theirs {
		x, y, a, b := &ours[i], &ours[i/2], &theirs[i], &theirs[i/2]
		for name, results := range map[string]struct {
			got  *E
			want *G
		}{
			"Inverse": {PE(new(E)).Inverse(x), PG(new(G)).Inverse(a)},
			"Mul":     {PE(new(E)).Mul(x, y), PG(new(G)).Mul(a, b)},
			"Square":  {PE(new(E)).Square(x), PG(new(G)).Square(a)},
		} {
			if got := *(*G)(unsafe.Pointer(results.got)); got != *results.want {
				t.Fatalf("%s of %v is %v, want %v", name, *a, got, *results.want)
			}
		}
		if PE(x).IsZero() != PG(a).IsZero() || PE(x).Equal(y) != PG(a).Equal(b) {
			t.Fatalf("IsZero or Equal differs on %v and %v", *a, *b)
		}
	}
	want := theirBatch(theirs)
	if ourBatch(ours, ours); !slices.Equal(theirs, want) {
		t.Error("the batches differ")
	}
}
