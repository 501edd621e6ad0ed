package assembly

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// An Extension is a set of instructions that not every CPU has.
type Extension int

// The extensions.
const (
	Baseline Extension = iota
	ADX                // with BMI2
	AVX2
	AVX512 // its foundation
	IFMA
)

// has reports whether the CPUs with e have the other too. Each vector extension includes
// those before it.
func (e Extension) has(other Extension) bool {
	return other == Baseline || other == e || AVX2 <= other && other < e
}

// A Machine runs one function, in one case of a proof.
type Machine struct {
	words.Unit
	State
	Function *Function
	Done     bool

	// Stepped is told of each instruction that has run, if it is set.
	Stepped func(Instruction)

	extension Extension
	flags     flags
	executed  int
	secret    bool // whether the present instruction has read a secret
}

// New returns a machine in a state, with nothing known of its flags.
func New(c *kernel.Context, fn *Function, extension Extension, s State) *Machine {
	c.At = kernel.Place{File: fn.File.Name, Line: fn.Line}
	return &Machine{Unit: words.Unit{Context: c}, State: s, Function: fn, extension: extension}
}

// A rule gives the meaning of an opcode with such operands.
type rule struct {
	op       string
	operands []Kind
	needs    Extension
	run      func(m *Machine, o []Operand)
}

func on(operands ...Kind) []Kind { return operands }

var rules = map[Arch]map[string][]rule{AMD64: byOpcode(amd64Rules(), avxRules()), ARM64: byOpcode(arm64Rules())}

func byOpcode(lists ...[]rule) map[string][]rule {
	table := map[string][]rule{}
	for _, r := range slices.Concat(lists...) {
		table[r.op] = append(table[r.op], r)
	}
	return table
}

// rule returns the meaning of an instruction, on the CPUs that have an extension.
func (fn *Function) rule(in Instruction, extension Extension) (rule, error) {
	claim := "the prover does not understand %v"
	for _, r := range rules[fn.File.Arch][in.Op] {
		switch {
		case !slices.EqualFunc(r.operands, in.Operands, func(k Kind, o Operand) bool { return k&o.Kind != 0 }):
		case extension.has(r.needs):
			return r, nil
		default:
			claim = "%v needs a CPU feature that this routine is not guarded by"
		}
	}
	return rule{}, &kernel.Failure{Place: kernel.Place{File: fn.File.Name, Line: in.Line}, Claim: fmt.Sprintf(claim, in)}
}

// Understood fails unless each instruction has a rule. That goes for those that never run
// too, since one such as PUSHQ changes how the assembler reads the rest.
func (fn *Function) Understood(extension Extension) error {
	for _, in := range fn.Code {
		if _, err := fn.rule(in, extension); err != nil {
			return err
		}
	}
	return nil
}

// maxExecuted is far more than any stretch between two cuts of a proof runs twice.
const maxExecuted = 200_000

// Next returns the instruction that is about to run.
func (m *Machine) Next() Instruction {
	if m.PC >= len(m.Function.Code) {
		m.Fail("the code runs past the end of its function")
	}
	in := m.Function.Code[m.PC]
	m.At.Line = in.Line
	return in
}

// Step runs one instruction.
func (m *Machine) Step() {
	in := m.Next()
	if m.executed++; m.executed > maxExecuted+len(m.Function.Code) {
		m.Fail("the code does not return within %d instructions", m.executed-1)
	}
	m.Poll()
	m.PC++
	m.secret = false
	r, err := m.Function.rule(in, m.extension)
	m.Pass(err)
	if r.run(m, in.Operands); m.Stepped != nil {
		m.Stepped(in)
	}
}

// Load returns what a place holds.
func (m *Machine) Load(p Place) Value {
	v, set := m.Values[p]
	if !set {
		m.Fail("word %d of %s is read, but may hold anything", p.Index, p.Space)
	}
	if m.regions[p.Space].input && m.written[p.Index] {
		m.Fail("%s[%d] is read after z[%[2]d] is written, and they may be the same", p.Space, p.Index)
	}
	m.secret = m.secret || v.Secret
	return v
}

// WordAt is Load for a place that must not hold a pointer.
func (m *Machine) WordAt(p Place) *words.Word { return m.word(m.Load(p)) }

func (m *Machine) word(v Value) *words.Word {
	if v.Term != nil {
		m.Fail("a secret lane leaves the vectors")
	}
	if v.Word == nil {
		m.Fail("a pointer is used as a number")
	}
	return v.Word
}

// pointer returns the address of a memory operand.
func (m *Machine) pointer(o Operand) Value {
	p := Value{Region: o.Base}
	if _, isRegion := m.regions[o.Base]; !isRegion {
		p = m.Load(Place{o.Base, 0})
	}
	if p.Secret {
		m.Fail("an address depends on a secret")
	}
	if p.Word != nil || o.Index != "" {
		m.Fail("%s is not at a known place in an argument, the frame or a table", o.Text)
	}
	return m.advance(p, o.Value)
}

func (m *Machine) advance(p Value, by *big.Int) Value {
	if by == nil || !signed32.Has(by) || !signed32.Has(big.NewInt(int64(p.Offset)+by.Int64())) {
		m.Fail("a pointer moves by an unknown amount, or too far")
	}
	p.Offset += int(by.Int64())
	return p
}

// access checks an access of so many bytes, and returns its first word.
func (m *Machine) access(p Value, size int, write bool) Place {
	switch r := m.regions[p.Region]; {
	case p.Far != nil:
		m.Fail("a pointer moves by an unknown amount, or too far")
	case p.Offset < r.start || p.Offset+size > r.end:
		m.Fail("an access at offset %d is outside %s", p.Offset, p.Region)
	case write && !r.writable:
		m.Fail("%s is written, and must not be", p.Region)
	case size >= 8 && p.Offset%8 != 0:
		m.Fail("an access at offset %d of %s is not aligned", p.Offset, p.Region)
	}
	return Place{p.Region, p.Offset / 8}
}

// Locate returns the place of a register, or of a word in memory.
func (m *Machine) Locate(o Operand) Place {
	if o.Kind == Memory {
		return m.access(m.pointer(o), 8, false)
	}
	return Place{o.Base, 0}
}

func (m *Machine) value(o Operand) Value {
	switch o.Kind {
	case Immediate:
		return Value{Word: words.Const(o.Value, 64)}
	case Address:
		return m.pointer(o)
	case Zero:
		return Value{Word: words.Int(0, 64)}
	}
	v := m.Load(m.Locate(o))
	if v.Term != nil {
		m.word(v) // which fails
	}
	return v
}

func (m *Machine) get(o Operand) *words.Word { return m.word(m.value(o)) }

// put stores a value, which is secret if the instruction has read anything that is.
func (m *Machine) put(o Operand, v Value) {
	p := Place{o.Base, 0}
	switch {
	case o.Kind == Memory:
		p = m.access(m.pointer(o), 8, true)
	case o.Kind == Zero:
		return
	case o.Base == "SP" || o.Base == "BP" && m.Function.Frame == 0:
		m.Fail("%s is written, and must not be", o.Base)
	}
	m.store(p, v)
}

func (m *Machine) store(p Place, v Value) {
	if p.Space == Output {
		m.written[p.Index] = true
	}
	v.Secret = m.secret
	m.Values[p] = v
}

func (m *Machine) set(o Operand, w *words.Word) { m.put(o, Value{Word: w}) }

// jump goes to a label if the condition holds.
func (m *Machine) jump(label Operand, condition kernel.Form) {
	to, known := m.Function.Labels[label.Text]
	if !known {
		m.Fail("there is no label %s, or a step jumps", label.Text)
	}
	if m.secret {
		m.Fail("a jump depends on a secret")
	}
	if m.Holds(condition) {
		m.PC = to
	}
}

// choose returns a if the condition holds, and otherwise b. Both were read.
func (m *Machine) choose(condition kernel.Form, a, b Value) Value {
	if m.Holds(condition) {
		return a
	}
	return b
}

// count returns an immediate from 0 up to but not including a limit.
func (m *Machine) count(o Operand, limit int) int {
	if !kernel.Between(0, limit-1).Has(o.Value) {
		m.Fail("%s is out of range, and may not mean what it says", o.Text)
	}
	return int(o.Value.Int64())
}

var signed32 = kernel.Signed(32)
