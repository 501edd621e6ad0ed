package tower

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A Field is a ring that is shown to be one. σ stands for its Frobenius map, which takes
// x to x^M. That map is linear, respects products, and fixes just the integers.
type Field struct {
	*Ring
	frobenius [][]Element // σ^j of each basis element, for j from 0 to Degree
}

// A StepError is a fault in one polynomial of a tower.
type StepError struct {
	Step    int // from 0
	Message string
}

func (e *StepError) Error() string { return e.Message }

// New is [Parse] for polynomials that must each be irreducible over the field below.
func New(ctx context.Context, m *big.Int, polynomials []string) (*Field, error) {
	r, err := Parse(m, polynomials)
	if err != nil {
		return nil, err
	}
	return r.field(ctx)
}

func (r *Ring) field(ctx context.Context) (*Field, error) {
	f := &Field{Ring: r, frobenius: [][]Element{{{one}}, {{one}}}}
	if r.Below == nil {
		return f, nil
	}
	below, err := r.Below.field(ctx)
	if err != nil {
		return nil, err
	}
	image := r.exp(r.Basis(below.Degree), r.M, func() bool { return ctx.Err() != nil })
	if image == nil {
		return nil, ctx.Err()
	}
	var basis, first []Element
	for power := r.Basis(0); len(first) < r.Degree; power = r.Mul(power, image) {
		for _, x := range below.frobenius[1] { // which Mul takes as it is, since its coordinates come first
			basis, first = append(basis, r.Basis(len(first))), append(first, r.Mul(x, power))
		}
	}
	f.frobenius = [][]Element{basis, first}
	for j := 1; j < r.Degree; j++ {
		f.frobenius = append(f.frobenius, each(f.frobenius[j], func(x Element) Element { return f.Frobenius(x, 1) }))
	}

	// If a power of σ is the identity, only 0 has a power of 0, so r is a product of fields.
	// σ fixes one line in each of them. This is Berlekamp's count.
	periodic := slices.EqualFunc(f.frobenius[r.Degree], basis, Element.Equal)
	if moved := each(basis, func(x Element) Element { return r.Sub(f.Frobenius(x, 1), x) }); !periodic || len(r.echelon(moved)) != r.Degree-1 {
		field := "modulo m"
		if r.Below.Below != nil {
			field = fmt.Sprintf("over the field that %v gives", r.Below)
		}
		return nil, &StepError{len(r.Steps()) - 1, fmt.Sprintf("%v is reducible %s, so some elements would have no inverse; choose an irreducible polynomial", r, field)}
	}
	return f, nil
}

func each(xs []Element, change func(Element) Element) (changed []Element) {
	for _, x := range xs {
		changed = append(changed, change(x))
	}
	return changed
}

// Frobenius returns σ^j(x), for j ≥ 0.
func (f *Field) Frobenius(x Element, j int) Element {
	return f.combine(x, f.frobenius[j%f.Degree]...)
}

// trace returns the sum of the conjugates of x over the subfield of a degree.
func (f *Field) trace(x Element, degree int) Element {
	sum := x
	for j := degree; j < f.Degree; j += degree {
		sum = f.Add(sum, f.Frobenius(x, j))
	}
	return sum
}

// Subfield returns a basis of the subfield whose degree is a divisor of f's. Each of its
// elements has a 1 at its [Element.Lead], where the others have 0. So the coordinates of a
// member in this basis are some of its own.
func (f *Field) Subfield(degree int) []Element {
	return f.echelon(each(f.frobenius[0], func(x Element) Element { return f.trace(x, degree) }))
}

// echelon returns the reduced row echelon form of some rows, without those that are 0.
func (r *Ring) echelon(rows []Element) (basis []Element) {
	clear := func(row, by Element) Element {
		factor, cleared := row[by.Lead()], make(Element, len(row))
		for k := range row {
			c := new(big.Int).Mul(factor, by[k])
			cleared[k] = c.Mod(c.Sub(row[k], c), r.M)
		}
		return cleared
	}
	for _, row := range rows {
		for _, b := range basis {
			row = clear(row, b)
		}
		if row.IsZero() {
			continue
		}
		inverse, unit := new(big.Int).ModInverse(row[row.Lead()], r.M), make(Element, len(row))
		for k, c := range row {
			unit[k] = new(big.Int).Mul(c, inverse)
			unit[k].Mod(unit[k], r.M)
		}
		basis = append(each(basis, func(b Element) Element { return clear(b, unit) }), unit)
	}
	slices.SortFunc(basis, func(a, b Element) int { return a.Lead() - b.Lead() })
	return basis
}

// dual returns the elements d for which the trace of d[i]·x is coordinate i of x.
func (f *Field) dual() []Element {
	// Row i has the traces of basis element i times each other one, and then that element.
	var traces Element
	for _, x := range f.frobenius[0] {
		traces = append(traces, f.trace(x, 1)[0])
	}
	rows := each(f.frobenius[0], func(x Element) (row Element) {
		for _, y := range f.frobenius[0] {
			sum := new(big.Int)
			for k, c := range f.Mul(x, y) {
				sum.Add(sum, new(big.Int).Mul(c, traces[k]))
			}
			row = append(row, sum.Mod(sum, f.M))
		}
		return append(row, x...)
	})
	return each(f.echelon(rows), func(row Element) Element { return row[f.Degree:] })
}
