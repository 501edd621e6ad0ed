package a64

import "github.com/invgen/invgen/emit/internal/asm"

// The operands.
var (
	reg, toReg        = asm.In(asm.General), asm.Out(asm.General)
	condition, target = asm.In(asm.Flags), asm.In(asm.Target)

	// The assembler builds in R27 any immediate that has no room in its instruction.
	regOrWord = asm.AnyWord().Or(asm.General)
	count     = asm.Between(0, 63)
)

// arithmetic returns the forms of dst = dst op src, and of dst = other op src.
func arithmetic(src asm.Slot) []asm.Form {
	return []asm.Form{asm.Takes(src, toReg), asm.Takes(src, reg, toReg)}
}

// Moves. MOVDPost loads from its base register, and then adds the offset to that.
var (
	MOVD     = Set.Define("MOVD", asm.Takes(regOrWord.Or(asm.InMemory|asm.Pointer), toReg), asm.Takes(reg, asm.Out(asm.InMemory)))
	MOVDPost = Set.Define("MOVD.P", asm.Takes(asm.Slot{Kinds: asm.InMemory, Advanced: true}, toReg))
)

// Sums, logic and shifts.
var (
	ADD  = Set.Define("ADD", arithmetic(regOrWord)...)
	ADDS = Set.Define("ADDS", arithmetic(regOrWord)...)
	SUB  = Set.Define("SUB", arithmetic(regOrWord)...)
	SUBS = Set.Define("SUBS", arithmetic(regOrWord)...)
	AND  = Set.Define("AND", arithmetic(regOrWord)...)
	ORR  = Set.Define("ORR", arithmetic(regOrWord)...)
	EOR  = Set.Define("EOR", arithmetic(regOrWord)...)
	ADC  = Set.Define("ADC", arithmetic(reg)...)
	ADCS = Set.Define("ADCS", arithmetic(reg)...)
	SBCS = Set.Define("SBCS", arithmetic(reg)...)
	EON  = Set.Define("EON", arithmetic(reg.Or(asm.Shift))...)
	LSL  = Set.Define("LSL", arithmetic(count)...)
	LSR  = Set.Define("LSR", arithmetic(count)...)
	ASR  = Set.Define("ASR", arithmetic(count)...)
)

// Products.
var (
	MUL   = Set.Define("MUL", arithmetic(reg)...)
	SMULH = Set.Define("SMULH", arithmetic(reg)...)
	UMULH = Set.Define("UMULH", arithmetic(reg)...)
	MADD  = Set.Define("MADD", asm.Takes(reg, reg, reg, toReg))
)

// Tests, selections and jumps.
var (
	TST   = Set.Define("TST", asm.Takes(regOrWord, reg))
	CCMP  = Set.Define("CCMP", asm.Takes(condition, reg, asm.Between(0, 31), asm.Between(0, 15)))
	CSEL  = Set.Define("CSEL", asm.Takes(condition, reg, reg, toReg))
	CINV  = Set.Define("CINV", asm.Takes(condition, reg, toReg))
	CSETM = Set.Define("CSETM", asm.Takes(condition, toReg))
	CBZ   = Set.Define("CBZ", asm.Takes(reg, target))
	CBNZ  = Set.Define("CBNZ", asm.Takes(reg, target))
	RET   = Set.Define("RET", asm.Takes())
)
