package proofs

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
)

// sparse returns moduli whose Montgomery steps in amd64 assembly depend on their shape.
func sparse() []string {
	list := []string{
		"2^127 - 1", "2^128 - 159",
		"2^256 - 2^128 + 2^96 - 2^32 + 1", // one limb of R − m is a multiple of the other
		"p384", "p256", "secp256k1", "2^251 + 17*2^192 - 1", "2^319 + 2^65 - 1", "2^383 + 5*2^192 + 2^127 - 1", "2^255 + 2^64 - 1",
		"2^384 - 2^128 - 3", "2^384 - 7*2^128 - 2^64 - 3", "2^256 - 2^128 + 1",
	}
	random := rand.New(rand.NewSource(23))
	for limbs := 2; limbs <= 8; limbs++ {
		for short := 1; 2*short <= limbs && limbs+short <= 9; short++ {
			c := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(64*short)))
			list = append(list, fmt.Sprintf("2^%d - %#x", 64*limbs, c.SetBit(c, 0, 1)))
		}
	}
	return list
}

func TestSparseProducts(t *testing.T) {
	routines := []string{"mulADX", "mulEachADX", "squareNADX"}
	list := sparse()
	for _, modulus := range list[:testlevel.Pick(2, 4, len(list))] {
		t.Run(modulus, func(t *testing.T) {
			t.Parallel()
			report := generate(t, "assembly: scalar, modulus: "+modulus).prove(t, prove.Options{
				Only: func(function string, _ folder.Build) bool { return slices.Contains(routines, function) },
			})
			if len(report.Lines) == 0 || slices.ContainsFunc(report.Lines, func(l prove.Line) bool { return l.Verdict != prove.Proved }) {
				t.Error(report)
			}
		})
	}
}
