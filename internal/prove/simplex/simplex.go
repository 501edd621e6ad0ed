// Package simplex searches for bounds by linear programming. The kernel checks what
// it finds, so a fault here can make a proof fail, but cannot make one pass.
//
// It is the dual simplex method in exact fractions. The goal is written over nodes that
// each sit at the end of their range that makes it least. That point may break the
// range of some other node. The other node then takes the place of one of the first,
// which raises the bound.
package simplex

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// Search is a [kernel.Search]. Most bounds follow from the newest nodes, so it tries
// those first, and takes older ones for unknowns.
func Search(c *kernel.Context, f kernel.Form, goal *big.Int) kernel.Rewriting {
	best, bound := kernel.Rewriting{Scale: big.NewInt(1), Form: f}, new(big.Rat).SetInt(c.Interval(f).Lo)
	for window := 48; ; window *= 6 {
		p := newProgram(c, f, kernel.Node(max(c.Nodes()-window, 0)))
		if contradiction := p.solve(goal); contradiction != nil {
			found := contradiction.whole()
			return kernel.Rewriting{Scale: new(big.Int), Form: found.Form}
		}
		found := p.objective.whole()
		if v := p.value(found); v.Cmp(bound) > 0 {
			best, bound = found, v
		}
		if p.floor == 0 || reaches(bound, goal) {
			return best
		}
	}
}

// reaches reports whether an integer that is at least v is at least goal.
func reaches(v *big.Rat, goal *big.Int) bool {
	if v.IsInt() {
		return v.Num().Cmp(goal) >= 0
	}
	return v.Cmp(new(big.Rat).SetInt(new(big.Int).Sub(goal, one))) > 0
}

type program struct {
	c     *kernel.Context
	floor kernel.Node   // nodes up to this one count as unknowns
	nodes []kernel.Node // those that matter, oldest first

	objective row
	pivots    []pivot
	high      map[kernel.Node]bool // which nodes of the objective sit at the top of their range
	values    map[kernel.Node]*big.Rat
}

// A pivot took a node out of the objective, and gives it from those that were there next.
type pivot struct {
	node  kernel.Node
	from  row
	whole kernel.Rewriting // the same, quicker to evaluate
}

func newProgram(c *kernel.Context, f kernel.Form, floor kernel.Node) *program {
	p := &program{c: c, floor: floor, high: map[kernel.Node]bool{}}
	reached := make([]bool, c.Nodes())
	for _, t := range f {
		reached[t.Node] = true
	}
	for n := kernel.Node(c.Nodes() - 1); n >= 0; n-- {
		if reached[n] || p.defined(n) && c.Facts(n).Assumed {
			p.nodes = append(p.nodes, n)
			for _, t := range p.definition(n) {
				reached[t.Node] = true
			}
		}
	}
	slices.Reverse(p.nodes)
	p.objective = p.rewrite(f)
	for n, factor := range p.objective {
		p.high[n] = factor.Sign() < 0
	}
	p.evaluate()
	return p
}

func (p *program) defined(n kernel.Node) bool { return n > p.floor && p.c.Facts(n).Defined }

func (p *program) definition(n kernel.Node) kernel.Form {
	if !p.defined(n) {
		return nil
	}
	return p.c.Facts(n).Definition
}

// rewrite returns f over the nodes that sit at an end of their range.
func (p *program) rewrite(f kernel.Form) row {
	r := rowOf(f, 0)
	for _, n := range slices.Backward(p.nodes) {
		if r[n] != nil && p.defined(n) {
			r.substitute(n, rowOf(p.definition(n), p.c.Facts(n).Shift))
		}
	}
	for _, pivot := range p.pivots {
		r.substitute(pivot.node, pivot.from)
	}
	return r
}

func (p *program) end(n kernel.Node) *big.Int {
	if p.high[n] {
		return p.c.Facts(n).Hi
	}
	return p.c.Facts(n).Lo
}

func (p *program) value(r kernel.Rewriting) *big.Rat {
	var sum, part big.Int
	divisor := one // it stays so while all values are whole, as most are
	for _, t := range r.Form {
		v := p.values[t.Node]
		if v == nil {
			part.Mul(t.Factor, p.end(t.Node))
		} else {
			part.Mul(t.Factor, v.Num())
		}
		if divisor != one {
			part.Mul(&part, divisor)
		}
		if v != nil && !v.IsInt() {
			sum.Mul(&sum, v.Denom())
			divisor = new(big.Int).Mul(divisor, v.Denom())
		}
		sum.Add(&sum, &part)
	}
	if divisor == one {
		return fraction(&sum, r.Scale)
	}
	return fraction(&sum, divisor.Mul(divisor, r.Scale))
}

// evaluate finds the value of every node at the present point.
func (p *program) evaluate() {
	p.values = map[kernel.Node]*big.Rat{}
	for _, pivot := range slices.Backward(p.pivots) {
		p.values[pivot.node] = p.value(pivot.whole)
	}
	for _, n := range p.nodes {
		if p.defined(n) {
			p.values[n] = p.value(kernel.Rewriting{Scale: kernel.Pow2(p.c.Facts(n).Shift), Form: p.definition(n)})
		}
	}
}

// solve pivots until the goal is reached, or for as long as seems worth it. If it finds
// that no point is possible, it returns a row that equals 0 but cannot.
func (p *program) solve(goal *big.Int) (contradiction row) {
	for patience := 40; patience > 0 && len(p.pivots) < 400 && !reaches(p.value(p.objective.whole()), goal); patience-- {
		p.c.Poll()
		n, excess := p.mostBroken()
		if excess == nil {
			return nil
		}
		if p.c.Facts(n).Assumed || !p.defined(n) {
			patience++
		}
		if contradiction = p.repair(n, excess); contradiction != nil {
			return contradiction
		}
		p.evaluate()
	}
	return nil
}

// mostBroken returns a node that is outside its range, and by how much it is above it
// or, if negative, below. Assumptions come first, since they carry the most news.
func (p *program) mostBroken() (worst kernel.Node, excess *big.Rat) {
	var score *big.Rat
	urgent := false
	for _, n := range slices.Backward(p.nodes) {
		v, facts := p.values[n], p.c.Facts(n)
		if v == nil || v.IsInt() && facts.Has(v.Num()) {
			continue
		}
		off := new(big.Rat).Sub(v, new(big.Rat).SetInt(facts.Hi))
		if off.Sign() <= 0 {
			if off.Sub(v, new(big.Rat).SetInt(facts.Lo)); off.Sign() >= 0 {
				continue
			}
		}
		width := new(big.Int).Sub(facts.Hi, facts.Lo)
		s := new(big.Rat).Quo(new(big.Rat).Abs(off), new(big.Rat).SetInt(width.Add(width, big.NewInt(1))))
		u := facts.Assumed || !p.defined(n)
		if excess == nil || u && !urgent || u == urgent && s.Cmp(score) > 0 {
			worst, excess, score, urgent = n, off, s, u
		}
	}
	return worst, excess
}

// repair brings n back to its range. It moves the nodes that cost the objective least,
// each to its other end, and the last of them only as far as is needed.
func (p *program) repair(n kernel.Node, excess *big.Rat) (contradiction row) {
	r := p.rewrite(n.Form())
	type move struct {
		node        kernel.Node
		price, gain *big.Rat
	}
	var moves []move
	for _, m := range slices.Sorted(maps.Keys(r)) {
		facts := p.c.Facts(m)
		if lowers := r[m].Sign() > 0 == p.high[m]; lowers != (excess.Sign() > 0) || facts.AtMost(1) {
			continue
		}
		size, price := new(big.Rat).Abs(r[m]), new(big.Rat)
		if cost := p.objective[m]; cost != nil {
			price.Quo(price.Abs(cost), size)
		}
		moves = append(moves, move{m, price, size.Mul(size, new(big.Rat).SetInt(new(big.Int).Sub(facts.Hi, facts.Lo)))})
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Or(a.price.Cmp(b.price), b.gain.Cmp(a.gain)) })

	r[n] = big.NewRat(-1, 1) // so the row equals 0
	left := new(big.Rat).Abs(excess)
	for _, m := range moves {
		if left.Sub(left, m.gain).Sign() > 0 {
			p.high[m.node] = !p.high[m.node]
			continue
		}
		from := r.solvedFor(m.node)
		p.pivots = append(p.pivots, pivot{m.node, from, from.whole()})
		p.objective.substitute(m.node, from)
		p.high[n] = excess.Sign() > 0
		return nil
	}
	return r
}
