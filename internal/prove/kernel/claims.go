package kernel

import (
	"fmt"
	"math/big"
	"slices"
)

// An Effort says how hard to look for a bound.
type Effort int

// The efforts. Each includes those before.
const (
	ByRanges       Effort = iota // add up the ranges of a form's nodes
	BySubstitution               // substitute definitions, newest first
	BySearch                     // ask the Search
)

// A Search looks for a way to write f whose interval starts at goal or above. It
// returns the best that it finds. Nothing that it says is believed.
type Search func(c *Context, f Form, goal *big.Int) Rewriting

// A Rewriting claims that Scale·f equals Form. With a Scale of 0 and a Form that
// cannot be 0, it shows that the case is impossible.
type Rewriting struct {
	Scale *big.Int
	Form  Form
}

// An expansion is 2^scale times a form, in which definitions are being substituted.
type expansion struct {
	c       *Context
	factors []*big.Int // by node; nil stands for 0
	scale   int
	bounds  *total // of the form as it stands; nil if they are not wanted
}

func (c *Context) expand(f Form, bounds *total) *expansion {
	e := &expansion{c: c, bounds: bounds}
	if len(f) > 0 {
		e.factors = make([]*big.Int, f[len(f)-1].Node+1)
	}
	e.add(f, one)
	return e
}

// add adds k·f.
func (e *expansion) add(f Form, k *big.Int) {
	for _, t := range f {
		factor := new(big.Int).Mul(t.Factor, k)
		if old := e.factors[t.Node]; old != nil {
			e.count((*big.Int).Sub, t.Node)
			factor.Add(factor, old)
		}
		e.factors[t.Node] = factor
		e.count((*big.Int).Add, t.Node)
	}
}

func (e *expansion) count(op func(z, x, y *big.Int) *big.Int, n Node) {
	if e.bounds != nil {
		e.bounds.update(op, e.factors[n], e.c.nodes[n].Range)
	}
}

// run substitutes for each defined node, from the newest down, until enough says so.
func (e *expansion) run(enough func() bool) {
	for id := Node(len(e.factors) - 1); id > One; id-- {
		n, factor := &e.c.nodes[id], e.factors[id]
		if factor == nil || factor.Sign() == 0 || !n.Defined {
			continue
		}
		if int(factor.TrailingZeroBits()) < n.Shift {
			e.rescale(n.Shift + 256) // with some to spare, since this is slow
		}
		e.count((*big.Int).Sub, id)
		e.factors[id] = nil
		e.add(n.Definition, factor.Rsh(factor, uint(n.Shift)))
		if enough() {
			return
		}
	}
}

func (e *expansion) rescale(bits int) {
	e.scale += bits
	numbers := e.factors
	if e.bounds != nil {
		numbers = append(slices.Clip(numbers), &e.bounds.lo, &e.bounds.hi)
	}
	for _, v := range numbers {
		if v != nil {
			v.Lsh(v, uint(bits))
		}
	}
}

// Expand returns a form without defined nodes that equals 2^scale·f.
func (c *Context) Expand(f Form) (expanded Form, scale int) {
	e := c.expand(f, nil)
	e.run(func() bool { return false })
	for id, factor := range e.factors {
		if factor != nil && factor.Sign() != 0 {
			expanded = append(expanded, Term{Node(id), factor})
		}
	}
	return expanded, e.scale
}

// Bounds returns a range that holds f, and stops narrowing it once it is good enough.
func (c *Context) Bounds(f Form, effort Effort, good func(Range) bool) Range {
	r := c.Interval(f)
	if effort >= BySubstitution && !good(r) {
		e := c.expand(f, new(total))
		e.run(func() bool {
			r = r.meet(Range{&e.bounds.lo, &e.bounds.hi}.exactShr(e.scale))
			return good(r)
		})
	}
	c.requirePossible(r)
	if effort >= BySearch && !good(r) {
		r.Hi = new(big.Int).Neg(c.lower(f.Neg(), new(big.Int).Neg(r.Hi), new(big.Int).Neg(r.Lo)))
	}
	if effort >= BySearch && !good(r) {
		r.Lo = c.lower(f, r.Lo, r.Hi)
	}
	c.requirePossible(r)
	return r
}

// lower returns a lower bound of f, no worse than the known one. It asks the search
// to reach the goal, and checks its answer.
func (c *Context) lower(f Form, known, goal *big.Int) *big.Int {
	found := c.search(f, goal)
	if rest, _ := c.Expand(f.Times(found.Scale).Minus(found.Form)); len(rest) > 0 || found.Scale.Sign() < 0 {
		c.Fail("the prover's search gave a false equation")
	}
	r := c.Interval(found.Form)
	if found.Scale.Sign() == 0 {
		c.requirePossible(r.meet(Between(0, 0)))
		return known
	}
	bound := new(big.Int).Neg(r.Lo)
	return greater(known, bound.Neg(bound.Div(bound, found.Scale)))
}

// search asks the Search, unless an earlier case came the same way and asked the same.
func (c *Context) search(f Form, goal *big.Int) Rewriting {
	c.searches++
	key := fmt.Append([]byte(f.key()), goal, c.searches)
	for _, s := range c.cases.splits {
		if int(s.node) < len(c.nodes) {
			key = fmt.Append(key, " ", s.node, s.effort, s.value)
		}
	}
	found, ok := c.cases.found[string(key)]
	if !ok {
		if len(c.cases.found) >= maxFound {
			clear(c.cases.found)
		}
		found = c.cases.search(c, f, goal)
		c.cases.found[string(key)] = found
	}
	return found
}

// maxFound bounds the memory that earlier answers take.
const maxFound = 2000

// Within reports whether f is shown to lie in the range.
func (c *Context) Within(f Form, want Range) bool {
	r := c.Bounds(f, BySubstitution, func(r Range) bool { return r.In(want) })
	if r.Lo.Cmp(want.Lo) < 0 && c.lower(f, r.Lo, want.Lo).Cmp(want.Lo) < 0 {
		return false
	}
	floor := new(big.Int).Neg(want.Hi)
	return r.Hi.Cmp(want.Hi) <= 0 || c.lower(f.Neg(), new(big.Int).Neg(r.Hi), floor).Cmp(floor) >= 0
}

// Equal reports whether f is shown to equal g.
func (c *Context) Equal(f, g Form) bool {
	difference := f.Minus(g)
	return len(difference) == 0 || len(c.Plain(difference)) == 0 || c.Within(difference, Between(0, 0))
}

// RuleOut ends the case if it can be shown to have no inputs.
func (c *Context) RuleOut() { c.lower(nil, zero, one) }

// Require fails unless a claim holds, or the case turns out to be impossible.
func (c *Context) Require(holds bool, format string, args ...any) {
	if !holds {
		c.RuleOut()
		c.Fail(format, args...)
	}
}
