package assembly

import (
	"encoding/binary"
	"math/big"
	"reflect"
	"slices"

	"github.com/invgen/invgen/internal/prove/words"
)

// A Term is a lane whose arithmetic is put off: an input, or an operation on other values.
// Were all lanes worked out together, their cases would multiply. So the machine only notes
// how each is made, and a proof then takes one [Circuit] at a time.
type Term struct {
	op   *operation // nil for an input
	args []Value
}

// An operation gives one lane from others, and from nothing else.
type operation func(u words.Unit, a ...*words.Word) *words.Word

// Input returns a secret word that differs from all others. It is made of two inputs if
// the lanes have 32 bits.
func Input(laneBits int) Value {
	if laneBits == 32 {
		return Value{Term: &Term{&pair, []Value{Input(64), Input(64)}}, Secret: true}
	}
	return Value{Term: new(Term), Secret: true}
}

// apply does an operation, or puts it off if one of its arguments was.
func (m *Machine) apply(op *operation, args ...Value) Value {
	if slices.ContainsFunc(args, func(v Value) bool { return v.Term != nil }) {
		return Value{Term: &Term{op, args}}
	}
	ws := make([]*words.Word, len(args))
	for i, v := range args {
		ws[i] = m.word(v)
	}
	return Value{Word: (*op)(m.Unit, ws...)}
}

func isPair(v Value) bool { return v.Term != nil && v.Term.op == &pair }

// half returns the low or the high 32 bits of a word, for an i of 0 or 1.
func (m *Machine) half(v Value, i int) Value {
	if isPair(v) {
		return v.Term.args[i]
	}
	return m.apply(&halves[i], v)
}

// Split returns the lanes in some words, for lanes of 32 or 64 bits.
func (m *Machine) Split(whole []Value, bits int) (lanes []Value) {
	if bits == 64 {
		return whole
	}
	for _, v := range whole {
		lanes = append(lanes, m.half(v, 0), m.half(v, 1))
	}
	return lanes
}

// Join undoes Split.
func (m *Machine) Join(lanes []Value, bits int) (whole []Value) {
	if bits == 64 {
		return lanes
	}
	for two := range slices.Chunk(lanes, 2) {
		low, high := two[0].Term, two[1].Term
		if low != nil && high != nil && low.op == &halves[0] && high.op == &halves[1] && low.args[0].Term == high.args[0].Term {
			whole = append(whole, low.args[0]) // a shuffle has moved both halves of one word
		} else {
			whole = append(whole, m.apply(&pair, two...))
		}
	}
	return whole
}

// Inputs returns the inputs that a value depends on, in the order in which it first uses them.
func Inputs(v Value) (inputs []Value) {
	seen := map[*Term]bool{nil: true}
	var visit func(v Value)
	visit = func(v Value) {
		if seen[v.Term] {
			return
		}
		if seen[v.Term] = true; v.Term.op == nil {
			inputs = append(inputs, v)
		}
		for _, arg := range v.Term.args {
			visit(arg)
		}
	}
	visit(v)
	return inputs
}

// A Circuit says how some values follow from some inputs. It belongs to no context.
// Its wires are numbered: first the inputs, and then the result of each gate.
type Circuit struct {
	inputs  int
	gates   []gate
	outputs []int
}

// A gate is an operation on wires or, if that is nil, a constant.
type gate struct {
	op    *operation
	wires []int
	value *big.Int
	bits  int
}

// Circuit returns the circuit that gives the outputs. They must depend on no other input.
func (m *Machine) Circuit(inputs, outputs []Value) Circuit {
	c, wires := Circuit{inputs: len(inputs)}, map[*Term]int{}
	for i, v := range inputs {
		if v.Term != nil {
			wires[v.Term] = i
		}
	}
	var wire func(v Value) int
	wire = func(v Value) int {
		if known, ok := wires[v.Term]; ok {
			return known
		}
		var g gate
		switch {
		case v.Term != nil && v.Term.op != nil:
			g.op = v.Term.op
			for _, arg := range v.Term.args {
				g.wires = append(g.wires, wire(arg))
			}
			wires[v.Term] = c.inputs + len(c.gates)
		case v.Word != nil && v.Word.Constant() != nil:
			g.value, g.bits = v.Word.Constant(), v.Word.Bits
		default:
			m.Fail("a lane depends on something that is no part of its chain")
		}
		c.gates = append(c.gates, g)
		return c.inputs + len(c.gates) - 1
	}
	for _, v := range outputs {
		c.outputs = append(c.outputs, wire(v))
	}
	return c
}

// Key returns a text that only equal circuits share.
func (c Circuit) Key() string {
	var text []byte
	put := func(numbers ...int) {
		for _, n := range numbers {
			text = binary.AppendUvarint(text, uint64(n))
		}
	}
	put(c.inputs, len(c.outputs))
	put(c.outputs...)
	for _, g := range c.gates {
		put(g.bits, len(g.wires))
		put(g.wires...)
		if text = binary.AppendUvarint(text, uint64(reflect.ValueOf(g.op).Pointer())); g.op == nil {
			text = binary.AppendUvarint(text, g.value.Uint64())
		}
	}
	return string(text)
}

// Run returns the outputs for these inputs.
func (c Circuit) Run(u words.Unit, inputs []*words.Word) []*words.Word {
	if len(inputs) != c.inputs {
		u.Fail("the prover gave a circuit the wrong number of inputs")
	}
	values := slices.Clone(inputs)
	at := func(wires []int) (list []*words.Word) {
		for _, wire := range wires {
			list = append(list, values[wire])
		}
		return list
	}
	for _, g := range c.gates {
		if g.op == nil {
			values = append(values, words.Const(g.value, g.bits))
		} else {
			values = append(values, (*g.op)(u, at(g.wires)...))
		}
	}
	return at(c.outputs)
}
