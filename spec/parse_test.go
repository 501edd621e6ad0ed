package spec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
)

// meaning prints the exported fields of a spec.
func meaning(s *Spec) string {
	return fmt.Sprintf("%v %d %s %s %s %t %t %v %v %q %v %q", s.Modulus, s.WordSize, s.Algorithm, s.Package,
		s.Representation, s.ConstantTime, s.NoAssembly, s.Factors, s.Exponents, s.Chain, s.Extras, s.Header)
}

func mustParse(t *testing.T, filename, text string, overrides ...Override) *Spec {
	t.Helper()
	s, err := Parse(filename, []byte(text), overrides...)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return s
}

const fullSpec = `# every key
modulus: 3465
word_size: 32
algorithm: binary-eea
package: ring
representation: canonical
constant_time: true
assembly: false
factors: [3^2, 5, 7, 11]
exponents:
  Half: (m+1)/2
  Cube: 3
chain: return 1 + 1
extras: [table, crt]
header: |
  Copyright © Zoë

    Indented: 00:ff:
`

const fullMeaning = `3465 32 binary-eea ring canonical true true [{3 2} {5 1} {7 1} {11 1}] [{Cube 3} {Half 1733}] "return 1 + 1" {true false true} "Copyright © Zoë\n\n  Indented: 00:ff:"`

func encode16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func encode32(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, r := range text {
		data = order.AppendUint32(data, uint32(r))
	}
	return string(data)
}

func savedFiles() map[string]string {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(fullSpec) }
	return map[string]string{
		"clean":              fullSpec,
		"byte-order mark":    "\ufeff" + fullSpec,
		"CRLF":               edit("\n", "\r\n"),
		"CR":                 edit("\n", "\r"),
		"UTF-16LE":           encode16(binary.LittleEndian, "\ufeff"+edit("\n", "\r\n")),
		"UTF-16BE":           encode16(binary.BigEndian, "\ufeff"+fullSpec),
		"UTF-16 unmarked":    encode16(binary.LittleEndian, fullSpec),
		"UTF-32LE":           encode32(binary.LittleEndian, "\ufeff"+fullSpec),
		"UTF-32BE":           encode32(binary.BigEndian, fullSpec),
		"legacy comment":     edit("every key", "caf\xe9 \x96 \xc2\x85 \x83\x5c", "3465", "3465 # \xa9"),
		"DOS end of file":    fullSpec + "\x1a",
		"no last line end":   strings.TrimSuffix(fullSpec, "\n"),
		"trailing blanks":    edit("\n", " \t\n"),
		"document markers":   "---\n" + fullSpec + "...\n---\n",
		"Markdown fence":     "```yaml\n" + fullSpec + "```\n",
		"no-break in header": edit("Copyright ", "Copyright\u00a0"),
		"indented":           "  " + edit("\n", "\n  "),
		"tabs":               edit("\n  ", "\n\t", "modulus: ", "modulus:\t", "\n    Indented", "\n\t  Indented"),
		"no-break spaces":    edit("\n  ", "\n\u00a0\u00a0", "modulus: ", "modulus:\u00a0", "\n    Indented", "\n\u00a0\u00a0  Indented"),
		"quoted":             edit("3465", `"3465"`, "32", "'32'", "true", `"true"`, "ring", "“ring”"),
		"key spellings":      edit("modulus", "Modulus", "word_size", "word-size", "constant_time", "constantTime", "package", "PACKAGE "),
		"value spellings":    edit("binary-eea", "Binary_EEA", "canonical", "Canonical", "true", "Yes", "false", "OFF", "32", "32-bit", "crt", "CRT"),
		"block list":         edit(" [3^2, 5, 7, 11]", "\n- 11\n- 3\n- 7\n- 5\n- 3"),
		"lists as text":      edit("[3^2, 5, 7, 11]", "3² × 5 × 7 × 11", "[table, crt]", "table, crt"),
		"list of exponents":  edit("  Half", "  - Half", "  Cube", "  - Cube"),
		"aliases":            edit("[3^2,", "[&three 3, *three ,", "Cube: 3", "Cube: *three"),
		"OpenSSL":            edit(" 3465", "\n    00:00:\n    00:0d:\n    89"),
		"OpenSSL on a line":  edit("3465", "00:0d:\n    89"),
		"folded":             edit("3465", ">\n  0x0d\n  89"),
	}
}

func TestSavedFiles(t *testing.T) {
	for name, text := range savedFiles() {
		t.Run(name, func(t *testing.T) {
			if got := meaning(mustParse(t, "x.yaml", text)); got != fullMeaning {
				t.Errorf("got  %s\nwant %s", got, fullMeaning)
			}
		})
	}
}

func TestDefaults(t *testing.T) {
	for text, want := range map[string]string{
		"modulus: 101":                          `101 64 auto x montgomery false false [] [] "" {false false false} ""`,
		`{"modulus": 100, "word_size": null}`:   `100 64 auto x canonical false false [] [] "" {false false false} ""`,
		"modulus: 2^64\nfactors: [1<<64]\n":     `18446744073709551616 64 auto x canonical false false [{2 64}] [] "" {false false false} ""`,
		"modulus: 36\nfactors: (2*3)^2\nchain:": `36 64 auto x canonical false false [{2 2} {3 2}] [] "" {false false false} ""`,
	} {
		if got := meaning(mustParse(t, "x.yaml", text)); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestAPIAndScalarAssembly(t *testing.T) {
	s, err := Parse("p.yaml", []byte("modulus: 7"))
	if err != nil || s.API != StandardAPI || s.ScalarAssembly {
		t.Errorf("the defaults are %+v, %v", s, err)
	}
	s, err = Parse("p.yaml", []byte("modulus: 7\nAPI: Field\nassembly: Scalar"))
	if err != nil || s.API != FieldAPI || !s.ScalarAssembly || s.NoAssembly {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestLists(t *testing.T) {
	for text, want := range map[string]string{
		"api: Inverse":                       "inverse [] [] false <nil>",
		"api: [inverse]":                     "inverse [] [] false <nil>",
		"api: [Inverse]":                     " [Inverse] [] false <nil>",
		"api: Mul":                           " [Mul] [] false <nil>",
		"api: Mul, Inverse, Mul":             " [Inverse Mul] [] false <nil>",
		"api: [Field, Halve, standard]":      "field [Halve] [] false <nil>",
		"architectures: []":                  "standard [] [] true <nil>",
		"architectures: ARM64":               "standard [] [arm64] false <nil>",
		"architectures: [arm64,amd64,arm64]": "standard [] [] false <nil>",
		"non_square: -1":                     "standard [] [] false 6",
		"non_square: m - 2":                  "standard [] [] false 5",
	} {
		s, err := mustParse(t, "p.yaml", "modulus: 7\n"+text).Resolve() // which must change nothing
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%s %v %v %v %v", s.API, s.Functions, s.Architectures, s.NoAssembly, s.NonSquare); got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

func TestRuntimeModulus(t *testing.T) {
	for _, text := range []string{
		"modulus: runtime\nbits: 2048",
		"Bits: 2048 bits\nModulus: Run-time\nrepresentation: canonical\nexponents: {}",
		`{"modulus": "runtime", "bits": 2048.0}`,
	} {
		s, err := Parse("p.yaml", []byte(text))
		if err != nil || !s.Runtime || s.Bits != 2048 || s.Modulus != nil || s.Representation != Canonical {
			t.Errorf("%q gives %+v, %v", text, s, err)
		}
	}
}

func TestOverrides(t *testing.T) {
	overrides := []Override{
		{"modulus", "3465"}, {"word-size", "32"}, {"algorithm", "binary-eea"}, {"package", "ring"},
		{"representation", "canonical"}, {"constant_time", "true"}, {"assembly", "false"},
		{"factors", "[3^2,5,7,11]"}, {"exponents", "Half=(m+1)/2, Cube=3"}, {"chain", "return 1 + 1"},
		{"extras", "table,crt"}, {"header", "Copyright © Zoë\r\n\r\n  Indented: 00:ff:"},
	}
	alone, err := Parse("", nil, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range []*Spec{alone, mustParse(t, "x.yaml", "modulus: 0123\nextras: [solve]", overrides...)} {
		if got := meaning(s); got != fullMeaning {
			t.Errorf("got  %s\nwant %s", got, fullMeaning)
		}
	}
	for want, o := range map[string]Override{
		`-word-size: word_size is "16"; use 32 or 64`: {"word_size", "16"},
		"-modulus: the modulus is missing":            {"package", "p"},
		"-colour: unknown key":                        {"colour", "red"},
	} {
		given := []Override{o}
		if o.Key != "package" {
			given = append(given, Override{"modulus", "7"})
		}
		if _, err := Parse("", nil, given...); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", o, err, want)
		}
	}
}

func TestPackageNameOfFile(t *testing.T) {
	for filename, want := range map[string]string{
		"dir/p256.yaml": "p256", "bls12-381.yaml": "bls12381", "P-256 Order.YML": "p256order", "p256.order.yaml": "p256order",
		"25519.yaml": "mod25519", "main.yaml": "modmain", "type.yaml": "modtype", "int.yaml": "modint", "vendor.yaml": "modvendor",
		"field_test.yaml": "fieldtest", "fr.yaml.txt": "fr", "поле.yaml": "field",
	} {
		if got := mustParse(t, filename, "modulus: 7").Package; got != want {
			t.Errorf("%s gives package %s, want %s", filename, got, want)
		}
	}
}

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return text
}

const atRuntime, needsValue = "modulus: runtime\nbits: 64\n", " needs the modulus's value"

var badSpecs = []struct{ text, place, cause string }{
	{"", "1:1", "modulus is missing"},
	{"\nmodulus:\n", "2:9", "modulus is missing"},
	{"modulus:101", "1:1", "space after the colon"},
	{"modulos: 7", "1:1", "did you mean modulus?"},
	{"modulus: 7\ncolour: red", "2:1", "use modulus, bits, word_size"},
	{"modulus: 7\nModulus: 7", "2:1", "repeated, after line 1"},
	{"modulus: 7\n---\nmodulus: 7", "3:1", "second YAML document"},
	{"modulus: 1", "1:10", "below 2"},
	{"modulus: -7\nexponents: {A: m}", "1:10", "below 2"},
	{"modulus: 2^16384", "1:10", "too large"},
	{"modulus: 0123", "1:10", "leading zero"},
	{"modulus: [7]", "1:10", "a list, not a single value"},
	{"modulus: !!binary Nw==", "1:10", "tag"},
	{"modulus: 2^255 \x96 19", "1:10", "save the file as UTF-8"},
	{"modulus: 7\nword_size: 64.9", "2:12", "use 32 or 64"},
	{"modulus: 7\nword_size: 0", "2:12", "use 32 or 64"},
	{"modulus: 7\nassembly: maybe", "2:11", "true or false"},
	{"modulus: 7\nrepresentation: montgomry", "2:17", "did you mean montgomery?"},
	{"modulus: 8\nrepresentation: montgomery", "2:17", "odd modulus"},
	{"modulus: 7\npackage: my-field", "2:10", "such as myfield"},
	{"modulus: 7\npackage: ../up", "2:10", "not a Go identifier"},
	{"modulus: 7\npackage: func", "2:10", "keyword"},
	{"modulus: 7\npackage: _", "2:10", "blank"},
	{"modulus: 7\npackage: main", "2:10", "program"},
	{"modulus: 7\npackage: f_test", "2:10", "_test"},
	{"modulus: 7\nextras: [table, crt]", "2:17", "needs the modulus's prime factors"},
	{"modulus: 7\nextras: [tabel]", "2:10", "did you mean table?"},
	{"modulus: 30\nfactors: [2, 3]", "2:10", "5 is missing"},
	{"modulus: 30\nfactors: [2, 7]", "2:10", "multiply to 14"},
	{"modulus: 30\nfactors: [2^30000, 3^20000]", "2:10", "more than the modulus"},
	{"modulus: 30\nfactors: [1, 30]", "2:11", "1 is not prime"},
	{"modulus: 3\nfactors: [3, 5^0]", "2:14", "at least 1"},
	{"modulus: 30\nfactors: {2: 1}", "2:10", "not a list"},
	{"modulus: 2*561\nfactors: [2, 561]", "2:14", "561 is not prime"},
	{"modulus: 3215031751\nfactors: [3215031751]", "2:11", "not prime"},
	{"modulus: 2^9689-1\nfactors: [2^9689-1]", "2:11", "too large to test"},
	{"modulus: 7\nexponents:\n  sqrt_it: 2", "3:3", "as in SqrtIt"},
	{"modulus: 7\nexponents:\n  A: 2\n  A: 3", "4:3", "repeated"},
	{"modulus: 7\nexponents:\n  A: 2-m", "3:3", "negative"},
	{"modulus: 7\nexponents:\n  A: 2^16384", "3:3", "too large"},
	{"modulus: 7\nexponents:\n  A: m/2", "3:6", "not exact"},
	{"modulus: 7\nexponents:\n  A: (p+1)/4", "3:6", "call the modulus m"},
	{"modulus: 7\nexponents: [3]", "2:13", "needs a name"},
	{"modulus: 7\nheader: \xa9 Acme", "2:9", "save the file as UTF-8"},
	{"modulus: 7\nheader: \"a\\0\"", "2:9", "U+0000"},
	{"modulus: 7\nheader: \"a\\uFEFF\"", "2:9", "U+FEFF"},
	{"modulus: 7\nheader: \"\x83\x5c(\"", "2:1", "save the file as UTF-8"},
	{"modulus: 7\nheader: a\u202eb", "2:9", "U+202E"},
	{"modulus: 7\nheader: Copyright: Acme", "2:1", "quote a value"},
	{"modulus: 7\nheader: 'open\n", "2:1", "close the quotation"},
	{"modulus: 7\n\nfactors: [7\n", "3:1", "close the bracket"},
	{"modulus: 7\n\nheader: *star\n", "3:1", "unknown anchor"},
	{"modulus: 7\napi: feild", "2:6", `unknown api "feild"; did you mean field?`},
	{"modulus: 7\nassembly: vector", "2:11", "or scalar for no vector instructions"},
	{"modulus: 7\napi: everything", "2:6", "or a list such as"},
	{"modulus: 7\napi: []", "2:6", "api is an empty list"},
	{"modulus: 7\narchitectures: [arm64, amd46]", "2:24", `unknown architecture "amd46"; did you mean amd64?`},
	{"modulus: 7\nnon_square: 2", "2:13", "non_square is 2, which is a square"},
	{"modulus: 7\nnon_square: 7", "2:13", "non_square is 7, which is a square"},
	{"modulus: 21\nnon_square: 2", "2:13", "needs an odd prime modulus"},
	{"modulus: 2\nnon_square: 1", "2:13", "needs an odd prime modulus"},
	{atRuntime + "non_square: 3", "3:13", "non_square" + needsValue},
	{"modulus: 7\napi: inverse\nextras: [solve]", "3:9", "use api: standard"},
	{"modulus: runtime", "1:10", "modulus: runtime needs the length"},
	{"modulus: runtime\nbits: 0", "2:7", `bits is "0"`},
	{"modulus: runtime\nbits: 1", "2:7", "bits is 1; use a whole number from 2 to 16384"},
	{"modulus: runtime\nbits: 16385", "2:7", "bits is 16385"},
	{"modulus: runtime\nbits: 2.048", "2:7", `bits is "2.048"`},
	{"modulus: runtime\nbits: 1" + strings.Repeat("0", 30), "2:7", "use a whole number"},
	{"modulus: runtim", "1:10", "did you mean runtime?"},
	{"modulus: 7\nbits: 3", "2:7", "bits goes with modulus: runtime"},
	{atRuntime + "factors: [3]", "3:10", "the key factors" + needsValue},
	{atRuntime + "exponents: {Root: (m+1)/4}", "3:12", "the key exponents" + needsValue},
	{atRuntime + "chain: return 1", "3:8", "the key chain" + needsValue},
	{atRuntime + "extras: [solve]", "3:9", "the key extras" + needsValue},
	{atRuntime + "api: field", "3:6", "api: field" + needsValue},
	{atRuntime + "representation: montgomery", "3:17", "montgomery representation" + needsValue},
	{"modulus: FFFFFFFF\nFFFFFFFF\npackage: p", "2:1", "indent the lines"},

	{"#" + strings.Repeat("x", limit.MaxFileSize), "1:1", "file is too large"},
	{"modulus: " + strings.Repeat("[", 20) + strings.Repeat("]", 20), "1:18", "nested too deeply"},
	{"modulus: " + strings.Repeat("[", 20000), "1:1", "nested too deeply"},
	{"modulus: &a [*a]", "1:14", "nested too deeply"},
	{aliasBomb(), "2:30", "too many YAML aliases"},
	{strings.Repeat("---\n", 10000), "1:1", "too many YAML documents"},
	{"factors: [" + strings.Repeat("2,", 10000) + "]", "1:16389", "too many keys and values"},
	{"modulus: 7\nfactors: [" + strings.Repeat("2,", 3000) + "]", "2:10", "too many items"},
	{"modulus: 7\nfactors: [&a " + strings.Repeat("_", 30000) + "7" + strings.Repeat(", *a", 9) + "]", "2:30045", "expressions are too long"},
	{"modulus: 7\nexponents:\n" + strings.Repeat("  A: 1\n", 40), "3:3", "too many entries"},
	{"modulus: 7\nheader: " + strings.Repeat("x", limit.MaxHeaderSize+1), "2:9", "too long"},
}

func TestBadSpecs(t *testing.T) {
	for _, bad := range badSpecs {
		_, err := Parse("x.yaml", []byte(bad.text))
		var e *Error
		if !errors.As(err, &e) || !strings.HasPrefix(e.Error(), "x.yaml:"+bad.place+": ") ||
			!strings.Contains(e.Message, bad.cause) || !strings.Contains(e.Message, "; ") {
			t.Errorf("%s: got %v; want %q at %s, and a remedy", fault.Quote(bad.text), err, bad.cause, bad.place)
		}
	}
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "fr.yaml")
	if _, err := Load(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := Load(dir); err == nil {
		t.Error("a folder was read as a spec")
	}
	if err := os.WriteFile(path, []byte("modulus: 7"), 0o666); err != nil {
		t.Fatal(err)
	}
	for existing, want := range map[string]string{"": "fr", "curve": "curve", "main": "main"} {
		s, err := LoadInto(existing, path)
		if err == nil {
			s, err = s.Resolve()
		}
		if err != nil || s.Package != want {
			t.Errorf("into %q: got %v, %v; want package %s", existing, s, err, want)
		}
	}
	if _, err := LoadInto("curve", path, Override{"package", "fr"}); err == nil || !strings.Contains(err.Error(), "holds package curve") {
		t.Errorf("a conflicting name gives %v", err)
	}
}

func TestErrorf(t *testing.T) {
	s := mustParse(t, "x.yaml", "\nmodulus: 7\nexponents:\n  Mul: 2\n", Override{"word_size", "32"})
	for key, want := range map[string]string{
		"algorithm": "x.yaml:2:10: no 1", "exponents.Mul": "x.yaml:4:3: no 1", "word_size": "-word-size: no 1",
	} {
		if got := s.Errorf(key, "no %d", 1).Error(); got != want {
			t.Errorf("%s: got %q, want %q", key, got, want)
		}
	}
}

func TestResolveCopies(t *testing.T) {
	s := &Spec{Modulus: big.NewInt(18), Package: "p", Factors: []Factor{{big.NewInt(3), 1}, {big.NewInt(2), 1}, {big.NewInt(3), 1}}}
	before := meaning(s)
	r, err := s.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	// A changed copy is tested afresh, and leaves the original alone.
	r.Modulus.SetInt64(2 * 81)
	r.Factors[1].Prime.SetInt64(9)
	if _, err := r.Resolve(); err == nil || !strings.Contains(err.Error(), "9 is not prime") {
		t.Errorf("a changed factor gives %v", err)
	}
	if meaning(s) != before {
		t.Errorf("the original became %s", meaning(s))
	}
}

func TestResolveRefuses(t *testing.T) {
	seven := big.NewInt(7)
	for want, s := range map[string]*Spec{
		"no spec":            nil,
		"modulus is missing": {Package: "p"},
		"both a modulus":     {Modulus: seven, Runtime: true, Bits: 3, Package: "p"},
		"has no name":        {Modulus: seven},
		"use 32 or 64":       {Modulus: seven, Package: "p", WordSize: 16},
		"has no prime":       {Modulus: seven, Package: "p", Factors: []Factor{{}}},
		"has no value":       {Modulus: seven, Package: "p", Exponents: []Exponent{{Name: "A"}}},
		"not UTF-8":          {Modulus: seven, Package: "p", Header: "\xff"},
	} {
		if _, err := s.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range savedFiles() {
		f.Add([]byte(text))
	}
	for _, bad := range badSpecs {
		f.Add([]byte(bad.text[:min(len(bad.text), 200)]))
	}
	f.Add([]byte("modulus: 7\nextensions:\n  E: [u² + 1, v^3 = (u + 1)/2 - 3uv]\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse("x.yaml", data)
		if err != nil {
			var e *Error
			if !errors.As(err, &e) || e.Line < 1 || e.Column < 1 || strings.Contains(e.Message, "\n") {
				t.Fatalf("not a placed error of one line: %q", err)
			}
			return
		}
		if !token.IsIdentifier(s.Package) || strings.ContainsAny(s.Header, "\r\x00\ufeff") {
			t.Fatalf("accepted %s", meaning(s))
		}
		if again, err := s.Resolve(); err != nil || meaning(again) != meaning(s) {
			t.Fatalf("resolving %s again gives %v, %v", meaning(s), again, err)
		}
	})
}
