// Package tower computes in extension fields of a prime field, on math/big. It reads the
// polynomials that define one, decides whether they make a field, and checks identities
// in it. The generator and the prover both rely on it, and it writes no code.
package tower

import (
	"math/big"
	"slices"
)

// The limits on the degree of one polynomial, and of a whole tower.
const (
	MinStep, MaxStep = 2, 8
	MaxDegree        = 24
)

// An Element is its coordinates, each from 0 to m − 1. The first variable varies fastest,
// as in 1, u, v, u·v. No function changes an element or its numbers.
type Element []*big.Int

var zero, one = new(big.Int), big.NewInt(1)

// IsZero reports whether x = 0.
func (x Element) IsZero() bool { return x.Lead() < 0 }

// Lead returns the index of the first coordinate that is not 0, or −1.
func (x Element) Lead() int {
	return slices.IndexFunc(x, func(c *big.Int) bool { return c.Sign() != 0 })
}

// Equal reports whether x = y.
func (x Element) Equal(y Element) bool {
	return slices.EqualFunc(x, y, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// A Ring is the integers modulo M, or the polynomials over another ring modulo a monic one.
type Ring struct {
	M      *big.Int
	Degree int // the number of coordinates

	// These are unset for the integers modulo M.
	Below    *Ring
	Variable string
	Low      []Element // the monic polynomial's coefficients, from the constant up, without its leading 1

	// The product of basis elements i and j is monomials[place[i]+place[j]].
	place     []int
	monomials []Element
}

func integers(m *big.Int) *Ring {
	return &Ring{M: m, Degree: 1, place: []int{0}, monomials: []Element{{one}}}
}

func (below *Ring) extend(variable string, low []Element) *Ring {
	d := len(low)
	r := &Ring{M: below.M, Degree: below.Degree * d, Below: below, Variable: variable, Low: low}
	power := slices.Repeat([]Element{below.Int(zero)}, d) // of the variable
	power[0] = below.Int(one)
	for e := range 2*d - 1 {
		for _, monomial := range below.monomials {
			var x Element
			for _, c := range power {
				x = append(x, below.Mul(c, monomial)...)
			}
			r.monomials = append(r.monomials, x)
		}
		if e < d {
			for _, place := range below.place {
				r.place = append(r.place, place+e*len(below.monomials))
			}
		}
		top := power[d-1]
		power = append([]Element{below.Int(zero)}, power[:d-1]...)
		for i := range power {
			power[i] = below.Sub(power[i], below.Mul(top, low[i]))
		}
	}
	return r
}

// Steps returns the rings of the tower from the first extension up to r.
func (r *Ring) Steps() []*Ring {
	if r.Below == nil {
		return nil
	}
	return append(r.Below.Steps(), r)
}

// Basis returns the element whose coordinate i is 1, and whose others are 0.
func (r *Ring) Basis(i int) Element { return r.monomials[r.place[i]] }

// Int returns the element that is an integer.
func (r *Ring) Int(c *big.Int) Element { return r.Scale(r.Basis(0), c) }

// Centred returns the number of least magnitude that is congruent to c.
func (r *Ring) Centred(c *big.Int) *big.Int {
	c = new(big.Int).Mod(c, r.M)
	if negative := new(big.Int).Sub(c, r.M); negative.CmpAbs(c) < 0 {
		return negative
	}
	return c
}

// combine returns the sum of each of the elements times its factor.
func (r *Ring) combine(factors []*big.Int, elements ...Element) Element {
	sums, product := make([]big.Int, r.Degree), new(big.Int)
	for i, factor := range factors {
		if factor.Sign() == 0 {
			continue
		}
		for k, c := range elements[i] {
			if c.Sign() != 0 {
				sums[k].Add(&sums[k], product.Mul(c, factor))
			}
		}
	}
	z := make(Element, r.Degree)
	for k := range z {
		z[k] = sums[k].Mod(&sums[k], r.M)
	}
	return z
}

// Scale returns c·x, for any integer c.
func (r *Ring) Scale(x Element, c *big.Int) Element { return r.combine([]*big.Int{c}, x) }

// Add returns x + y.
func (r *Ring) Add(x, y Element) Element { return r.combine([]*big.Int{one, one}, x, y) }

// Sub returns x − y.
func (r *Ring) Sub(x, y Element) Element { return r.combine([]*big.Int{one, big.NewInt(-1)}, x, y) }

// Mul returns x·y.
func (r *Ring) Mul(x, y Element) Element {
	sums, factors, product := make([]big.Int, len(r.monomials)), make([]*big.Int, len(r.monomials)), new(big.Int)
	for i, a := range x {
		for j, b := range y {
			if sum := &sums[r.place[i]+r.place[j]]; a.Sign() != 0 && b.Sign() != 0 {
				sum.Add(sum, product.Mul(a, b))
			}
		}
	}
	for i := range sums {
		factors[i] = &sums[i]
	}
	return r.combine(factors, r.monomials...)
}

// exp returns x^e. It gives up, and returns nil, once stop says so.
func (r *Ring) exp(x Element, e *big.Int, stop func() bool) Element {
	z := r.Basis(0)
	for i := e.BitLen() - 1; i >= 0; i-- {
		if z = r.Mul(z, z); e.Bit(i) == 1 {
			z = r.Mul(z, x)
		}
		if stop() {
			return nil
		}
	}
	return z
}
