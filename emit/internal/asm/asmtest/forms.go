package asmtest

import (
	"slices"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// CheckForms requires Go's assembler to take every form of every opcode in a set,
// with each kind of operand and with immediates at both ends of their ranges. The
// samples give an operand of each kind that is particular to the architecture.
func CheckForms(t *testing.T, set *asm.InstructionSet, samples ...asm.Operand) {
	t.Helper()
	const top asm.Label = "top"
	everything := &cpu.Gate{Arch: set.Arch, Features: cpu.Features}
	w := asm.NewWriter(set)
	samples = append(samples, top, w.Table("A table.", "table", []uint64{1}).Address())
	w.Func(asm.Method(plan.Mul, everything), 8, "has every instruction.")
	w.Label(top)
	for _, op := range set.Opcodes {
		for _, form := range op.Forms {
			for _, operands := range combinations(t, form.Slots, samples) {
				w.Op(op, operands...)
			}
		}
	}
	f := w.Finish("forms")
	assemble(t, set.Arch, Alone(t, f, f.Funcs[0]), nil)
}

func combinations(t *testing.T, slots []asm.Slot, samples []asm.Operand) (all [][]asm.Operand) {
	if len(slots) == 0 {
		return [][]asm.Operand{nil}
	}
	slot := slots[0]
	choices := append(slices.Clone(samples), asm.Imm(asm.Number(slot.Min)), asm.Imm(asm.Number(slot.Max)))
	choices = slices.DeleteFunc(choices, func(o asm.Operand) bool { return slot.Kinds&o.Kind() == 0 })
	if len(choices) == 0 {
		t.Fatalf("no sample is of the kinds %b", slot.Kinds)
	}
	for _, rest := range combinations(t, slots[1:], samples) {
		for _, first := range choices {
			all = append(all, append([]asm.Operand{first}, rest...))
		}
	}
	return all
}
