package kernel

import (
	"math/big"
	"slices"
)

// AssumeMultiple assumes that f is a multiple of m.
func (c *Context) AssumeMultiple(f Form, m *big.Int) {
	c.multiples = append(c.multiples, multiple{f, m})
}

type multiple struct {
	Form
	of *big.Int
}

// Multiple reports whether f is shown to be a multiple of m. It takes the odd part of m and
// its power of two in turn.
func (c *Context) Multiple(f Form, m *big.Int) bool {
	q := oddPart(m)
	residual := func(f Form) Form { return c.Residual(f, q) }
	equation := func(id Node) Form {
		if !c.nodes[id].Defined {
			return nil
		}
		return residual(id.Form().Minus(c.value(id)))
	}
	return c.cancels(residual(f), q, residual, equation) && c.multipleOfPow2(f, int(m.TrailingZeroBits()))
}

func oddPart(m *big.Int) *big.Int { return new(big.Int).Rsh(m, m.TrailingZeroBits()) }

// cancels reports whether a residual modulo m can be brought to 0.
//
// It may add any multiple of an assumed multiple's residual. The same goes for the equation of
// a node to which this case has given a value, since code may have gone on with that
// constant. Each such equation takes one term out.
func (c *Context) cancels(f Form, m *big.Int, residual func(Form) Form, equation func(Node) Form) bool {
	if len(f) == 0 {
		return true
	}
	rows := []Form{f}
	for id := Node(len(c.nodes) - 1); id > One && len(rows) <= maxEquations; id-- {
		if n := c.nodes[id]; n.Assumed && n.point() {
			if row := equation(id); len(row) > 0 {
				rows = append(rows, row)
			}
		}
	}
	for _, assumed := range c.multiples {
		if new(big.Int).Mod(assumed.of, m).Sign() == 0 {
			rows = append(rows, residual(assumed.Form))
		}
	}
	for last := len(rows) - 1; last > 0; last-- {
		eliminate(rows[:last], rows[last], m)
	}
	return len(rows[0]) == 0
}

// maxEquations bounds the work. The newest are taken.
const maxEquations = 16

// eliminate adds to each row the multiple of an equation that cancels the equation's
// newest term modulo m. It passes over terms whose factors have no inverse.
func eliminate(rows []Form, equation Form, m *big.Int) {
	for _, pivot := range slices.Backward(equation) {
		inverse := new(big.Int).ModInverse(pivot.Factor, m)
		if inverse == nil {
			continue
		}
		for i, row := range rows {
			if k := slices.IndexFunc(row, func(t Term) bool { return t.Node == pivot.Node }); k >= 0 {
				rows[i] = row.Minus(equation.Times(inverse).Times(row[k].Factor)).reduced(m)
			}
		}
		return
	}
}

func (f Form) reduced(m *big.Int) Form {
	return f.each(func(v *big.Int) *big.Int { return new(big.Int).Mod(v, m) })
}

// Residual returns the terms of f's expansion that are not multiples of the odd part of m.
// The expansion is f times a power of two, so it says nothing of the rest of m.
func (c *Context) Residual(f Form, m *big.Int) Form {
	expanded, _ := c.Expand(f)
	var terms []Form
	for _, t := range expanded {
		terms = append(terms, c.value(t.Node).Times(t.Factor))
	}
	return Sum(terms...).reduced(oddPart(m))
}
