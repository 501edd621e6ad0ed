package asm

import (
	"fmt"
	"strings"
)

// A Statement is a part of the body of a function or a macro.
type Statement interface {
	// String returns the statement as it is printed.
	String() string
	// expand adds it to the expansion of its function.
	expand(scope) error
}

// An Instruction has its operands in Go's order, with the destination last.
type Instruction struct {
	Opcode   *Opcode
	Operands []Operand
}

// A Macro is a named list of statements. See [Writer.Macro].
type Macro struct {
	name   string
	params []Param
	body   []Statement
}

// A Use is a macro with an argument for each of its parameters.
type Use struct {
	macro *Macro
	args  []Value
}

// With returns a use of the macro.
func (m *Macro) With(args ...Value) Use { return Use{m, args} }

// A comment starts a paragraph of statements.
type comment string

func (in Instruction) String() string {
	return strings.TrimSpace(fmt.Sprintf("%-7s %s", in.Opcode.Name, list(in.Operands)))
}

func (m *Macro) String() string  { return call(m.name, m.params) }
func (u Use) String() string     { return call(u.macro.name, u.args) }
func (c comment) String() string { return string(c) }

func list[V Value](items []V) string { return join(items, ", ") }

func join[V Value](items []V, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

func call[V Value](name string, args []V) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + list(args) + ")"
}
