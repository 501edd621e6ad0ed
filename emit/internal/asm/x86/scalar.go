package x86

import (
	"math"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
)

// The operands of instructions on general registers.
var (
	reg, mem, regMem       = asm.In(asm.General), asm.In(asm.InMemory), asm.In(asm.General | asm.InMemory)
	toReg, toMem, toRegMem = asm.Out(asm.General), asm.Out(asm.InMemory), asm.Out(asm.General | asm.InMemory)

	// A 64-bit instruction has room for 32 bits, and extends their sign. Go's
	// assembler accepts $0xffffffff for some of them, and it then means −1.
	signed32 = asm.Between(math.MinInt32, math.MaxInt32)
	any32    = asm.Between(math.MinInt32, math.MaxUint32)

	// The CPU reads only the low bits of a shift's count.
	count64, count32 = asm.Between(0, 63), asm.Between(0, 31)

	target = asm.In(asm.Target)
)

// arithmetic returns the forms of dst = dst op src, with such an immediate.
func arithmetic(immediate asm.Slot) []asm.Form {
	return []asm.Form{asm.Takes(immediate.Or(asm.General), toRegMem), asm.Takes(mem, toReg)}
}

// Moves.
var (
	MOVQ       = Set.Define("MOVQ", asm.Takes(asm.AnyWord().Or(asm.General|asm.InMemory), toReg), asm.Takes(signed32.Or(asm.General), toMem))
	MOVL       = Set.Define("MOVL", arithmetic(any32)...)
	LEAQ       = Set.Define("LEAQ", asm.Takes(mem, toReg))
	CMOVQCC    = Set.Define("CMOVQCC", asm.Takes(regMem, toReg))
	CMOVQCS    = Set.Define("CMOVQCS", asm.Takes(regMem, toReg))
	CMOVQNE    = Set.Define("CMOVQNE", asm.Takes(regMem, toReg))
	CMOVQMI    = Set.Define("CMOVQMI", asm.Takes(regMem, toReg))
	PREFETCHT0 = Set.Define("PREFETCHT0", asm.Takes(mem))
)

// Sums and logic.
var (
	ADDQ  = Set.Define("ADDQ", arithmetic(signed32)...)
	ADCQ  = Set.Define("ADCQ", arithmetic(signed32)...)
	SUBQ  = Set.Define("SUBQ", arithmetic(signed32)...)
	SBBQ  = Set.Define("SBBQ", arithmetic(signed32)...)
	ANDQ  = Set.Define("ANDQ", arithmetic(signed32)...)
	ORQ   = Set.Define("ORQ", arithmetic(signed32)...)
	XORQ  = Set.Define("XORQ", arithmetic(signed32)...)
	ANDL  = Set.Define("ANDL", arithmetic(any32)...)
	XORL  = Set.Define("XORL", arithmetic(any32)...)
	DECQ  = Set.Define("DECQ", asm.Takes(toRegMem))
	DECL  = Set.Define("DECL", asm.Takes(toRegMem))
	NEGQ  = Set.Define("NEGQ", asm.Takes(toRegMem))
	NOTQ  = Set.Define("NOTQ", asm.Takes(toRegMem))
	ADCXQ = Set.Define("ADCXQ", asm.Takes(regMem, toReg).On(cpu.ADX))
	ADOXQ = Set.Define("ADOXQ", asm.Takes(regMem, toReg).On(cpu.ADX))
)

// Products. IMULQ with one operand multiplies AX, into DX and AX. MULXQ multiplies DX.
var (
	IMULQ  = Set.Define("IMULQ", asm.Takes(regMem), asm.Takes(regMem, toReg))
	IMUL3Q = Set.Define("IMUL3Q", asm.Takes(signed32, regMem, toReg))
	MULXQ  = Set.Define("MULXQ", asm.Takes(regMem, toReg, toReg).On(cpu.BMI2))
)

// Shifts and single bits. SHLQ with three operands shifts in bits of the second.
var (
	SHLQ   = Set.Define("SHLQ", asm.Takes(count64, toRegMem), asm.Takes(count64, reg, toRegMem))
	SHRQ   = Set.Define("SHRQ", asm.Takes(count64, toRegMem))
	SARQ   = Set.Define("SARQ", asm.Takes(count64, toRegMem))
	ROLQ   = Set.Define("ROLQ", asm.Takes(count64, toRegMem))
	BTRQ   = Set.Define("BTRQ", asm.Takes(count64, toRegMem))
	SHRL   = Set.Define("SHRL", asm.Takes(count32, toRegMem))
	SHLXQ  = Set.Define("SHLXQ", asm.Takes(reg, regMem, toReg).On(cpu.BMI2))
	SHRXQ  = Set.Define("SHRXQ", asm.Takes(reg, regMem, toReg).On(cpu.BMI2))
	TZCNTQ = Set.Define("TZCNTQ", asm.Takes(regMem, toReg).On(cpu.BMI1))
)

// Tests and jumps.
var (
	CMPQ  = Set.Define("CMPQ", asm.Takes(regMem, signed32.Or(asm.General)))
	TESTQ = Set.Define("TESTQ", asm.Takes(signed32.Or(asm.General), regMem))
	JMP   = Set.Define("JMP", asm.Takes(target))
	JEQ   = Set.Define("JEQ", asm.Takes(target))
	JNE   = Set.Define("JNE", asm.Takes(target))
	JGT   = Set.Define("JGT", asm.Takes(target))
	JLE   = Set.Define("JLE", asm.Takes(target))
	RET   = Set.Define("RET", asm.Takes())
)
