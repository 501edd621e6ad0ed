package routines

import (
	"context"
	"maps"
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A walk is a function with one loop, at the label "next", that goes through arrays of n
// elements. It is proved by induction on the turns that are left.
//
// Between two turns each array has a cursor, which parts the elements that are done from
// the others. A turn may reach only the elements that the cursor then passes, and the
// array's spare bytes above them. The code before and after the loop may reach only the
// spare bytes above the cursor.
type walk struct {
	Routine
	arrays   []array // the arguments, but for n, which is the fourth
	step     int     // the elements in a turn
	backward bool    // whether the cursors start at n

	// The invariant: the state is this one, with the number of elements left in the counters.
	state    *assembly.State
	counters []assembly.Place
}

// An array takes size bytes for each element, and spare bytes after the last.
type array struct {
	space       assembly.Space
	size, spare int
	writable    bool
}

// A stage puts what it assumes in a machine, calls run, and requires what it claims.
// In a turn, the elements that the cursor passes lie at the base of each region.
type stage func(m *assembly.Machine, run func())

func justRun(_ *assembly.Machine, run func()) { run() }

const countArgument = 3

// cursor returns the offset of an array's cursor before a turn, and after it.
func (w *walk) cursor(a array) (before, after int) {
	if w.backward {
		return w.step * a.size, 0
	}
	return 0, w.step * a.size
}

// prove shows that for each n that is step times one of [claims.Counts], the function goes
// through enter, then through turn n/step times, and then through leave.
func (w *walk) prove(ctx context.Context, enter, turn, leave stage) error {
	w.state, w.counters = nil, nil
	if err := w.weaken(ctx, func(u words.Unit) (*assembly.Machine, kernel.Form) { return w.enter(u, enter) }); err != nil {
		return err
	}
	for size := -1; size != len(w.state.Values)+len(w.counters); {
		size = len(w.state.Values) + len(w.counters)
		if err := w.weaken(ctx, func(u words.Unit) (*assembly.Machine, kernel.Form) { return w.turn(u, turn) }); err != nil {
			return err
		}
	}
	return claims.Explore(ctx, func(u words.Unit) {
		m := w.open(u, w.state.Forgetful(), false)
		_, m.PC = w.bounds(m)
		leave(m, func() {
			for !m.Done {
				m.Step()
			}
		})
	})
}

// weaken drops from the invariant all that does not hold at the end of a stretch, in any
// case. The stretch returns its machine, and the number of elements left.
func (w *walk) weaken(ctx context.Context, stretch func(words.Unit) (*assembly.Machine, kernel.Form)) error {
	var state *assembly.State
	lost := map[assembly.Place]bool{}
	if w.state != nil {
		state = new(w.state.Forgetful())
	}
	err := claims.Explore(ctx, func(u words.Unit) {
		m, left := stretch(u)
		if state == nil {
			state = new(m.Forgetful())
		}
		maps.DeleteFunc(state.Values, func(p assembly.Place, v assembly.Value) bool { return !v.Same(m.Values[p]) })
		for _, p := range w.counters {
			if v := m.Values[p]; v.Word == nil || v.Secret || !u.Is(v.Word, left) {
				lost[p] = true
			}
		}
		u.Require(state.Covers(m.State), "the loop's turns are not shown to start alike")
		u.Require(len(w.counters) > 0, "the loop is not shown to count its turns")
	})
	w.state, w.counters = state, slices.DeleteFunc(w.counters, func(p assembly.Place) bool { return lost[p] })
	return err
}

// bounds returns where the loop starts, and where the code goes on after it.
func (w *walk) bounds(m *assembly.Machine) (head, exit int) {
	head, ok := w.Function.Labels["next"]
	for i, in := range w.Function.Code {
		if slices.ContainsFunc(in.Operands, func(o assembly.Operand) bool { return o.Text == "next" }) {
			exit = i + 1
		}
	}
	if !ok || exit <= head {
		m.Fail("the function has no loop at the label \"next\"")
	}
	return head, exit
}

// open returns a machine that can reach what a turn may, or else the spare bytes.
func (w *walk) open(u words.Unit, s assembly.State, turn bool) *assembly.Machine {
	for _, a := range w.arrays {
		if at, _ := w.cursor(a); turn {
			s.Open(a.space, 0, w.step*a.size+a.spare, a.writable)
		} else {
			s.Open(a.space, at, at+a.spare, a.writable)
		}
	}
	return w.resume(u, s)
}

func (w *walk) runTo(m *assembly.Machine, stops ...int) {
	for !m.Done && !slices.Contains(stops, m.PC) {
		m.Step()
	}
	m.Require(!m.Done, "the function returns too soon")
}

func (w *walk) enter(u words.Unit, enter stage) (*assembly.Machine, kernel.Form) {
	m := w.open(u, assembly.Start(w.Function), false)
	n := u.Product(u.Unknown(claims.Counts), kernel.Int(w.step))
	var arguments []assembly.Value
	for _, a := range w.arrays {
		start := assembly.Value{Region: a.space}
		if start.Offset, _ = w.cursor(a); w.backward && a.size > 0 {
			start.Far = words.Of(u.Product(n, kernel.Int(-a.size)), 64)
		}
		if arguments = append(arguments, start); w.step*a.size%8 != 0 {
			m.Fail("a turn does not take whole words")
		}
	}
	arguments = slices.Insert(arguments, countArgument, assembly.Value{Word: words.Of(n, 64)})
	if w.Function.ArgBytes != 8*len(arguments) {
		m.Fail("the function's arguments do not take %d bytes", 8*len(arguments))
	}
	for i, v := range arguments {
		m.Values[assembly.Place{Space: assembly.Arguments, Index: i}] = v
	}
	head, _ := w.bounds(m)
	enter(m, func() { w.runTo(m, head) })
	for _, a := range w.arrays {
		m.Slide(a.space, 0)
	}
	if w.counters == nil { // a guess, which weaken checks in each case
		for p, v := range m.Values {
			if v.Word == arguments[countArgument].Word {
				w.counters = append(w.counters, p)
			}
		}
	}
	return m, n
}

func (w *walk) turn(u words.Unit, turn stage) (*assembly.Machine, kernel.Form) {
	m := w.open(u, w.state.Forgetful(), true)
	last, left := u.Choose(2) == 0, kernel.Form(nil) // after this turn
	if !last {
		left = u.Product(u.Unknown(claims.Counts), kernel.Int(w.step))
	}
	for _, p := range w.counters {
		m.Values[p] = assembly.Value{Word: words.Of(left.Plus(kernel.Int(w.step)), 64)}
	}
	head, exit := w.bounds(m)
	turn(m, func() {
		m.Step()
		w.runTo(m, head, exit)
		u.Require(last == (m.PC == exit), "the loop is not shown to go through n elements")
	})
	for _, a := range w.arrays {
		before, after := w.cursor(a)
		m.Slide(a.space, after-before)
	}
	m.PC = head
	return m, left
}

// span returns the places of so many words, from an offset in bytes on.
func span(space assembly.Space, offset, count int) (places []assembly.Place) {
	for i := range count {
		places = append(places, assembly.Place{Space: space, Index: offset/8 + i})
	}
	return places
}
