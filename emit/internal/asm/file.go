package asm

import (
	"fmt"
	"slices"

	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// A Func is an assembly function as Go declares it. Each parameter is one word.
type Func struct {
	Name string
	plan.Signature

	// Backend is the part of the plan that the function carries out.
	Backend plan.Backend
}

// Method returns the function that stands in for a routine's method. Its first
// parameter is that method's receiver, and more are its last ones.
func Method(r plan.Routine, gate *cpu.Gate, more ...plan.Param) Func {
	s := r.Signature(64)
	s.Params = slices.Concat(s.Params, more)
	return Func{string(r) + gate.Name, s, plan.Backend{Routine: r, Gate: gate}}
}

// Result returns the place of the function's first result.
func (fn Func) Result() Argument { return Arg(fn.Results[0].Name, len(fn.Params)) }

// A File is a finished assembly file.
type File struct {
	Topic string // part of the file's name
	Funcs []*Function

	set        *InstructionSet
	paragraphs []paragraph
}

// A paragraph is a comment, and the definitions that it is about.
type paragraph struct {
	doc         string
	definitions []definition
}

// A definition is a named operand or constant, a table, a macro or a function.
type definition interface {
	identifier() string
	print(*printer)
}

// A Function is a Func with its code.
type Function struct {
	Func
	frameBytes int
	body       []Statement
}

// String returns the declaration.
func (f Func) String() string {
	if f.Results == nil {
		return fmt.Sprintf("func %s(%s)", f.Name, f.Params)
	}
	return fmt.Sprintf("func %s(%s) (%s)", f.Name, f.Params, f.Results)
}

func (a *alias) identifier() string    { return a.name }
func (c *Constant) identifier() string { return c.name }
func (t *Table) identifier() string    { return t.name }
func (m *Macro) identifier() string    { return m.name }
func (f *Function) identifier() string { return f.Name }

// Constants returns the names of the Go constants that the function reads.
func (f *Function) Constants() []string {
	var refs references
	_, _ = f.expand(&refs) // Print reports any fault
	return slices.Compact(slices.Sorted(slices.Values(refs.goConstants)))
}

// Print checks these functions of the file. It returns their text, with the
// names, macros, tables and includes that they refer to.
func (f File) Print(funcs []*Function) (string, error) {
	var refs references
	for _, fn := range funcs {
		if !slices.Contains(f.Funcs, fn) {
			return "", fmt.Errorf("the assembly file %s has no function %s", f.Topic, fn.Name)
		}
		if err := f.set.check(fn, &refs); err != nil {
			return "", fmt.Errorf("the %s assembly of %s: %w", f.set.Arch, fn.Name, err)
		}
	}
	kept := refs.keep(f.paragraphs)
	if err := f.set.checkNames(kept); err != nil {
		return "", fmt.Errorf("the %s assembly file %s: %w", f.set.Arch, f.Topic, err)
	}
	return printFile(refs.includes(), kept), nil
}
