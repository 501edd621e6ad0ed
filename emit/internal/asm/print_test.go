package asm_test

import (
	"slices"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/asmtest"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// twoFunctions returns a file whose functions share nothing but a register.
func twoFunctions() asm.File {
	w := asm.NewWriter(x86.Set)
	w.Doc("The header.")
	w.Doc("Registers.")
	sum, count := w.Name("SUM", x86.AX), w.Name("COUNT", x86.CX)
	w.Doc("Offsets.")
	offset := w.Constant("LIMBS", 16)
	table := w.Table("A table.", "table", []uint64{5})
	add := w.Macro("adds limb n.", "ADD_LIMB", []asm.Param{n}, func() {
		w.Comment("A remark.")
		w.Op(x86.ADDQ, asm.At(x86.SP, asm.Sum(offset, asm.Times(8, n))), sum)
	})
	load := w.Macro("loads the count.", "LOAD", nil, func() { w.Op(x86.MOVQ, asm.Imm(asm.GoConstant{Name: "rounds", Value: 3}), count) })

	w.Func(asm.Method(plan.Mul, cpu.BaseAMD64), 64, "adds.")
	w.Op(x86.MOVQ, table.Words()[0], sum)
	for i := range 6 {
		w.Use(add, asm.Number(i))
	}
	w.Func(asm.Method(plan.Safegcd, cpu.BaseAMD64), 0, "counts.")
	w.Use(load)
	w.Label("again")
	w.Op(x86.DECQ, sum)
	return w.Finish("test")
}

func TestPrintKeepsWhatIsUsed(t *testing.T) {
	f := twoFunctions()
	for i, want := range []string{`#include "textflag.h"

// The header.

// Registers.
#define SUM AX

// Offsets.
#define LIMBS 16

// A table.
DATA table<>+0(SB)/8, $0x0000000000000005
GLOBL table<>(SB), RODATA|NOPTR, $8

// ADD_LIMB adds limb n.
#define ADD_LIMB(n) \
	/* A remark. */ \
	ADDQ    (LIMBS+8*n)(SP), SUM

// func mulAssembly(z, x, y *Element)
//
// mulAssembly adds.
TEXT ·mulAssembly(SB), 0, $64-24
	MOVQ    table<>+0(SB), SUM
	ADD_LIMB(0); ADD_LIMB(1); ADD_LIMB(2); ADD_LIMB(3); ADD_LIMB(4)
	ADD_LIMB(5)
`, `#include "go_asm.h"

// The header.

// Registers.
#define SUM AX
#define COUNT CX

// LOAD loads the count.
#define LOAD \
	MOVQ    $const_rounds, COUNT

// func safegcdAssembly(z, x *Element) (zeta int64)
//
// safegcdAssembly counts.
TEXT ·safegcdAssembly(SB), 0, $0-24
	LOAD

again:
	DECQ    SUM
`} {
		if got := asmtest.Alone(t, f, f.Funcs[i]); got != want {
			t.Errorf("got:\n%s\nwant:\n%s", got, want)
		}
	}
}

func TestConstantsAreFoundInMacros(t *testing.T) {
	f := twoFunctions()
	if none, one := f.Funcs[0].Constants(), f.Funcs[1].Constants(); none != nil || !slices.Equal(one, []string{"rounds"}) {
		t.Errorf("the functions read %q and %q", none, one)
	}
}

func TestPrintRefusesAStranger(t *testing.T) {
	_, err := twoFunctions().Print([]*asm.Function{{Func: asm.Func{Name: "other"}}})
	refused(t, err, "no function other")
}

// The assembler gives << the precedence of *, so brackets must keep the meaning.
func TestFormulasKeepTheirMeaning(t *testing.T) {
	for want, e := range map[string]asm.Expr{
		"((1<<(n-1))-1)": asm.Plus(asm.TwoTo(asm.Plus(n, -1)), -1),
		"(n+8*n-8)":      asm.Plus(asm.Sum(n, asm.Times(8, n)), -8),
		"(8*(n+1))":      asm.Times(8, asm.Plus(n, 1)),
		"(1<<(2*n))":     asm.TwoTo(asm.Times(2, n)),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
