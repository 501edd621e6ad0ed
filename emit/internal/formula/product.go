package formula

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/tower"
)

// An element is a sum of different values of a program, each times a constant of the field.
// So a Frobenius map, or a product by a constant, takes no work until it is needed.
type element []component

type component struct {
	Value
	along tower.Element
}

func (b *builder) operand(s Source) (x element) {
	for i := range b.Degree {
		x = append(x, component{Value{s, i}, b.Basis(i)})
	}
	return x
}

// through returns the image of x under a linear map.
func (x element) through(linear func(tower.Element) tower.Element) (image element) {
	for _, c := range x {
		image = append(image, component{c.Value, linear(c.along)})
	}
	return image
}

func (x element) coordinate(i int) (c combination) {
	for _, part := range x {
		if part.along[i].Sign() != 0 {
			c = append(c, multiple{part.Value, part.along[i]})
		}
	}
	return c
}

// settled returns x with a value for each of its coordinates, up to their signs.
func (b *builder) settled(x element) (same element) {
	for i := range b.Degree {
		c := x.coordinate(i)
		if c == nil {
			continue
		}
		v, minus := b.signed(c)
		along := b.Basis(i)
		if minus {
			along = b.Scale(along, big.NewInt(-1))
		}
		if k := slices.IndexFunc(same, func(c component) bool { return c.Value == v }); k >= 0 {
			same[k].along = b.Add(same[k].along, along)
		} else {
			same = append(same, component{v, along})
		}
	}
	return same
}

// outputs returns the coordinates of x.
func (b *builder) outputs(x element) (values []Value) {
	for i := range b.Degree {
		values = append(values, b.exactly(x.coordinate(i)))
	}
	return values
}

// A monomial is the product of two values, times a constant of the field.
type monomial struct {
	left, right Value
	along       tower.Element
}

// expand multiplies x·y out, and joins like terms. It keeps only some coordinates.
func (b *builder) expand(x, y element, kept []tower.Element) (monomials []monomial) {
	index := map[[2]Value]int{}
	for _, p := range x {
		for _, q := range y {
			along := b.Mul(p.along, q.along)
			if i, ok := index[[2]Value{q.Value, p.Value}]; ok {
				monomials[i].along = b.Add(monomials[i].along, along)
			} else {
				index[[2]Value{p.Value, q.Value}], monomials = len(monomials), append(monomials, monomial{p.Value, q.Value, along})
			}
		}
	}
	for i, m := range monomials {
		monomials[i].along = b.Int(new(big.Int))
		for _, basis := range kept {
			monomials[i].along[basis.Lead()] = m.along[basis.Lead()]
		}
	}
	return slices.DeleteFunc(monomials, func(m monomial) bool { return m.along.IsZero() })
}

// product returns x·y, which must lie in the subfield of this degree.
//
// The field's constants must be multiplied in somewhere: into an operand before it is expanded,
// into one factor of each product, or into the sums of like products. The first suits a dense
// Frobenius map, the second a sparse polynomial, and the third a dense one. So it tries each.
func (b *builder) product(x, y element, degree int) element {
	subfield := b.Subfield(degree)
	asIs := func(_ *builder, x element) element { return x }
	var ways []func(*builder) element
	for _, left := range []func(*builder, element) element{asIs, (*builder).settled} {
		for _, right := range []func(*builder, element) element{asIs, (*builder).settled} {
			ways = append(ways, func(b *builder) element {
				monomials := b.expand(left(b, x), right(b, y), subfield)
				return cheapest(b,
					func(b *builder) element { return b.constantsFirst(monomials, subfield) },
					func(b *builder) element { return b.constantsFirst(swapped(monomials), subfield) },
					func(b *builder) element { return b.constantsLast(monomials, subfield) })
			})
		}
	}
	return cheapest(b, ways...)
}

func swapped(monomials []monomial) (list []monomial) {
	for _, m := range monomials {
		list = append(list, monomial{m.right, m.left, m.along})
	}
	return list
}

// constantsFirst makes one sum of products for each coordinate.
func (b *builder) constantsFirst(monomials []monomial, subfield []tower.Element) (z element) {
	for _, basis := range subfield {
		z = append(z, component{b.quadratic(monomials, basis.Lead(), big.NewInt(1)), basis})
	}
	return z
}

// constantsLast makes one for each set of monomials whose constants lie on a line.
func (b *builder) constantsLast(monomials []monomial, subfield []tower.Element) (z element) {
	var lines [][]monomial
	index := map[string]int{}
	unit := func(m monomial) *big.Int { return new(big.Int).ModInverse(m.along[m.along.Lead()], b.M) }
	for _, m := range monomials {
		key := fmt.Sprintf("%x", b.Scale(m.along, unit(m)))
		if _, ok := index[key]; !ok {
			index[key], lines = len(lines), append(lines, nil)
		}
		lines[index[key]] = append(lines[index[key]], m)
	}
	var sums element
	for _, line := range lines {
		sums = append(sums, component{b.quadratic(line, line[0].along.Lead(), unit(line[0])), line[0].along})
	}
	for _, basis := range subfield {
		z = append(z, component{b.exactly(sums.coordinate(basis.Lead())), basis})
	}
	return z
}

// quadratic returns one coordinate of the sum of some monomials, times a factor. It takes a
// product for each left value.
func (b *builder) quadratic(monomials []monomial, i int, factor *big.Int) Value {
	var lefts []Value
	rights := map[Value]combination{}
	for _, m := range monomials {
		if m.along[i].Sign() == 0 {
			continue
		}
		if rights[m.left] == nil {
			lefts = append(lefts, m.left)
		}
		rights[m.left] = append(rights[m.left], multiple{m.right, new(big.Int).Mul(m.along[i], factor)})
	}
	var terms []Term
	for _, left := range lefts {
		right := rights[left]
		if _, _, ok := b.known(right); !ok && len(right) == 1 { // the other value may have that multiple
			other := combination{{left, right[0].factor}}
			if _, _, ok := b.known(other); ok {
				left, right = right[0].Value, other
			}
		}
		v, minus := b.signed(right)
		terms = append(terms, Term{minus, left, v})
	}
	return b.sum(terms)
}
