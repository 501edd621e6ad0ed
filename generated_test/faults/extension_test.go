package faults

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/spec"
)

// auditedExtension names the one extension that a subject may have.
const auditedExtension = "E"

// onlyInExtension matches the files and the functions that an extension adds. Other subjects
// have the rest.
var onlyInExtension = regexp.MustCompile(`_extension| invertLanes`)

// extensionRows returns the audit's file for the spec's one extension: rows of x, y, x·y, x²
// and 1/x. The inverse is a power, and so owes nothing to the formulas.
func extensionRows(t *testing.T, s *spec.Spec, random *rand.Rand) emit.File {
	o := newOracle(s, random)
	f, err := tower.New(t.Context(), o.Modulus, o.Extensions[0].Tower)
	check(t, err)
	draw := func(zeros int) (x tower.Element) {
		for range f.Degree {
			if x = append(x, o.product(o.number(), o.inverse)); o.random.IntN(8) < zeros {
				x[len(x)-1] = new(big.Int)
			}
		}
		return x
	}
	var numbers []*big.Int
	for i := range 9000 {
		x, y, inverse := draw(i%9), draw(i%7), f.Basis(0)
		for j := 1; j < f.Degree; j++ {
			inverse = f.Mul(inverse, f.Frobenius(x, j))
		}
		inverse = f.Scale(inverse, o.invert(f.Mul(x, inverse)[0]))
		numbers = append(numbers, slices.Concat(x, y, f.Mul(x, y), f.Mul(x, x), inverse)...)
	}
	return o.rows("extension", len(numbers)/3, func(i int) (row [3]*big.Int) {
		for k := range row {
			row[k] = o.product(numbers[3*i+k], o.one)
		}
		return row
	})
}
