package source

import (
	"cmp"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
)

// These methods serve the templates of extension fields.

// BasisLines names the basis of an extension, in order.
func (View) BasisLines(e plan.Extension) (lines []string) {
	var names []string
	for i := range e.Degree {
		names = append(names, cmp.Or(strings.Join(e.BasisFactors(i), "·"), "1"))
	}
	for line := range slices.Chunk(names, 6) {
		lines = append(lines, strings.Join(line, ", "))
	}
	return strings.Split(strings.Join(lines, ",\n"), "\n")
}

// WideInv returns 1/m modulo 2^64, whatever the word size.
func (v View) WideInv() uint64 { return -plan.NegInverse(v.M, 64) }

// A BatchSource is the function that checks the arguments of a batch.
type BatchSource struct{ Package, Name, Type string }

// BatchSource returns the one of this name, for slices of a type.
func (v View) BatchSource(name, typ string) BatchSource { return BatchSource{v.Package(), name, typ} }
