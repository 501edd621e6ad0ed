package arm64

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/a64"
	"github.com/invgen/invgen/emit/internal/divstep"
)

// machine runs safegcd.
type machine struct {
	*asm.Writer
	divstep.Registers
	scratch [3]asm.Operand
}

// InstructionSet implements divstep.Machine.
func (*machine) InstructionSet() *asm.InstructionSet { return a64.Set }

// Open implements divstep.Machine.
func (m *machine) Open(f *asm.Writer) divstep.Registers {
	m.Writer = f
	f.Doc(divstep.RegistersDoc + " R12 to R15 are scratch.")
	m.NameSteps(f, a64.R[0], a64.R[1], a64.R[2], a64.R[3], a64.R[4], a64.R[5], a64.R[6])
	m.NameSums(f, a64.R[7], a64.R[8], a64.R[9], a64.R[10])
	m.Temp, m.Stack, m.Locals = a64.R[12], a64.RSP, locals
	m.scratch = [3]asm.Operand{a64.R[13], a64.R[14], a64.R[15]}
	return m.Registers
}

// Enter implements divstep.Machine.
func (*machine) Enter() {}

// Divstep implements divstep.Machine.
func (m *machine) Divstep() {
	term := m.Entries[0]
	m.Comment("U is 0 if G is even. Otherwise it is F if δ > 0, and ^F if not.")
	m.Op(a64.EON, asm.ShiftedRight{Register: m.Zeta, By: 63}, m.F, term)
	m.Op(a64.TST, asm.Int(1), m.G)
	m.Op(a64.CSEL, a64.NE, term, a64.ZR, term)
	m.Comment("Swap if G is odd and δ > 0, which is when LT holds.")
	m.Op(a64.CCMP, a64.NE, m.Zeta, asm.Int(0), asm.Int(0))
	m.Op(a64.ASR, asm.Int(1), m.G)
	m.Op(a64.CSEL, a64.LT, m.G, m.F, m.F)
	m.Op(a64.CINV, a64.LT, m.Zeta, m.Zeta)
	m.Op(a64.SUB, asm.Int(1), m.Zeta)
	m.Op(a64.SUB, term, m.G)
}

// register returns src as a register, loading scratch register i if need be.
func (m *machine) register(src asm.Operand, i int) asm.Operand {
	switch {
	case src == asm.Int(0):
		return a64.ZR
	case src.Kind() == asm.General:
		return src
	}
	m.Op(a64.MOVD, src, m.scratch[i])
	return m.scratch[i]
}

// Move implements divstep.Machine.
func (m *machine) Move(src, dst asm.Operand) {
	if dst.Kind() == asm.InMemory {
		src = m.register(src, 0)
	}
	m.Op(a64.MOVD, src, dst)
}

var opcodes = [...]*asm.Opcode{
	divstep.Add: a64.ADD, divstep.Sub: a64.SUB, divstep.Mul: a64.MUL,
	divstep.And: a64.AND, divstep.Or: a64.ORR, divstep.Xor: a64.EOR,
	divstep.Shl: a64.LSL, divstep.Shr: a64.LSR, divstep.Sar: a64.ASR,
}

// Binary implements divstep.Machine. The assembler finds room for any immediate.
func (m *machine) Binary(op divstep.Op, src, dst asm.Operand) {
	if src.Kind() == asm.InMemory {
		src = m.register(src, 0)
	}
	m.Op(opcodes[op], src, dst)
}

// MulAdd implements divstep.Machine.
func (m *machine) MulAdd(a, b, dst asm.Operand) {
	m.Op(a64.MADD, m.register(a, 0), dst, m.register(b, 1), dst)
}

// WideMul implements divstep.Machine.
func (m *machine) WideMul(a, b asm.Operand, sum divstep.Wide, add bool) {
	a, b = m.register(a, 0), m.register(b, 1)
	if !add {
		m.Op(a64.MUL, a, b, sum.Lo)
		m.Op(a64.SMULH, a, b, sum.Hi)
		return
	}
	part := m.scratch[2]
	m.Op(a64.MUL, a, b, part)
	m.Op(a64.ADDS, part, sum.Lo)
	m.Op(a64.SMULH, a, b, part)
	m.Op(a64.ADC, part, sum.Hi)
}

// JumpUnlessZero implements divstep.Machine.
func (m *machine) JumpUnlessZero(r asm.Operand, to asm.Label) { m.Op(a64.CBNZ, r, to) }

// JumpIfEqual implements divstep.Machine.
func (m *machine) JumpIfEqual(a, r asm.Operand, to asm.Label) { m.Op(a64.CBZ, m.differences(a, r), to) }

// JumpUnlessEqual implements divstep.Machine.
func (m *machine) JumpUnlessEqual(a, r asm.Operand, to asm.Label) {
	m.Op(a64.CBNZ, m.differences(a, r), to)
}

// differences returns a scratch register with the bits in which a and r differ.
func (m *machine) differences(a, r asm.Operand) asm.Operand {
	m.Op(a64.EOR, m.register(a, 0), r, m.scratch[0])
	return m.scratch[0]
}

// Return implements divstep.Machine.
func (m *machine) Return() { m.Op(a64.RET) }
