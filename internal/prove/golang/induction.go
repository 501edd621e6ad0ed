package golang

import (
	"maps"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// An induction runs a loop whose number of turns is unknown. The loop has a position p,
// which starts at 0 and grows with each turn. At the start of a turn:
//
//   - the counter, if there is one, has made p strides, and each moving slice has lost its
//     first p items;
//   - the carried variables hold any secrets that the proof's [Invariant] allows;
//   - of each window, only the first p items have been written;
//   - a scratch region holds anything;
//   - all else is as it was before the loop.
//
// One case runs a turn from any such state, and shows that it ends in another. A second
// goes on after the loop. There, an item of a window is what the one turn that wrote it
// made of it, and that turn is run when the item is asked for.
//
// Which variable plays which part is a guess from the syntax; see loop.go. A wrong guess
// fails the first case.
type induction struct {
	*Machine
	test func() bool
	body func() (returned bool)

	counter *Value
	signed  bool
	stride  int
	moving  []*Value
	carried []*Value // leaves
	windows []Span   // without their lengths
	scratch []*Region

	// These are all that the loop can reach, and restore puts it as it was before the loop.
	leaves  []*Value
	regions []*Region
	restore func()
}

// An Invariant is what a proof knows of the variables that a loop carries. Whatever makes
// one must show that it holds at position 0. The loop then has a counter, so each turn adds
// 1 to the position.
type Invariant interface {
	// Start sets the variables to any values for which it holds at a position. That is the
	// last one, or else a turn follows.
	Start(p kernel.Form, last bool)

	// End requires it to hold after that turn.
	End()
}

type noInvariant struct{}

func (noInvariant) Start(kernel.Form, bool) {}
func (noInvariant) End()                    {}

// anyPosition is enough, since a counter or a length has at most 64 bits.
var anyPosition = kernel.Unsigned(64)

func (l *induction) run() {
	for _, r := range l.regions {
		l.settle(r)
	}
	l.carried = slices.DeleteFunc(l.carried, func(leaf *Value) bool { return leaf.retired })
	l.restore = l.save()
	var invariant Invariant = noInvariant{}
	if l.Invariant != nil && l.counter != nil {
		invariant = l.Invariant(l.carried)
	}

	p := l.Unknown(anyPosition)
	if l.Choose(2) == 0 {
		l.moveTo(p, nil)
		invariant.Start(p, false)
		l.turn(p)
		invariant.End()
		l.Done()
	}
	if l.counter != nil && l.Below(nil, p) { // the turn before was made
		if l.moveTo(p.Minus(kernel.Int(1)), nil); !l.test() {
			l.Done()
		}
	}
	frame := *l.frame
	frame.variables = maps.Clone(frame.variables) // an outer loop may declare them anew
	l.moveTo(p, func(w Span, i kernel.Form) *Value { return l.written(frame, w, i) })
	if invariant.Start(p, true); l.test() {
		l.Done()
	}
}

// save returns a function that puts all that the loop can reach as it is now.
func (l *induction) save() func() {
	leaves, regions := make([]Value, len(l.leaves)), make([]Region, len(l.regions))
	for i, leaf := range l.leaves {
		leaves[i] = *leaf
	}
	for i, r := range l.regions {
		regions[i] = *r
	}
	return func() {
		l.Cuts++
		for i, leaf := range l.leaves {
			*leaf = leaves[i]
		}
		for i, r := range l.regions {
			*r = regions[i]
		}
	}
}

// moveTo gives the state at a position. The items that earlier turns wrote are any secrets,
// unless earlier gives them.
func (l *induction) moveTo(p kernel.Form, earlier func(w Span, i kernel.Form) *Value) {
	l.restore()
	if c := l.counter; c != nil {
		count := l.Number(c, l.signed).Plus(l.Product(p, kernel.Int(l.stride)))
		c.Word = words.Of(l.Assume(count, values(c.Word.Bits, l.signed)), c.Word.Bits)
	}
	for _, v := range l.moving {
		l.Assume(v.Span.Len.Minus(p), NotNegative)
		v.Span = &Span{v.Span.Region, v.Span.From.Plus(p), v.Span.Len.Minus(p)}
	}
	for _, leaf := range l.carried {
		l.Forget(leaf)
		leaf.written = l.clock
	}
	for _, r := range l.scratch {
		l.Overwrite(Span{r, nil, kernel.Const(NotNegative.Hi)}, nil)
	}
	for _, w := range l.windows {
		var content Content
		if earlier != nil {
			content = func(i kernel.Form) *Value { return earlier(w, i) }
		}
		l.Overwrite(Span{w.Region, w.From, p}, content)
	}
}

// turn runs the loop once from position p, shows that it keeps to the rules, and returns
// the next position. If the loop's condition is false there, the case is over.
func (l *induction) turn(p kernel.Form) (next kernel.Form) {
	before, writes := map[*Value]Value{}, map[*Region]int{}
	for _, leaf := range l.leaves {
		before[leaf] = *leaf
	}
	for _, w := range l.windows {
		writes[w.Region] = len(w.writes)
	}
	// The proof would never learn what a turn has read or revealed.
	read, reveal := l.Read, l.Reveal
	l.Read, l.Reveal = nil, nil
	if !l.test() {
		l.Done()
	}
	l.Require(!l.body(), "the prover does not understand a return from a loop of unknown length")
	l.Read, l.Reveal = read, reveal
	l.RuleOut()

	const claim = "the loop is not shown to count its turns"
	step := kernel.Int(1)
	if c := l.counter; c != nil {
		old := before[c]
		l.Require(!c.Secret && l.Equal(l.Number(c, l.signed), l.Number(&old, l.signed).Plus(kernel.Int(l.stride))), claim)
	}
	for i, v := range l.moving {
		old := before[v].Span
		l.Require(v.Span != nil && v.Span.Region == old.Region, claim)
		if i == 0 && l.counter == nil {
			step = v.Span.From.Minus(old.From)
		}
		l.Require(l.AtMost(kernel.Int(1), step) && l.Equal(v.Span.From, old.From.Plus(step)) && l.Equal(v.Span.Len, old.Len.Minus(step)), claim)
	}
	for _, leaf := range l.leaves {
		if old := before[leaf]; !leaf.Same(&old) && leaf != l.counter && !slices.Contains(l.moving, leaf) && !slices.Contains(l.carried, leaf) {
			l.Require(false, "the loop's turns are not shown to start alike")
		}
	}
	for _, w := range l.windows {
		for _, s := range l.Writes(w.Region)[writes[w.Region]:] {
			l.Require(l.Inside(s, Span{w.Region, w.From.Plus(p), step}), "a turn of the loop is not shown to write only its own part of a slice")
		}
	}
	return p.Plus(step)
}

// written returns item i of a window after the loop. The turns' parts follow each other, so
// one turn has i in its part. This runs that turn again, and then puts all back.
func (l *induction) written(then frame, w Span, i kernel.Form) *Value {
	undo, now, at := l.save(), l.frame, l.At
	then.variables, then.reads = maps.Clone(then.variables), nil
	l.frame = &then
	p := i
	if l.counter == nil {
		p = l.Unknown(anyPosition)
		l.Assume(i.Minus(p), NotNegative)
	}
	l.moveTo(p, nil)
	if !l.Below(i, l.turn(p)) {
		l.Done()
	}
	v := l.Contents(w)(i)
	undo()
	l.frame, l.At = now, at
	return v
}
