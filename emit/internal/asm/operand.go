package asm

import "fmt"

// A Kind is a sort of operand. Kinds are bits, so that a [Slot] can take several.
type Kind uint

// The kinds. The first five are the banks of registers.
const (
	General Kind = 1 << iota
	XMM
	YMM
	ZMM
	Mask

	InMemory
	Literal
	Pointer // the address of a table
	Target  // of a jump
	Flags   // a condition
	Shift   // a shifted register
)

// An Operand is what an instruction reads or writes.
type Operand interface {
	Value
	Kind() Kind
}

// A Register is one of the CPU's, under its own name.
type Register struct {
	Name string
	Bank Kind
}

// Memory is the place Base + Index·Scale + Offset. Index and Offset may be nil.
type Memory struct {
	Base, Index Operand
	Scale       int
	Offset      Expr
}

// At returns the place so many bytes from base.
func At(base Operand, offset Expr) Memory { return Memory{Base: base, Offset: offset} }

// Word returns the i-th 64-bit word at base.
func Word(base Operand, i int) Memory { return At(base, Number(8*i)) }

// An Argument is a parameter or the result of a function, each of which is a word.
type Argument struct {
	name  string
	index int
}

// Arg returns the argument with this name, which is the i-th.
func Arg(name string, i int) Argument { return Argument{name, i} }

// A Table is read-only data that only its file sees. See [Writer.Table].
type Table struct {
	name  string
	words []uint64
}

type tableWord struct {
	table *Table
	index int
}

type tableAddress struct{ table *Table }

// Words returns each word of the table as an operand.
func (t *Table) Words() []Operand {
	words := make([]Operand, len(t.words))
	for i := range words {
		words[i] = tableWord{t, i}
	}
	return words
}

// Address returns the address of the table.
func (t *Table) Address() Operand { return tableAddress{t} }

// An Immediate is a number within an instruction.
type Immediate struct {
	Value Expr

	// Narrow says that the writer expects Value to fit in 32 signed bits. It only
	// helps to choose instructions: the check looks at the value itself.
	Narrow bool
}

// Int returns a decimal immediate.
func Int(v int) Immediate { return Immediate{Number(v), int(int32(v)) == v} }

// Hex returns a hexadecimal immediate.
func Hex(v uint64) Immediate { return Immediate{Bits(v), int64(int32(v)) == int64(v)} }

// Imm returns an immediate that may be of any size.
func Imm(e Expr) Immediate { return Immediate{Value: e} }

// Imm32 returns an immediate that is expected to fit in 32 signed bits.
func Imm32(e Expr) Immediate { return Immediate{e, true} }

// A Label is a place in a function. As an operand it is the target of a jump.
type Label string

// A Condition is a test of the flags, on arm64.
type Condition string

// ShiftedRight is a register after an arithmetic shift, on arm64.
type ShiftedRight struct {
	Register Operand
	By       int
}

// An alias is an operand that has a name in the file. See [Writer.Name].
type alias struct {
	name    string
	operand Operand
}

func (m Memory) String() string {
	text := "(" + m.Base.String() + ")"
	if m.Offset != nil {
		text = m.Offset.String() + text
	}
	if m.Index != nil {
		text += fmt.Sprintf("(%v*%d)", m.Index, m.Scale)
	}
	return text
}

func (r Register) String() string     { return r.Name }
func (a Argument) String() string     { return fmt.Sprintf("%s+%d(FP)", a.name, 8*a.index) }
func (t *Table) String() string       { return t.name + "<>" }
func (w tableWord) String() string    { return fmt.Sprintf("%v+%d(SB)", w.table, 8*w.index) }
func (a tableAddress) String() string { return fmt.Sprintf("$%v(SB)", a.table) }
func (i Immediate) String() string    { return "$" + i.Value.String() }
func (l Label) String() string        { return string(l) }
func (c Condition) String() string    { return string(c) }
func (s ShiftedRight) String() string { return fmt.Sprintf("%v->%d", s.Register, s.By) }
func (a *alias) String() string       { return a.name }

func (r Register) Kind() Kind   { return r.Bank }
func (Memory) Kind() Kind       { return InMemory }
func (Argument) Kind() Kind     { return InMemory }
func (tableWord) Kind() Kind    { return InMemory }
func (tableAddress) Kind() Kind { return Pointer }
func (Immediate) Kind() Kind    { return Literal }
func (Label) Kind() Kind        { return Target }
func (Condition) Kind() Kind    { return Flags }
func (ShiftedRight) Kind() Kind { return Shift }
func (a *alias) Kind() Kind     { return a.operand.Kind() }

// Kind takes a parameter for a register. The check sees its argument instead.
func (Param) Kind() Kind { return General }
