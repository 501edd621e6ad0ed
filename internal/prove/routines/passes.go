package routines

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
)

// Passes is the two passes of batch inversion on vectors, and the constants of their Go side.
type Passes struct {
	Forward, Backward                Routine
	Lanes, Step, Block, ScratchBytes int
}

// Prove proves this of forward(work, ends, src, n) and backward(work, ends, src, n, dst),
// for a prime m and each multiple n of Step from Step to Block. There are n elements at src,
// Lanes at ends and ScratchBytes at work. dst has n elements, which may be those of src, and
// otherwise all four lie apart.
//
//   - forward writes only work and ends. It leaves each of the ends below m, and not 0.
//   - If each end is then replaced by its inverse, backward writes only work and dst. It
//     leaves in dst the inverse of each element of src, or 0 for 0.
//
// Write x[j] for element j, or 1 if that is 0, and a∘b for a·b/scale modulo m. The passes
// are shown to follow these chains, from which chains_are_units and chains_invert conclude:
//
//	p[j] = 1 for j < Lanes   p[j+Lanes] = p[j]∘x[j]   ends[l] = p[n+l]
//	q[n+l] = ends[l]         q[j] = q[j+Lanes]∘x[j]   dst[j] = q[j+Lanes]∘p[j]
//
// With the cursor at element i, the running numbers are the Lanes of p or of q from i on,
// and work holds p[j] for each j < i.
func (p Passes) Prove(ctx context.Context) error {
	c, err := p.layout()
	if err != nil {
		return err
	}
	if err := c.forward(ctx); err != nil {
		return err
	}
	if err := c.backward(ctx); err != nil {
		return err
	}
	return c.settleAll(ctx)
}

// chains is where the numbers of the chains lie.
type chains struct {
	Passes
	links
	width           int // the elements in a turn
	work, ends, src array
}

// layout guesses the layout, and checks what the walks do not.
func (p Passes) layout() (*chains, error) {
	r := p.Forward
	size := r.Limbs() * r.W / 8
	c := &chains{Passes: p, links: newLinks(r), width: 8 * assembly.Lanes / size}
	switch r.Extension {
	case assembly.AVX2:
		c.width /= 2
	case assembly.IFMA:
		c.width = assembly.Lanes
	}
	c.work = array{space: "work", size: c.inner.lanes * r.W / 8, writable: true}
	c.work.spare = p.ScratchBytes - p.Block*c.work.size
	c.ends, c.src = array{space: "ends", spare: p.Lanes * size}, array{space: "src", size: size}
	switch {
	case !r.M.ProbablyPrime(0):
		return nil, errors.New("m is not prime")
	case c.width < 1 || p.Step < 1 || p.Step%c.width != 0 || p.Lanes < c.width || p.Lanes%c.width != 0 || p.Lanes > 1<<10:
		return nil, errors.New("the lanes and the step of the passes are not whole vectors")
	case p.Block < p.Step || p.Block > 1<<20 || p.ScratchBytes < p.Block*c.work.size:
		return nil, errors.New("the scratch space of the passes does not hold a block")
	}
	return c, nil
}

// running guesses where the running numbers lie, for a cursor at this offset of work.
func (c *chains) running(w *walk, cursor int) (places []assembly.Place) {
	count := c.Lanes * c.work.size / 8
	switch {
	case w.Extension != assembly.IFMA:
		return span(c.work.space, cursor, count)
	case w.backward:
		return span(assembly.AlignedFrame, 0, count)
	}
	for i := range count {
		register := w.Function.File.Define(fmt.Sprint("T", i/assembly.Lanes))
		places = append(places, assembly.Place{Space: register.Base, Index: i % assembly.Lanes})
	}
	return places
}

// turn returns the places of the elements that a turn passes.
func (c *chains) turn(a array) []assembly.Place { return span(a.space, 0, c.width*a.size/8) }

func (c *chains) endPlaces() []assembly.Place { return span(c.ends.space, 0, c.ends.spare/8) }

func (c *chains) forward(ctx context.Context) error {
	ends := c.ends
	ends.writable = true
	w := &walk{Routine: c.Forward, arrays: []array{c.work, ends, c.src}, step: c.width}
	before, after := w.cursor(c.work)
	return w.prove(ctx, func(m *assembly.Machine, run func()) {
		m.FillVectors()
		run()
		for _, p := range c.inner.read(m, c.running(w, before)) {
			c.owe(m, start, p)
		}
	}, func(m *assembly.Machine, run func()) {
		p, x := c.inner.any(m, c.running(w, before)), c.element.any(m, c.turn(c.src))
		run()
		next, kept := c.inner.read(m, c.running(w, after)), c.Lanes-c.width
		requireSame(m, c.inner.read(m, c.turn(c.work)), p[:c.width], "work is not shown to keep the product before each element")
		requireSame(m, next[:kept], p[c.width:], "the other chains are not shown to wait their turn")
		for j := range c.width {
			c.owe(m, extend, next[kept+j], p[j], x[j])
		}
	}, func(m *assembly.Machine, run func()) {
		p := c.inner.any(m, c.running(w, before))
		run()
		for l, end := range c.element.read(m, c.endPlaces()) {
			c.owe(m, store, end, p[l])
		}
	})
}

func (c *chains) backward(ctx context.Context) error {
	dst := array{space: assembly.Output, size: c.src.size, writable: true}
	w := &walk{Routine: c.Backward, arrays: []array{c.work, c.ends, c.src, dst}, step: c.width, backward: true}
	before, after := w.cursor(c.work)
	return w.prove(ctx, func(m *assembly.Machine, run func()) {
		ends := c.element.any(m, c.endPlaces())
		run()
		for l, q := range c.inner.read(m, c.running(w, before)) {
			c.owe(m, load, q, ends[l])
		}
	}, func(m *assembly.Machine, run func()) {
		q, p, x := c.inner.any(m, c.running(w, before)), c.inner.any(m, c.turn(c.work)), c.element.any(m, c.turn(c.src))
		run()
		next, kept := c.inner.read(m, c.running(w, after)), c.Lanes-c.width
		requireSame(m, next[c.width:], q[:kept], "the other chains are not shown to wait their turn")
		for j, z := range c.element.read(m, c.turn(dst)) {
			c.owe(m, extend, next[j], q[kept+j], x[j])
			c.owe(m, invert, z, q[kept+j], p[j], x[j])
		}
	}, justRun)
}

// requireSame requires numbers to be mere copies of some inputs.
func requireSame(m *assembly.Machine, copies, inputs []number, claim string) {
	m.Require(slices.EqualFunc(slices.Concat(copies...), slices.Concat(inputs...), func(a, b assembly.Value) bool { return a.Term == b.Term }), "%s", claim)
}
