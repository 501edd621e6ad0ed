package asm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/invgen/invgen/emit/internal/cpu"
)

// A checker looks for what the assembler would refuse later, or worse, accept.
type checker struct {
	set *InstructionSet
	fn  *Function
	*expansion
}

// check returns the first fault in a function, after expanding its macros. It notes
// in refs all that the function uses.
func (s *InstructionSet) check(fn *Function, refs *references) error {
	if gate := fn.Backend.Gate; gate.Arch != s.Arch {
		return fmt.Errorf("its gate is for %s", gate.Arch)
	}
	expanded, err := fn.expand(refs)
	if err != nil {
		return err
	}
	c := checker{s, fn, expanded}
	for i, l := range c.labels {
		if slices.Contains(c.labels[:i], l) {
			return fmt.Errorf("the label %v is defined twice", l)
		}
	}
	for _, in := range c.instructions {
		if err := c.instruction(in.Instruction); err != nil {
			return fmt.Errorf("%v: %w", in, err)
		}
	}
	return nil
}

func (c *checker) instruction(in Instruction) error {
	if !slices.Contains(c.set.Opcodes, in.Opcode) {
		return errors.New("the opcode is unknown")
	}
	i := slices.IndexFunc(in.Opcode.Forms, func(f Form) bool {
		return slices.EqualFunc(f.Slots, in.Operands, func(s Slot, o Operand) bool { return s.Kinds&o.Kind() != 0 })
	})
	if i < 0 {
		return errors.New("the opcode does not take these kinds of operand")
	}
	form := in.Opcode.Forms[i]
	for i, o := range in.Operands {
		if err := c.operand(o, form.Slots[i]); err != nil {
			return err
		}
	}
	return c.features("the instruction", form.Needs)
}

func (c *checker) operand(o Operand, slot Slot) error {
	switch o := o.(type) {
	case Register:
		return c.register(o, slot.Written)
	case Memory:
		return c.memory(o, slot)
	case Immediate:
		return inRange("immediate", o.Value, slot.Min, slot.Max)
	case ShiftedRight:
		return errors.Join(c.general(o.Register, false), inRange("shift", Number(o.By), 0, 63))
	case tableWord:
		if slot.Written {
			return fmt.Errorf("the table %v is read-only", o.table)
		}
	case Label:
		if !slices.Contains(c.labels, o) {
			return fmt.Errorf("the label %v is not defined", o)
		}
	}
	return nil
}

func (c *checker) memory(m Memory, slot Slot) error {
	err := c.general(m.Base, slot.Advanced)
	if m.Index != nil {
		err = errors.Join(err, c.general(m.Index, false))
	}
	if m.Offset != nil {
		err = errors.Join(err, inRange("offset", m.Offset, math.MinInt32, math.MaxInt32))
	}
	return err
}

// general checks a part of an operand that must be a general register.
func (c *checker) general(o Operand, written bool) error {
	r, ok := o.(Register)
	if !ok || r.Bank != General {
		return fmt.Errorf("%v is not a general register", o)
	}
	return c.register(r, written)
}

func (c *checker) register(r Register, written bool) error {
	switch {
	case slices.Contains(c.set.Reserved, r):
		return fmt.Errorf("the register %v is reserved", r)
	case !slices.Contains(c.set.Registers, r):
		return fmt.Errorf("the register %v is unknown", r)
	case written && slices.Contains(c.set.ReadOnly, r):
		return fmt.Errorf("the register %v may only be read", r)
	case c.fn.frameBytes == 0 && slices.Contains(c.set.NeedFrame, r):
		return fmt.Errorf("nothing saves the register %v in a function without a frame", r)
	}
	return c.features(r.Name, c.set.Banks[r.Bank])
}

func (c *checker) features(subject string, needs AnyOf) error {
	if gate := c.fn.Backend.Gate; len(needs) > 0 && !slices.ContainsFunc(needs, gate.Has) {
		return fmt.Errorf("%s needs %v, and %s does not test for that", subject, []cpu.Feature(needs), gate.Variable())
	}
	return nil
}

// inRange checks an expression that expansion has made a Number.
func inRange(what string, e Expr, lo, hi int64) error {
	if n := int64(e.(Number)); n < lo || n > hi {
		return fmt.Errorf("the %s %#x is outside %#x to %#x, so it would not assemble as written", what, n, lo, hi)
	}
	return nil
}

// checkNames refuses a name that already has a meaning. The assembler replaces
// names as text, so it would read something other than what was checked.
func (s *InstructionSet) checkNames(paragraphs []paragraph) error {
	taken := map[string]bool{}
	for _, r := range s.Registers {
		taken[r.Name] = true
	}
	for _, op := range s.Opcodes {
		taken[op.Name] = true
	}
	for _, p := range paragraphs {
		for _, d := range p.definitions {
			if taken[d.identifier()] {
				return fmt.Errorf("the name %s has two meanings", d.identifier())
			}
			taken[d.identifier()] = true
		}
	}
	return nil
}
