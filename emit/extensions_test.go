package emit

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

func TestExtensionsUnderAnyAPI(t *testing.T) {
	t.Parallel()
	c := newChecker()
	for _, keys := range []string{"modulus: 2^31 - 1, word_size: 32", "modulus: 2^127 - 1"}[:testlevel.Pick(1, 2, 2)] {
		for _, api := range []string{"inverse", "standard, assembly: scalar", "[Add], exponents: {Sqrt: 3}", "field"}[:testlevel.Pick(3, 4, 4)] {
			without := "{" + keys + ", api: " + api
			p := generate(t, without+", extensions: {E2: i^2 + 1}}")
			want := append(exportedFunctions(t, generate(t, without+"}")), "BatchInverseE2", "Equal", "Inverse", "IsZero", "Mul", "Square")
			if got, faults := exportedFunctions(t, p), c.faults(t, p); !slices.Equal(got, slices.Sorted(slices.Values(want))) || faults != nil {
				t.Errorf("%s} exports %v, and has the faults %v", without, got, faults)
			}
			if !bytes.Contains(text(p, true), []byte("func TestGeneratedExtensionE2(")) {
				t.Errorf("%s} has no test of the extension", without)
			}
		}
	}
}

func TestBadExtensions(t *testing.T) {
	for extensions, want := range map[string]string{
		"E: [u^2 + 1, v^2 - 3]":              ":1:40: in E: v^2 - 3 is reducible over the field that u^2 + 1 gives",
		"E: x^4 + 1":                         "x^4 + 1 is reducible modulo m",
		"Element: x^2 + 1":                   ":1:27: Element clashes with another name",
		"Montgomery: x^2 + 1":                "Montgomery clashes",
		"Parallel: x^2 + 1":                  "Parallel gives the name BatchInverseParallel, which clashes",
		"E: x^2 + 1, BatchInverseE: x^2 + 1": "E gives the name BatchInverseE, which clashes",
		"TestGeneratedMul: x^2 + 1":          "clashes with the names of the emitted tests",
	} {
		_, err := Generate(t.Context(), parse(t, "{modulus: 7, extensions: {"+extensions+"}}"))
		if _, placed := errors.AsType[*spec.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", extensions, err, want)
		}
	}
}

func lineCount(p *Package) int { return bytes.Count(text(p, false), []byte("\n")) }

func TestADegreeOfFourAddsFewLines(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ keys, tower string }{
		{"koalabear, word_size: 32", "[u^2 - 3, v^2 - u]"}, {"babybear", "x^4 - 11"}, {"mersenne31, word_size: 32", "[i^2 + 1, u^2 - 2 - i]"},
		{"goldilocks", "x^4 - 7"}, {"2^127 - 1", "[i^2 + 1, u^2 - 2 - i]"},
	} {
		added := lineCount(generate(t, "{modulus: "+c.keys+", extensions: {E4: "+c.tower+"}}")) - lineCount(generate(t, "{modulus: "+c.keys+"}"))
		if t.Logf("%v adds %d lines", c, added); added > 900 {
			t.Error("that is too many")
		}
	}
}

// Go and each of the two files of assembly have less than a line for each term.
func TestSizeFollowsTheFormulas(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	s := parse(t, "{modulus: babybear, word_size: 32, extensions: {E: [x^8 - 11, y^3 - 2]}}")
	explained, err := Explain(t.Context(), s)
	var products int
	if _, after, _ := strings.Cut(explained, "Inverse: "); err == nil {
		_, err = fmt.Sscan(after, &products)
	}
	if err != nil {
		t.Fatal(err)
	}
	p, err := Generate(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if t.Logf("%d products take %d lines", products, lineCount(p)); lineCount(p) > 2000+3*products {
		t.Error("that is too many")
	}
	if !bytes.Contains(text(p, false), []byte("var norms [256]Element")) {
		t.Error("a call of the assembly is not kept short")
	}
}

func TestExplainCountsOperations(t *testing.T) {
	got, err := Explain(t.Context(), parse(t, "{modulus: koalabear, word_size: 32, extensions: {E4: [u^2 - 3, v^2 - u]}}"))
	for _, want := range []string{"degree 4, by u^2 - 3, v^2 - u", "Inverse: 24 products (4 by constants), 15 reductions, 10 additions, and 1 inversion modulo m"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing (%v) from\n%s", want, err, got)
		}
	}
}
