package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

// expectProof runs a command that must write nothing, and looks for words in its output.
func expectProof(t *testing.T, command string, status int, wants ...string) {
	t.Helper()
	before := readTree(t, ".")
	var out strings.Builder
	if got := run(t.Context(), strings.Fields(command), &out, &out); got != status {
		t.Errorf("%s: the exit status is %d, want %d", command, got, status)
	}
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " ")+"$", want) {
			t.Errorf("%s: the output lacks %q:\n%s", command, want, &out)
		}
	}
	expectTree(t, ".", before)
}

func generateForProof(t *testing.T, command string) {
	t.Helper()
	var out strings.Builder
	if run(t.Context(), strings.Fields(command), &out, &out) != 0 {
		t.Fatal(&out)
	}
}

func TestProve(t *testing.T) {
	enter(t, tree{"word.yaml": "modulus: 2^31 - 1\nalgorithm: safegcd\napi: [inverse, Div, InverseVarTime]\n"})
	expectProof(t, "-spec word.yaml -prove", 1, "holds no generated package")

	generateForProof(t, "-spec word.yaml")
	expectProof(t, "-spec word.yaml -prove", 0, "Inverse every build proved", "safegcdAssembly amd64, noavx512, arm64 proved",
		"InverseVarTime not proved: variable-time", "The proofs trust",
		"5 of the 5 functions that promise constant time are proved, and Inverse is one of them.$")

	const name = "word/invgen_safegcd_arm64.s"
	tree{name: strings.Replace(readTree(t, ".")[name], "SMULH", "UMULH", 1)}.writeTo(t, ".")
	expectProof(t, "-prove word", 1, "safegcdAssembly arm64 FAILED: invgen_safegcd_arm64.s:", "Inverse arm64 FAILED: it calls safegcdAssembly", "the proof failed")

	tree{"word/textflag.h": "#define CMOVQCS CMOVQCC\n"}.writeTo(t, ".")
	expectProof(t, "-prove word", 1, "textflag.h could be", "Nothing is proved")

	tree{name: strings.Repeat(" ", 5<<20)}.writeTo(t, ".")
	expectProof(t, "-spec word.yaml -prove", 1, "at most 4 MB")
}

func TestStrict(t *testing.T) {
	enter(t, tree{})
	for name, flags := range map[string]string{"whole": "-modulus mersenne31 -api inverse", "long": "-modulus 2^1100", "slow": "-modulus 101 -api inverse -algorithm kaliski"} {
		generateForProof(t, flags+" -assembly=false -package "+name)
	}
	expectProof(t, "-prove -strict whole", 0, "m = 2147483647 = 0x7fffffff", "the preset mersenne31", "4 of the 4 functions")
	expectProof(t, "-prove long", 0, "Inverse not proved: the modulus has more than 1024 bits", "and Inverse is not.$")
	expectProof(t, "-prove long -strict", 1, "0 of the 11 functions")
	expectProof(t, "-prove slow -strict", 1, "3 of the 3 functions", "each of these too: Inverse$")

	// An edited record cannot hide a function from -strict.
	const name = "whole/invgen_inverse.go"
	tree{name: readTree(t, ".")[name] + "func (z *Element) Double(x *Element) *Element { return z }\n"}.writeTo(t, ".")
	expectProof(t, "-prove -strict whole", 1, "each of these too: Double$")
}

// TestProveExamples proves each committed example, as one who has only its folder would.
func TestProveExamples(t *testing.T) {
	testlevel.Slow(t)
	specs, err := filepath.Glob("../../examples/*.yaml")
	if err != nil || len(specs) == 0 {
		t.Fatal(specs, err)
	}
	for _, path := range specs {
		var out strings.Builder
		if run(t.Context(), []string{"-prove", strings.TrimSuffix(path, ".yaml")}, &out, &out) != 0 {
			t.Errorf("%s:\n%s", path, &out)
		}
	}
}
