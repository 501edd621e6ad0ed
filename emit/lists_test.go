package emit

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/testlists"
	"github.com/invgen/invgen/spec"
)

// exportedFunctions returns their short names, sorted.
func exportedFunctions(t *testing.T, p *Package) (names []string) {
	for _, file := range syntax(t, p) {
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Name.IsExported() {
				names = append(names, fn.Name.Name)
			}
		}
	}
	return slices.Sorted(slices.Values(names))
}

// text returns the files that are tests, or the others.
func text(p *Package, tests bool) (all []byte) {
	for _, f := range p.Files {
		if strings.HasSuffix(f.Name, "_test.go") == tests {
			all = append(all, f.Data...)
		}
	}
	return all
}

var docLink = regexp.MustCompile(`\[(?:Element\.(\w+)|(Batch\w+))\]`)

// Each function comes with a kind of modulus in turn, or in CI with every one.
func TestEachFunctionStandsAlone(t *testing.T) {
	c := newChecker()
	for _, single := range testlists.Singles(t, testlevel.Pick(9, 1, 1)) {
		p := generate(t, "{"+single.Spec+"}")
		faults, got, want := c.faults(t, p), exportedFunctions(t, p), []string{single.Function}
		if single.Runtime {
			want = slices.Compact(slices.Sorted(slices.Values(append(want, "NewModulus"))))
		}
		if !slices.Equal(got, want) {
			faults = append(faults, fmt.Sprint("it exports ", got))
		}
		for _, link := range docLink.FindAllSubmatch(text(p, false), -1) {
			if name := string(link[1]) + string(link[2]); name != single.Function {
				faults = append(faults, "a comment links to "+name)
			}
		}
		if len(faults) > 0 {
			t.Errorf("%s: %s", single.Spec, strings.Join(faults, "; "))
		}
	}
}

func TestListsLeaveOutTheRest(t *testing.T) {
	for list, absent := range map[string]string{
		"modulus: p256, api: [Add]":                              `TEXT|go:build|Assembly\n|divstep|mul\(|"errors"|sqrt`,
		"modulus: p256, api: [Mul]":                              `safegcd\(|arm64|AVX5|gcdPair|squareN|[bB]atch`,
		"modulus: p256, api: [InverseVarTime]":                   `safegcdA|divstepState|AVX5|arm64`,
		"modulus: p256, api: [Div], architectures: [arm64]":      `amd64|VarTime|[bB]atch`,
		"modulus: p256, api: [Div], architectures: [amd64]":      `arm64`,
		"modulus: p256, api: [standard, Add], architectures: []": `TEXT|go:build|Element\) Sub`,
		"modulus: runtime, bits: 256, api: [Add]":                `TEXT|go:build|divstepState|reciprocal`,
	} {
		p := generate(t, "{"+list+"}")
		if found := regexp.MustCompile(absent).Find(append(text(p, false), text(p, true)...)); found != nil {
			t.Errorf("%s has %q", list, found)
		}
	}
}

func TestNoChainIsSearchedInVain(t *testing.T) {
	for list, want := range map[string]int{"Mul, Legendre": 0, "Div": 1, "Sqrt": 1, "Sqrt, Div": 2} {
		plan, err := Explain(t.Context(), parse(t, "{modulus: 2^89 - 1, algorithm: fermat, api: ["+list+"]}"))
		if got := strings.Count(plan, "chain for"); err != nil || got != want {
			t.Errorf("[%s] has %d chains, want %d: %v", list, got, want, err)
		}
	}
}

// An exponent may take the name of a function that the list only calls.
func TestExponentsBesideAList(t *testing.T) {
	c := newChecker()
	for _, list := range []string{"api: [Sqrt, SetInt64], exponents: {Parity: 3, Neg: 5}", "api: field, exponents: {Halve: 3, MulUint64: 5, SqrtRatio: 7}"} {
		for _, fault := range c.faults(t, generate(t, "{modulus: 2^61 - 1, "+list+"}")) {
			t.Errorf("%s: %s", list, fault)
		}
	}
}

func TestBadLists(t *testing.T) {
	for list, want := range map[string]string{
		"modulus: 7\napi: [Add, Sqare]":               `2:12: unknown function "Sqare" in api; did you mean Square?`,
		"modulus: 7\napi: [mul]":                      "did you mean Mul?",
		"modulus: 7\napi: [feild, Add]":               "did you mean field?",
		"modulus: 7\napi: [Element]":                  "unknown function",
		"modulus: 9\napi: [Sqrt]":                     "2:7: Sqrt needs an odd prime modulus",
		"modulus: 7\napi: [AlmostInverse]":            "needs algorithm: kaliski",
		"modulus: 7\napi: [Solve]":                    "needs the extra solve",
		"modulus: 7\napi: [NewModulus]":               "needs modulus: runtime",
		"modulus: runtime\nbits: 64\napi: [Neg]":      "Neg needs a fixed modulus",
		"modulus: 7\napi: [Neg]\nexponents: {Neg: 3}": "Neg clashes with a method that the list in api names",
	} {
		_, err := Generate(t.Context(), parse(t, list))
		if _, placed := errors.AsType[*spec.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", list, err, want)
		}
	}
}

func TestCommentSaysWhatIsProved(t *testing.T) {
	for list, want := range map[string]string{
		"modulus: 7, api: [Add, String, BatchInverse]":        "for every input:\n//\n//\tAdd, BatchInverse\n//\n",
		"modulus: 9, api: [Div, BatchInverse], extras: solve": "for every input:\n//\n//\tDiv\n//\n",
		"modulus: 7, api: [Add, Div], algorithm: euclid":      "for every input:\n//\n//\tAdd\n//\n",
		"modulus: 7, api: [String]":                           "covers no function of this package.\n",
		"modulus: 2^1024, api: [Add]":                         fmt.Sprintf("package: the modulus has more than %d bits.\n", surface.MaxProvedBits),
		"modulus: runtime, bits: 8, api: [Add]":               "package: the modulus comes at run time.\n",
	} {
		_, section, _ := bytes.Cut(text(generate(t, "{"+list+"}"), false), []byte("\n// # Proof\n"))
		if section, _, _ = bytes.Cut(section, []byte("// # ")); !bytes.Contains(section, []byte(want)) {
			t.Errorf("%s gives\n%s", list, section)
		}
	}
}

// These are the functions that a library for Ed25519 calls.
func TestALibrarysListIsShort(t *testing.T) {
	testlevel.Slow(t)
	const list = "modulus: 2^255 - 19, api: [Add, Sub, Neg, Mul, Square, Inverse, Select, Swap, EqualChoice, Parity, " +
		"SetOne, BytesLE, SetReducedLE, MulUint64, SqrtRatio]"
	for assembly, most := range map[string]int{"assembly: false": 1300, "assembly: scalar, architectures: [amd64]": 2500} {
		for _, representation := range []spec.Representation{spec.Montgomery, spec.Canonical} {
			p := generate(t, fmt.Sprintf("{%s, %s, representation: %s}", list, assembly, representation))
			lines := bytes.Count(text(p, false), []byte("\n"))
			if t.Logf("%s, %s: %d lines", assembly, representation, lines); lines > most {
				t.Errorf("that is more than %d", most)
			}
		}
	}
}
