package proofs

import (
	"maps"
	"regexp"
	"slices"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
)

const (
	divsteps = "modulus: 2^89 - 1, api: field"
	chain    = "modulus: 2^89 - 1, algorithm: fermat, exponents: {Root: (m+1)/4}"

	scalar, vector, arm = "invgen_safegcd_amd64.s", "invgen_safegcd_avx512_amd64.s", "invgen_safegcd_arm64.s"
	product             = "invgen_mul_amd64.s"
	inverse, element    = "invgen_inverse.go", "invgen_element.go"
	arith, field        = "invgen_arith.go", "invgen_field.go"
)

// An edit replaces the first match of a pattern in a file. The function must then fail with
// this in its reason, or be proved if that is empty. An empty build stands for all.
type edit struct {
	name, spec, file, pattern, replacement string
	function, build, reason                string
}

var edits = []edit{
	{"registers exchanged", divsteps, scalar, `(?s)F CX(.*?)G SI`, "F SI${1}G CX", "safegcdAssembly", "amd64", ""},
	{"instructions exchanged", divsteps, scalar, `(\tMOVQ +F, U; \\\n)(\tNOTQ +U; \\\n)(\tMOVQ +ZETA, V; \\\n)`, "$3$1$2", "safegcdAssembly", "amd64", ""},
	{"operands exchanged", divsteps, arith, `Add64\(x\[0\], y\[0\]`, "Add64(y[0], x[0]", "Add", "purego", ""},

	{"dropped round", divsteps, inverse, `(divstepRounds += \d+)`, "$1 - 1", "safegcdAssembly", "amd64", "the theorem needs 206"},
	{"dropped round on arm64", divsteps, arm, `const_divstepRounds-1`, "const_divstepRounds-2", "safegcdAssembly", "arm64", "the theorem needs 206"},
	{"dropped run", divsteps, vector, `\$const_avx512Runs`, "$$(const_avx512Runs-1)", "safegcdAVX512", "amd64", "the theorem needs 206"},
	{"dropped round in Go", divsteps, inverse, `i < divstepRounds`, "i < divstepRounds-1", "safegcdGeneric", "purego", "the theorem needs 206"},
	{"dropped step", divsteps, scalar, `DIVSTEP; DIVSTEP; DIVSTEP; DIVSTEP; DIVSTEP`, "DIVSTEP; DIVSTEP; DIVSTEP; DIVSTEP", "safegcdAssembly", "amd64", "change between its steps"},
	{"wrong step", divsteps, arm, `CINV +LT`, "CINV NE", "safegcdAssembly", "arm64", "one divstep"},
	{"wrong step on 32-bit CPUs", divsteps, inverse, `\(zeta \^ odd&positive\) - 1`, "(zeta ^ positive) - 1", "safegcdGeneric", "32-bit", "one divstep"},
	{"digit left out of the test for 1", divsteps, scalar, `\tORQ +HI_0, HI_1\n`, "\tORQ $$0, HI_1\n", "safegcdAssembly", "amd64", "where x has no inverse"},
	{"no last subtraction", divsteps, product, `CMOVQCS(.*\n\t)CMOVQCS`, "MOVQ${1}MOVQ", "mulADX", "amd64", "reduced"},
	{"one squaring too many", divsteps, product, `DECQ +n\+16\(FP\)`, "SUBQ $$0, n+16(FP)", "squareNADX", "amd64", "does not return"},
	{"wrong table", divsteps, product, `(DATA modulus<>\+8\(SB\)/8, \$0x)0`, "${1}1", "mulADX", "amd64", "not shown"},

	{"secret jump", divsteps, product, `\tRET`, "\tTESTQ DI, DI; JNE done; done: RET", "mulADX", "amd64", "a jump depends on a secret"},
	{"secret address", divsteps, product, `\tRET`, "\tMOVQ SI, AX; CMOVQCS SI, AX; MOVQ (AX), AX; RET", "mulADX", "amd64", "an address depends on a secret"},
	{"read past z", divsteps, product, `\tRET`, "\tMOVQ 16(X), AX; RET", "mulADX", "amd64", "outside z"},
	{"write past the frame", divsteps, scalar, `\$\d+-24`, "$$64-24", "safegcdAssembly", "amd64", "outside the frame"},
	{"write to x", divsteps, arm, `(\tMOVD +x\+8\(FP\), LO_0\n)`, "$1\tMOVD ZR, (LO_0)\n", "safegcdAssembly", "arm64", "x is written"},
	{"early write to z", divsteps, product, `(\tMOVQ +y\+16\(FP\), X\n)`, "$1\tMOVQ z+0(FP), DX; MOVQ $$0, (DX)\n", "mulADX", "amd64", "may be the same"},
	{"stale register", divsteps, scalar, `\tXORL +ZERO, ZERO\n`, "", "safegcdAssembly", "amd64", "may hold anything"},
	{"immediate that is cut down", divsteps, scalar, `\tRET`, "\tANDQ $$0xffffffff, AX; RET", "safegcdAssembly", "amd64", "may not mean what it says"},
	{"unguarded instruction", divsteps, scalar, `\tRET`, "\tMULXQ AX, AX, AX; RET", "safegcdAssembly", "amd64", "CPU feature"},
	{"unknown instruction", divsteps, scalar, `\tRET`, "\tBYTE $$0x90; RET", "safegcdAssembly", "amd64", "does not understand BYTE"},

	{"endless loop", divsteps, product, `\tRET`, "\tspin: JMP spin", "mulADX", "amd64", "does not return"},
	{"endless rounds", divsteps, scalar, `JNE +round`, "JMP round", "safegcdAssembly", "amd64", "far more steps"},
	{"macro that uses itself", divsteps, product, `\tRET`, "#define AGAIN AGAIN\n\tAGAIN", "mulADX", "amd64", "uses itself"},
	{"macros that multiply", divsteps, product, `\tRET`, "#define A(x) x x x x x x x x\n\tA(A(A(A(A(A(A(A(A(RET)))))))))", "mulADX", "amd64", "too long"},
	{"conditional text", divsteps, product, `\tRET`, "#ifdef GOOS_linux\n\tRET\n#endif", "mulADX", "amd64", "directive"},
	{"no return", divsteps, product, `\tRET`, "", "mulADX", "amd64", "past the end"},
	{"malformed Go", divsteps, inverse, `func `, "func (", "the package", "purego", "invgen_inverse.go"},
	{"endless Go", divsteps, element, `(IsZero\(\) bool \{)`, "$1 for i := 0; i < 1; {};", "IsZero", "purego", "does not return"},

	{"special input", divsteps, inverse, `(Inverse\(x \*Element\) \*Element \{)`, "$1 if x[0] == 0x1234567 { return z }", "Inverse", "purego", "a branch depends on a secret"},
	{"special input without a branch", divsteps, inverse, `z.safegcd\(x\)\n`, "d := x[0] - 0x1234567; z.safegcd(x); z.keepIf(-((d | -d) >> 63))\n", "Inverse", "purego", "not shown"},
	{"secret index", divsteps, element, `(IsZero\(\) bool \{)`, "$1 _ = z[z[0]&1];", "IsZero", "purego", "an index depends on a secret"},
	{"unknown Go", divsteps, element, `(IsZero\(\) bool \{)`, "$1 defer func() {}();", "IsZero", "purego", "does not understand"},
	{"changed constant", divsteps, element, `\z`, "func init() { modulusLimbs[0]++ }", "SetBytes", "purego", "must be a constant"},
	{"wrong constant", divsteps, arith, `(var encodingFactor = Element\{0x)0`, "${1}1", "SetBytes", "purego", "not shown"},
	{"wrong dispatch", divsteps, "invgen_amd64.go", `mulADX\(z, x, y\)\n`, "mulADX(z, x, x)\n", "mul", "amd64", "not shown"},
	{"assembly without its switch", divsteps, "invgen_amd64.go", `if useADX`, "if useAssembly", "Mul", "amd64", "without useADX"},
	{"assembly when its switch is off", divsteps, "invgen_avx512_amd64.go", `if useAVX512`, "if !useAVX512", "Inverse", "amd64", "without useAVX512"},
	{"passes without their switch", "modulus: 2^255 - 19, api: [BatchInverse]", "invgen_avx512_amd64.go", ` \|\| !useIFMA`, "", "BatchInverse", "amd64", "without useIFMA"},
	{"m is taken", divsteps, element, `difference.subLimbs\(&x, &modulusLimbs\) == 0`, "difference.subLimbs(&modulusLimbs, &x) == 1", "SetBytes", "purego", "not shown"},
	{"special length", divsteps, element, `len\(b\) != Size \{`, "len(b) == 1000 { return z, nil } else if len(b) != Size {", "SetBytes", "purego", "wrong length"},
	{"inner loop taken for a turn", divsteps, arith, `(x0, x1 = .*\n)(\t\}\n)`, "${1}i++\nfor j := 0; j < 1; j++ {}\n$2", "squareNGeneric", "purego", "count its turns"},
	{"vectors cleared in a step", divsteps, vector, `\tNOTQ +U;`, "\tNOTQ U; VZEROUPPER;", "safegcdAVX512", "amd64", "may hold anything"},
	{"wrong order of bytes", divsteps, arith, `b\[7\], b\[6\], (.* = )`, "b[6], b[7], $1", "Bytes", "purego", "not shown"},
	{"aliasing", divsteps, element, `var inverse Element\n\treturn z.Mul\(x, inverse.Inverse\(y\)\)`, "return z.Mul(x, z.Inverse(y))", "Div", "purego", "not shown"},
	{"wrong choice", divsteps, field, `choose\(a, b`, "choose(b, a", "Select", "purego", "not shown"},
	{"wrong operation", divsteps, field, `z.addMod\(x, y\)`, "z.subMod(x, y)", "Add", "purego", "not shown"},
	{"wrong chain", chain, inverse, `(oldSquareN\(&t\d, \d+)`, "$1+1", "Inverse", "purego", "not shown to be the inverse"},
	{"missing method", chain, "invgen_exponents.go", `\) Root\(`, ") root(", "Root", "purego", "lacks it"},
}

func TestEdits(t *testing.T) {
	leveledEdits{plain: slices.Concat(edits, rootEdits, legendreEdits, meanings)}.run(t)
}

// An older invgen wrote only the core of a package for the prover. A fault there still fails.
func TestOlderPackagesFailOnlyInTheirCore(t *testing.T) {
	s := generate(t, divsteps).edited(t, "invgen_doc.go", `# Proof`, "").
		edited(t, field, `z.addMod\(x, y\)`, "z.subMod(x, y)").edited(t, field, `z.addMod\(x, x\)`, "z.subMod(x, x)")
	for function, want := range map[string]prove.Verdict{"Sub": prove.Proved, "Parity": prove.Proved, "Double": prove.NotProved, "Add": prove.Failed} {
		report := s.prove(t, prove.Options{Only: func(f string, b folder.Build) bool { return f == function && b.Name == "purego" }})
		if len(report.Lines) != 1 || report.Lines[0].Verdict != want {
			t.Errorf("want %s to be %v:\n%v", function, want, report)
		}
	}
}

// edited replaces the first match of a pattern in a file. An empty pattern makes a new file.
func (s subject) edited(t *testing.T, file, pattern, replacement string) subject {
	t.Helper()
	expression, text := regexp.MustCompile(pattern), s.files[file]
	at := expression.FindStringSubmatchIndex(text)
	if at == nil || (text == "") != (pattern == "") {
		t.Fatalf("%s has no %s", file, pattern)
	}
	s.files = maps.Clone(s.files)
	s.files[file] = text[:at[0]] + string(expression.ExpandString(nil, replacement, text, at)) + text[at[1]:]
	return s
}
