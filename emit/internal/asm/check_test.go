package asm_test

import (
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/a64"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// A body writes the statements of a function.
type body func(*asm.Writer)

func op(opcode *asm.Opcode, operands ...asm.Operand) body {
	return func(w *asm.Writer) { w.Op(opcode, operands...) }
}

const n asm.Param = "n"

// through passes an argument down two macros, to a body that calls it n.
func through(inner body, arg asm.Value) body {
	return func(w *asm.Writer) {
		const outer asm.Param = "outer"
		m := w.Macro("is inside.", "INNER", []asm.Param{n}, func() { inner(w) })
		w.Use(w.Macro("is outside.", "OUTER", []asm.Param{outer}, func() { w.Use(m, outer) }), arg)
	}
}

// named writes an instruction on a register that has a name.
func named(name string, r asm.Operand) body {
	return func(w *asm.Writer) {
		w.Doc("A name.")
		w.Op(x86.NOTQ, w.Name(name, r))
	}
}

func loop(jumpTo asm.Label, labels ...asm.Label) body {
	return func(w *asm.Writer) {
		for _, l := range labels {
			w.Label(l)
		}
		through(op(x86.JNE, n), jumpTo)(w)
	}
}

func printBody(gate *cpu.Gate, frameBytes int, b body) error {
	set := x86.Set
	if gate.Arch == cpu.ARM64 {
		set = a64.Set
	}
	w, fn := asm.NewWriter(set), asm.Method(plan.Mul, gate)
	w.Func(fn, frameBytes, "is under test.")
	b(w)
	f := w.Finish("test")
	_, err := f.Print(f.Funcs)
	return err
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

// Each fault stands beside a sound body that differs from it as little as it can.
func TestFaultsAreRefused(t *testing.T) {
	amd, arm := cpu.BaseAMD64, cpu.BaseARM64
	ax, mem, r0 := x86.AX, asm.Word(x86.SI, 0), a64.R[0]
	mask := op(x86.ANDQ, asm.Imm32(asm.Plus(asm.TwoTo(n), -1)), ax)
	power, shift := op(x86.MOVQ, asm.Imm(asm.TwoTo(n)), ax), op(x86.SHLQ, asm.Imm(n), ax)
	table := func(store bool) body {
		return func(w *asm.Writer) {
			if word := w.Table("A table.", "table", []uint64{1}).Words()[0]; store {
				w.Op(x86.MOVQ, ax, word)
			} else {
				w.Op(x86.MOVQ, word, ax)
			}
		}
	}
	for _, c := range []struct {
		name         string
		gate         *cpu.Gate
		sound, fault body
		want         string
	}{
		{"invented opcode", amd, op(x86.NOTQ, ax), op(&asm.Opcode{Name: "NOTQQ", Forms: x86.NOTQ.Forms}, ax), "NOTQQ AX: the opcode is unknown"},
		{"foreign opcode", arm, op(a64.RET), op(x86.RET), "opcode is unknown"},
		{"foreign register", arm, op(a64.MOVD, r0, r0), op(a64.MOVD, ax, r0), "AX is unknown"},
		{"operand too many", amd, op(x86.NOTQ, ax), op(x86.NOTQ, ax, ax), "kinds of operand"},
		{"two places in memory", amd, op(x86.ADDQ, ax, mem), op(x86.ADDQ, mem, mem), "kinds of operand"},
		{"mixed widths", cpu.BatchAVX512, op(x86.VPADDQ, x86.Z[0], x86.Z[1], x86.Z[2]), op(x86.VPADDQ, x86.Y[0], x86.Z[1], x86.Z[2]), "kinds of operand"},
		{"memory as a base", amd, through(op(x86.NOTQ, asm.Word(n, 0)), ax), through(op(x86.NOTQ, asm.Word(n, 0)), mem), "not a general register"},
		{"store to a table", amd, table(false), table(true), "read-only"},

		{"R15", amd, op(x86.NOTQ, x86.R14), op(x86.NOTQ, x86.R15), "R15 is reserved"},
		{"R15 by a name", amd, named("T", x86.R14), named("T", x86.R15), "R15 is reserved"},
		{"R15 as an index", amd, op(x86.NOTQ, asm.Memory{Base: ax, Index: ax, Scale: 8}), op(x86.NOTQ, asm.Memory{Base: ax, Index: x86.R15, Scale: 8}), "R15 is reserved"},
		{"write to SP", amd, op(x86.MOVQ, x86.SP, ax), op(x86.MOVQ, ax, x86.SP), "SP may only be read"},
		{"SP as a second result", cpu.MultiplyADX, op(x86.MULXQ, x86.SP, ax, ax), op(x86.MULXQ, ax, x86.SP, ax), "SP may only be read"},
		{"RSP advanced", arm, op(a64.MOVD, asm.Word(a64.RSP, 1), r0), op(a64.MOVDPost, asm.Word(a64.RSP, 1), r0), "RSP may only be read"},

		{"ADX", amd, op(x86.ADCQ, ax, ax), op(x86.ADCXQ, ax, ax), "needs [ADX]"},
		{"BMI1", cpu.BatchAVX2, op(x86.SARQ, asm.Int(1), ax), op(x86.TZCNTQ, ax, ax), "needs [BMI1]"},
		{"IFMA", cpu.BatchAVX512, op(x86.VPMULUDQ, mem, x86.Z[0], x86.Z[0]), op(x86.VPMADD52LUQ, mem, x86.Z[0], x86.Z[0]), "needs [AVX512IFMA]"},
		{"Z registers", cpu.BatchAVX2, op(x86.VPADDQ, mem, x86.Y[0], x86.Y[0]), op(x86.VPADDQ, mem, x86.Z[0], x86.Z[0]), "Z0 needs [AVX512F]"},
		{"K registers", cpu.BatchAVX2, op(x86.VZEROUPPER), op(x86.KMOVW, ax, x86.K1), "K1 needs [AVX512F]"},

		{"32 ones", amd, op(x86.ANDL, asm.Hex(0xffffffff), ax), op(x86.ANDQ, asm.Hex(0xffffffff), ax), "immediate 0xffffffff"},
		{"sign bit", amd, op(x86.ORQ, asm.Hex(0x7fffffff), ax), op(x86.ORQ, asm.Hex(0x80000000), ax), "immediate 0x80000000"},
		{"stored sign bit", amd, op(x86.MOVQ, asm.Hex(0x80000000), ax), op(x86.MOVQ, asm.Hex(0x80000000), mem), "immediate 0x80000000"},
		{"33 bits", amd, op(x86.MOVL, asm.Hex(1<<31), ax), op(x86.MOVL, asm.Hex(1<<32), ax), "immediate 0x100000000"},
		{"Go constant", amd, op(x86.ADDQ, asm.Imm(asm.GoConstant{Name: "c", Value: 1}), ax), op(x86.SHLQ, asm.Imm(asm.GoConstant{Name: "c", Value: 75}), ax), "immediate 0x4b"},
		{"offset", amd, op(x86.NOTQ, asm.At(ax, asm.Number(1<<31-1))), op(x86.NOTQ, asm.At(ax, asm.Number(1<<31))), "offset 0x80000000"},
		{"32-bit shift", amd, op(x86.SHRL, asm.Int(31), ax), op(x86.SHRL, asm.Int(32), ax), "immediate 0x20"},
		{"arm64 shift", arm, op(a64.LSL, asm.Int(63), r0), op(a64.LSL, asm.Int(64), r0), "immediate 0x40"},
		{"long shift in a macro", amd, through(shift, asm.Number(63)), through(shift, asm.Number(64)), "SHLQ $64, AX in INNER"},
		{"negative shift in a macro", amd, through(shift, asm.Number(0)), through(shift, asm.Number(-1)), "immediate -0x1"},
		{"mask in a macro", amd, through(mask, asm.Number(31)), through(mask, asm.Number(32)), "immediate 0xffffffff"},
		{"power in a macro", amd, through(power, asm.Number(63)), through(power, asm.Number(64)), "1<<64 does not fit"},

		{"register for a number", amd, through(shift, asm.Number(1)), through(shift, ax), "n is no number"},
		{"number for a register", amd, through(op(x86.NOTQ, n), ax), through(op(x86.NOTQ, n), asm.Number(1)), "no operand"},
		{"stray parameter", amd, through(op(x86.NOTQ, n), ax), op(x86.NOTQ, n), "no parameter"},
		{"undefined label", amd, loop("again", "again"), loop("agian", "again"), "label agian is not defined"},
		{"repeated label", amd, loop("again", "again", "other"), loop("again", "again", "again"), "defined twice"},
		{"name of a register", amd, named("R", ax), named("R8", ax), "R8 has two meanings"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := printBody(c.gate, 8, c.sound); err != nil {
				t.Errorf("the sound body is refused: %v", err)
			}
			refused(t, printBody(c.gate, 8, c.fault), c.want)
		})
	}
}

func TestReservedOnARM64(t *testing.T) {
	for i, r := range a64.R {
		err := printBody(cpu.BaseARM64, 0, op(a64.MOVD, r, a64.R[0]))
		if reserved := i == 18 || i >= 27; reserved != (err != nil) {
			t.Errorf("reading %v gives the error %v", r, err)
		}
	}
}

func TestBPNeedsAFrame(t *testing.T) {
	if err := printBody(cpu.BaseAMD64, 8, op(x86.NOTQ, x86.BP)); err != nil {
		t.Error(err)
	}
	refused(t, printBody(cpu.BaseAMD64, 0, op(x86.NOTQ, x86.BP)), "without a frame")
}

func TestMacroNeedsItsArguments(t *testing.T) {
	refused(t, printBody(cpu.BaseAMD64, 0, func(w *asm.Writer) {
		w.Use(w.Macro("takes one.", "NOT", []asm.Param{n}, func() { w.Op(x86.NOTQ, n) }))
	}), "the macro is NOT(n)")
}
