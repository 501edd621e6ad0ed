// Package divsteps writes safegcd for amd64: the [Machine] that runs the program of
// package divstep, and a program of its own for CPUs with [AVX512].
package divsteps

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/divstep"
)

// Machine runs safegcd on the instructions that every amd64 CPU has. AX is its
// own scratch register.
type Machine struct {
	*asm.Writer
	divstep.Registers

	// Lean picks a step of 13 instructions and three and a half cycles, in place of
	// one of 15 and three. It pays where scalar products compete with the steps.
	Lean bool

	zero asm.Operand
}

// InstructionSet implements divstep.Machine.
func (*Machine) InstructionSet() *asm.InstructionSet { return x86.Set }

// Open implements divstep.Machine.
func (m *Machine) Open(f *asm.Writer) divstep.Registers {
	m.nameStepRegisters(f, registersDoc)
	m.NameSums(f, x86.R10, x86.R11, x86.R12, x86.R13)
	return m.Registers
}

const registersDoc = divstep.RegistersDoc + " ZERO holds 0. AX and DX are scratch."

// nameStepRegisters is Open for a program that needs no Sums. It leaves R10 to R13 free.
func (m *Machine) nameStepRegisters(f *asm.Writer, doc string) {
	m.Writer = f
	f.Doc(doc)
	m.NameSteps(f, x86.BX, x86.CX, x86.SI, x86.DI, x86.BP, x86.R8, x86.R9)
	m.Temp, m.Stack = x86.DX, x86.SP
	if m.Lean {
		m.GShort = 1
	}
	m.zero = f.Name("ZERO", x86.R14)
}

// Enter implements divstep.Machine.
func (m *Machine) Enter() { m.Op(x86.XORL, m.zero, m.zero) }

// Divstep implements divstep.Machine.
func (m *Machine) Divstep() {
	if m.Lean {
		m.leanStep()
	} else {
		m.quickStep()
	}
}

// In leanStep, ζ reaches G in four cycles, and G reaches ζ in three.
func (m *Machine) leanStep() {
	term, positive, swapped := m.Entries[0], m.Entries[1], m.Entries[2]
	m.Comment("If δ > 0 then V is all ones and U = ^F. Otherwise V = 0 and U = F.")
	m.Op(x86.MOVQ, m.Zeta, positive)
	m.Op(x86.SARQ, asm.Int(63), positive)
	m.Op(x86.MOVQ, m.F, term)
	m.Op(x86.XORQ, positive, term)
	m.nextZetas(swapped)
	m.Comment("Halve G, which is g − 1. If g was even, that carries, and U is cleared.")
	m.Op(x86.SARQ, asm.Int(1), m.G)
	m.Op(x86.CMOVQCS, m.zero, term)
	m.Comment("Swap if V plus the carry is negative: g was odd and δ > 0.")
	m.Op(x86.ADCQ, asm.Int(0), positive)
	m.Op(x86.CMOVQMI, swapped, m.Zeta)
	m.Op(x86.CMOVQMI, m.G, m.F)
	m.Op(x86.ADDQ, term, m.G)
}

func (m *Machine) nextZetas(swapped asm.Operand) {
	m.Comment("Q is the next ζ if f and g swap, and ZETA is the next ζ if they do not.")
	m.Op(x86.MOVQ, asm.Int(-2), swapped)
	m.Op(x86.SUBQ, m.Zeta, swapped)
	m.Op(x86.DECQ, m.Zeta)
}

// In quickStep, each of ζ, F and G is three cycles from its previous value, and
// nothing else lies on a longer path.
func (m *Machine) quickStep() {
	term, positive, swapped, old := m.Entries[0], m.Entries[1], m.Entries[2], m.Entries[3]
	m.Comment("If δ > 0 then V = 1 and U = F. Otherwise V = 0 and U = ^F.")
	m.Op(x86.MOVQ, m.F, term)
	m.Op(x86.NOTQ, term)
	m.Op(x86.MOVQ, m.Zeta, positive)
	m.Op(x86.SHRQ, asm.Int(63), positive)
	m.Op(x86.CMOVQNE, m.F, term)
	m.nextZetas(swapped)
	m.Comment("Halve G. If it was even, clear U so that nothing is subtracted.")
	m.Op(x86.MOVQ, m.G, old)
	m.Op(x86.SARQ, asm.Int(1), m.G)
	m.Op(x86.CMOVQCC, m.zero, term)
	m.Comment("Swap if G was odd and δ > 0.")
	m.Op(x86.TESTQ, old, positive)
	m.Op(x86.CMOVQNE, swapped, m.Zeta)
	m.Op(x86.CMOVQNE, m.G, m.F)
	m.Op(x86.SUBQ, term, m.G)
}

// narrow moves a wide immediate to AX.
func (m *Machine) narrow(src asm.Operand) asm.Operand {
	if imm, ok := src.(asm.Immediate); !ok || imm.Narrow {
		return src
	}
	m.Op(x86.MOVQ, src, x86.AX)
	return x86.AX
}

// Move implements divstep.Machine.
func (m *Machine) Move(src, dst asm.Operand) {
	if dst.Kind() == asm.InMemory {
		src = m.narrow(src)
	}
	m.Op(x86.MOVQ, src, dst)
}

var opcodes = [...]*asm.Opcode{
	divstep.Add: x86.ADDQ, divstep.Sub: x86.SUBQ, divstep.Mul: x86.IMULQ,
	divstep.And: x86.ANDQ, divstep.Or: x86.ORQ, divstep.Xor: x86.XORQ,
	divstep.Shl: x86.SHLQ, divstep.Shr: x86.SHRQ, divstep.Sar: x86.SARQ,
}

// Binary implements divstep.Machine.
func (m *Machine) Binary(op divstep.Op, src, dst asm.Operand) {
	m.Op(opcodes[op], m.narrow(src), dst)
}

// MulAdd implements divstep.Machine.
func (m *Machine) MulAdd(a, b, dst asm.Operand) {
	m.Op(x86.MOVQ, b, x86.AX)
	m.Op(x86.IMULQ, a, x86.AX)
	m.Op(x86.ADDQ, x86.AX, dst)
}

// WideMul implements divstep.Machine.
func (m *Machine) WideMul(a, b asm.Operand, sum divstep.Wide, add bool) {
	m.Op(x86.MOVQ, a, x86.AX)
	m.Op(x86.IMULQ, b)
	low, high := x86.MOVQ, x86.MOVQ
	if add {
		low, high = x86.ADDQ, x86.ADCQ
	}
	m.Op(low, x86.AX, sum.Lo)
	m.Op(high, x86.DX, sum.Hi)
}

// JumpUnlessZero implements divstep.Machine.
func (m *Machine) JumpUnlessZero(r asm.Operand, to asm.Label) {
	m.Op(x86.TESTQ, r, r)
	m.Op(x86.JNE, to)
}

// JumpIfEqual implements divstep.Machine.
func (m *Machine) JumpIfEqual(a, r asm.Operand, to asm.Label) {
	m.Op(x86.CMPQ, a, r)
	m.Op(x86.JEQ, to)
}

// JumpUnlessEqual implements divstep.Machine.
func (m *Machine) JumpUnlessEqual(a, r asm.Operand, to asm.Label) {
	m.Op(x86.CMPQ, a, r)
	m.Op(x86.JNE, to)
}

// Return implements divstep.Machine.
func (m *Machine) Return() { m.Op(x86.RET) }
