// Package formula derives the arithmetic of an extension field from its polynomials. Each
// operation becomes a straight-line program over the prime field. That is a plain value,
// which is checked once and then printed as Go and as vector assembly.
package formula

import (
	"fmt"
	"math/big"
	"slices"
)

// A Source says where a value comes from.
type Source int

// The sources.
const (
	Nowhere  Source = iota // the second factor of a term that has only one
	First                  // a coordinate of the first operand
	Second                 // a coordinate of the second
	Constant               // one of the program's constants
	Result                 // one of its sums
)

// A Value is a number modulo m.
type Value struct {
	Source Source
	Index  int
}

// A Term is X or X·Y, or its negative. Only Y may be a constant.
type Term struct {
	Minus bool
	X, Y  Value
}

// A Sum is a sum of one term or more.
type Sum struct {
	Terms []Term
	Stage string // a sentence about the run of sums that it belongs to, or empty
}

// A Program computes its sums in order.
type Program struct {
	Constants []*big.Int
	Sums      []Sum
	Outputs   []Value
}

// A Part is a piece of a sum that is reduced at once: products, or else one value.
type Part struct {
	Minus    bool
	Products []Term // the first is not negative
	Value    Value
}

// Parts divides a sum, with at most so many products in a part. Negative parts come last.
func (s Sum) Parts(most int) (parts []Part) {
	var products []Term
	for _, t := range s.Terms {
		if t.Y.Source == Nowhere {
			parts = append(parts, Part{Minus: t.Minus, Value: t.X})
		} else {
			products = append(products, t)
		}
	}
	slices.SortStableFunc(products, func(a, b Term) int { return positiveFirst(a.Minus, b.Minus) })
	for group := range slices.Chunk(products, most) {
		part := Part{Minus: group[0].Minus, Products: group}
		for i := range group {
			group[i].Minus = group[i].Minus != part.Minus
		}
		parts = append(parts, part)
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return positiveFirst(a.Minus, b.Minus) })
	return parts
}

func positiveFirst(aMinus, bMinus bool) int {
	switch {
	case aMinus == bMinus:
		return 0
	case bMinus:
		return -1
	}
	return 1
}

// Counts is the work in a program.
type Counts struct{ Products, ByConstants, Reductions, Additions int }

// Count returns the work in some programs, with at most so many products to a reduction.
func Count(most int, programs ...Program) (c Counts) {
	for _, p := range programs {
		for _, s := range p.Sums {
			c.Additions += len(s.Terms) - 1
			parts := s.Parts(most)
			if parts[0].Minus {
				c.Additions++
			}
			for _, part := range parts {
				c.Reductions += min(len(part.Products), 1)
				for _, t := range part.Products {
					if c.Products++; t.Y.Source == Constant {
						c.ByConstants++
					}
				}
			}
		}
	}
	return c
}

func (c Counts) String() string {
	return fmt.Sprintf("%d products (%d by constants), %d reductions, %d additions", c.Products, c.ByConstants, c.Reductions, c.Additions)
}
