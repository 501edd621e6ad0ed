package multiply

import (
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm/asmtest"
)

func texts(t *testing.T, entries string) (product, square string) {
	p := asmtest.Plan(t, entries)
	f := Write(p, p.Multiplications()[0])
	return asmtest.Alone(t, f, f.Funcs[0]), asmtest.Alone(t, f, f.Funcs[len(f.Funcs)-1])
}

// On four limbs a product takes 16 multiplications, and a square only 10.
func TestMultiplicationCounts(t *testing.T) {
	for entries, reduction := range map[string]int{
		"modulus: p256.order":                            4 * 4,
		"modulus: p256":                                  4,       // m + 1 has two limbs that are not 0, and one is a power of two
		"modulus: 2^256 - 3*2^128 - 5*2^64 - 1":          4 * 3,   // m ≡ −1 modulo 2^64
		"modulus: secp256k1":                             1 + 3*2, // a step multiplies by 1/c and by c
		"modulus: 2^251 + 17*2^192 - 1":                  4,       // m + 1 has one limb that is not 0
		"modulus: 2^255 - 19, representation: canonical": 4,
	} {
		product, square := texts(t, entries)
		if p, s := strings.Count(product, "MULXQ"), strings.Count(square, "MULXQ"); p != 16+reduction || s != 10+reduction {
			t.Errorf("%s: a product has %d and a square %d, want %d and %d", entries, p, s, 16+reduction, 10+reduction)
		}
	}
}

func TestOnlyTheSquareStatesItsBound(t *testing.T) {
	const entries = "modulus: 2^255 - 19, representation: canonical"
	bound := asmtest.Plan(t, entries).FoldFromTopBounds()[0].Formula()
	if product, square := texts(t, entries); strings.Contains(product, bound) || !strings.Contains(square, bound) {
		t.Errorf("the bound %s should be in the square, and only there", bound)
	}
}
