package proofs

import (
	"regexp"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
)

// These patterns match the start of a function's body.
const (
	inAdd    = `(addMod\(x, y \*Element\) \{)`
	inIsZero = `(IsZero\(\) bool \{)`
	atTheEnd = `\z`
)

// meanings are edits after which the prover, if it were careless, would read one program
// while Go compiled another.
var meanings = []edit{
	// Cuts.
	{"forgotten numbers exchanged", divsteps, inverse, `s.round\(\)\n`, "s.round(); if i == 1 { s.df, s.eg = s.eg, s.df }\n", "safegcdGeneric", "purego", "changes between rounds"},
	{"forgotten word moved", divsteps, inverse, `s.round\(\)\n`, "s.round(); if i == 0 { copy(s.df[:1], s.df[1:]) }\n", "safegcdGeneric", "purego", "changes between rounds"},
	{"older state put back", divsteps, inverse, `s.round\(\)\n`, "old := s.df; s.round(); if i == 1 { s.df = old }\n", "safegcdGeneric", "purego", "changes between rounds"},
	{"state copied, and put back", divsteps, inverse, `s.round\(\)\n`, "s.round(); same := s; s = same\n", "safegcdGeneric", "purego", ""},
	{"function in the method's place", divsteps, inverse, `(?s)s.round\(\)\n(.*)`, "round(&s)\n${1}func round(s *divstepState) {}\n", "safegcdGeneric", "purego", "not shown to be the inverse"},
	{"function in an exported method's place", divsteps, field, `func \(z \*Element\) Sub\(`, "func Sub(z, ", "Sub", "purego", "lacks it"},

	// Proofs that are used again.
	{"constant that repeats another's expression", divsteps, inverse, `(?s)i < divstepRounds(.*)`,
		"i < rounds${1}const spare = divstepRounds - 1 - (64-bits.UintSize)/32\nconst (\n_ = spare + iota\nrounds\n)\n", "safegcdGeneric", "", "the theorem needs 206"},
	{"step that jumps", divsteps, scalar, `(?s)(#define DIVSTEP \\\n.*?)\n\n`, "$1; JMP round\n\n", "safegcdAssembly", "amd64", "a step jumps"},

	// Comments that promise more than the code does.
	{"operand wider than its limbs", divsteps, arith, `It takes x [^.]*\.`, "It takes x < 2^200 and y < m, and gives z < m.", "mulGeneric", "purego", "has no contract"},
	{"narrower operand", divsteps, arith, `It takes x [^.]*\.`, "It takes x < m and y < m, and gives z < m.", "safegcdGeneric", "purego", "an operand of mul"},
	{"other result", divsteps, arith, `It takes x [^.]*\.`, "It takes x < m and y < m, and gives z < 2.", "mulADX", "amd64", "has no contract"},

	// Go.
	{"copy in an expression", divsteps, arith, inAdd, "$1 var t Element; u, _ := t, copy(t[:], x[:]); x = &u;", "addMod", "purego", "which comes first"},
	{"write after a read", divsteps, arith, inAdd, "$1 var t Element; u, _ := t, t.Set(x); x = &u;", "addMod", "purego", "which comes first"},
	{"read after a write", divsteps, arith, inAdd, "$1 var t Element; _, u := t.Set(x), t; x = &u;", "addMod", "purego", "which comes first"},
	{"address of a loop's variable", divsteps, arith, inAdd, "$1 for t, i := *x, 0; i < 1; i++ { x = &t };", "addMod", "purego", "a loop's variable"},
	{"address of a range's variable", divsteps, arith, inAdd, "$1 for _, t := range [1]Element{*x} { x = &t };", "addMod", "purego", "a loop's variable"},
	{"address of a word", divsteps, arith, inAdd, "$1 p := &z[0]; _ = p;", "addMod", "purego", "whose type is *uint64"},
	{"nil that is an error", divsteps, element, `(?s)z.encode\(&x\)\n\treturn z, nil(.*)`,
		"z.encode(&x); var err *rangeError; return z, err${1}type rangeError [1]int\nfunc (*rangeError) Error() string { return \"\" }\n", "SetBytes", "purego", "*rangeError"},
	{"error that is nil", divsteps, element, `errElementRange += errors.New\(.*`, "errElementRange error", "SetBytes", "purego", "does not understand"},
	{"code that never runs", divsteps, element, inIsZero, "$1 if false { goto end; end: };", "IsZero", "purego", "does not understand"},
	{"method as a value", divsteps, element, inIsZero, "$1 f := z.zeroMask; _ = f();", "IsZero", "purego", "does not understand"},
	{"alias", divsteps, element, inIsZero, "$1 type limbs = Element; var t limbs; _ = t;", "IsZero", "purego", "does not understand"},
	{"constant of another package", divsteps, element, `(?s)import \((.*IsZero\(\) bool \{)`,
		"import (\"runtime\";$1 const onLinux = runtime.GOOS == \"linux\"; if onLinux { return true };", "IsZero", "purego", "undefined: runtime.GOOS"},
	{"linkname", divsteps, "invgen_amd64.go", `func mulADX`, "//go:linkname mulADX runtime.memmove\nfunc mulADX", "Mul", "amd64", "go:linkname"},
	{"hidden type", divsteps, arith, atTheEnd, "type int64 = int32", "Add", "purego", "hides Go's own int64"},
	{"wrong Montgomery", divsteps, field, `Montgomery = true`, "Montgomery = false", "Add", "purego", "Montgomery is the constant true"},
	{"huge variable", divsteps, element, inIsZero, "$1 var t [1<<20][1<<10]int; _ = t;", "IsZero", "purego", "more than"},

	// Assembly.
	{"empty argument", divsteps, product, `\tRET`, "#define STEP(a, RET) a; RET\n\tSTEP(XORL AX, )\n\tRET", "mulADX", "amd64", "empty argument"},
	{"instruction that never runs", divsteps, product, `(TEXT ·mulADX.*\n)`, "${1}JMP over; PUSHQ AX; over:\n", "mulADX", "amd64", "does not understand PUSHQ"},
	{"statements inside brackets", divsteps, product, `\tRET`, "\tRET\nNOP (; RET; )", "mulADX", "amd64", "does not understand NOP"},
	{"label with a suffix", divsteps, product, `(TEXT ·mulEachADX.*\n)`, "${1}a.b: GLOBL modulus<>(SB), NOPTR, $$16\n", "mulADX", "amd64", "this label"},
	{"octal number", divsteps, arm, `->63`, "->077", "safegcdAssembly", "arm64", "does not understand 077"},
	{"quoted text", divsteps, product, `\tRET`, "\tMOVQ $$';', AX; RET", "mulADX", "amd64", "does not understand ';'"},
	{"directive in a macro", divsteps, product, `\tRET`, "#define UNDO \\\n#undef LO\n\tRET", "mulADX", "amd64", "does not understand #"},
	{"comment that joins a bracket", divsteps, product, `\tRET`, "#define A/*\n       */(x)\n\tRET", "mulADX", "amd64", "comment of several lines"},
	{"name of the assembler's own", divsteps, product, `\tRET`, "\tJMP GOAMD64_v1; GOAMD64_v1: RET", "mulADX", "amd64", "does not understand JMP"},
	{"header left out", divsteps, product, `#include "textflag.h"`, "#define RODATA 0\n#define NOPTR 16", "mulADX", "amd64", "may hold anything"},
	{"stack pointer as an operand", divsteps, arm, `\tRET`, "\tMOVD RSP, R0; RET", "safegcdAssembly", "arm64", "does not understand MOVD"},
	{"ZR beside an immediate", divsteps, arm, `\tRET`, "\tAND $$1, ZR; RET", "safegcdAssembly", "arm64", "does not understand AND"},
	{"routine defined twice", divsteps, product, atTheEnd, "TEXT ·safegcdAssembly(SB), 0, $$0-24\nRET\n", "mulADX", "amd64", "defined twice"},
	{"constant named by unproved assembly", divsteps, product, `(TEXT ·mulEachADX.*\n)`, "${1}INCQ ·encodingFactor(SB)\n", "mulADX", "amd64", "could change encodingFactor"},
}

// A step is proved if G holds g, and also if it holds g − 1. A run may not mix the two.
func TestStepsHoldGAlike(t *testing.T) {
	s := generate(t, divsteps)
	s.files[scalar] = regexp.MustCompile(`\bDIVSTEP\b`).ReplaceAllString(s.files[scalar], "DIVSTEP(0)")
	s = s.edited(t, scalar, `(?s)#define DIVSTEP\(0\) (.*?)\n\n`, "#define DIVSTEP(k) ADDQ $$k, G; $1; SUBQ $$k, G\n\n")
	only := prove.Options{Only: func(function string, b folder.Build) bool { return function == "safegcdAssembly" && b.Name == "amd64" }}
	if report := s.prove(t, only); report.Failed() {
		t.Error(report)
	}
	if report := s.edited(t, scalar, `; DIVSTEP\(0\);`, "; DIVSTEP(1);").prove(t, only); !strings.Contains(report.String(), "hold g in the same way") {
		t.Error(report)
	}
}
