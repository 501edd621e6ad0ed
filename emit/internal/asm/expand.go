package asm

import (
	"cmp"
	"fmt"
	"math/bits"
)

// An expansion is a function as the CPU will run it: it has no macros and no
// names, and each of its expressions is a Number.
type expansion struct {
	instructions []placed
	labels       []Label
}

// A placed instruction knows the macro that it came from, for error messages.
type placed struct {
	Instruction
	within *Macro
}

func (p placed) String() string {
	text := p.Opcode.Name + " " + list(p.Operands)
	if p.within != nil {
		return text + " in " + p.within.name
	}
	return text
}

// A scope is the body of a function or a macro while it is expanded. It notes all
// that the body refers to, so what is printed is just what was checked.
type scope struct {
	*expansion
	*references
	macro *Macro          // nil in the function itself
	args  map[Param]Value // expanded
}

func (fn *Function) expand(refs *references) (*expansion, error) {
	s := scope{expansion: new(expansion), references: refs}
	s.note(fn)
	return s.expansion, s.add(fn.body)
}

func (s scope) add(body []Statement) error {
	for _, statement := range body {
		if err := statement.expand(s); err != nil {
			return fmt.Errorf("%v: %w", statement, err)
		}
	}
	return nil
}

func (comment) expand(scope) error { return nil }

func (l Label) expand(s scope) error {
	s.labels = append(s.labels, l)
	return nil
}

func (in Instruction) expand(s scope) (err error) {
	operands := make([]Operand, len(in.Operands))
	for i, o := range in.Operands {
		if operands[i], err = s.operand(o); err != nil {
			return err
		}
	}
	s.instructions = append(s.instructions, placed{Instruction{in.Opcode, operands}, s.macro})
	return nil
}

func (u Use) expand(outer scope) (err error) {
	if len(u.args) != len(u.macro.params) {
		return fmt.Errorf("the macro is %v", u.macro)
	}
	outer.note(u.macro)
	inner := scope{outer.expansion, outer.references, u.macro, map[Param]Value{}}
	for i, p := range u.macro.params {
		if inner.args[p], err = outer.value(u.args[i]); err != nil {
			return err
		}
	}
	return inner.add(u.macro.body)
}

func (s scope) value(v Value) (Value, error) {
	switch v := v.(type) {
	case Param:
		if s.args[v] == nil {
			return nil, fmt.Errorf("%v is no parameter here", v)
		}
		return s.args[v], nil
	case Expr:
		return v.evaluate(s)
	case *alias:
		s.note(v)
		return scope{references: s.references}.value(v.operand)
	case Immediate:
		n, err := v.Value.evaluate(s)
		return Imm(n), err
	case ShiftedRight:
		r, err := s.operand(v.Register)
		return ShiftedRight{r, v.By}, err
	case Memory:
		return s.memory(v)
	case tableWord:
		s.note(v.table)
	case tableAddress:
		s.note(v.table)
	}
	return v, nil
}

func (s scope) operand(o Operand) (Operand, error) {
	v, err := s.value(o)
	if err != nil {
		return nil, err
	}
	expanded, ok := v.(Operand)
	if !ok {
		return nil, fmt.Errorf("%v is %v, which is no operand", o, v)
	}
	return expanded, nil
}

func (s scope) memory(m Memory) (_ Memory, err error) {
	if m.Base, err = s.operand(m.Base); err != nil {
		return m, err
	}
	if m.Index != nil {
		if m.Index, err = s.operand(m.Index); err != nil {
			return m, err
		}
	}
	if m.Offset != nil {
		m.Offset, err = m.Offset.evaluate(s)
	}
	return m, err
}

func (n Number) evaluate(scope) (Number, error) { return n, nil }
func (b Bits) evaluate(scope) (Number, error)   { return Number(b), nil }

func (c *Constant) evaluate(s scope) (Number, error) {
	s.note(c)
	return Number(c.value), nil
}

func (c GoConstant) evaluate(s scope) (Number, error) {
	s.goConstants = append(s.goConstants, c.Name)
	return Number(c.Value), nil
}

func (p Param) evaluate(s scope) (Number, error) {
	if n, ok := s.args[p].(Number); ok {
		return n, nil
	}
	return 0, fmt.Errorf("%v is no number here", p)
}

func (f formula) evaluate(s scope) (Number, error) {
	a, errLeft := f.left.evaluate(s)
	b, errRight := f.right.evaluate(s)
	if err := cmp.Or(errLeft, errRight); err != nil {
		return 0, err
	}
	switch f.op {
	case plus:
		return a + b, nil
	case minus:
		return a - b, nil
	case times:
		return a * b, nil
	}
	if b < 0 || b > Number(bits.LeadingZeros64(uint64(a))) {
		return 0, fmt.Errorf("%v<<%v does not fit in a word", a, b)
	}
	return a << b, nil
}
