package proofs

import (
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
)

// TestRoots has each way to a root, at both word sizes and in both representations.
func TestRoots(t *testing.T) {
	plain := []string{
		"modulus: 3", "modulus: 5, representation: canonical", "modulus: 41, non_square: -3", "modulus: 257, word_size: 32",
		"modulus: 2^64 + 13", "modulus: 2^61 - 1, word_size: 32, representation: canonical, non_square: -1",
	}
	ci := []string{
		"modulus: 7", "modulus: 17", "modulus: 97", "modulus: 193, representation: canonical", "modulus: 4 * 2^32 + 25, word_size: 32", "modulus: goldilocks",
		"modulus: babybear, word_size: 32, representation: canonical", "modulus: 2^66 - 5, representation: canonical", "modulus: p224",
		"modulus: 2^255 - 19, representation: canonical",
	}
	full := []string{
		"modulus: p256", "modulus: stark, word_size: 32", "modulus: bls12-381.order, representation: canonical",
		"modulus: 13 * 2^1000 + 1, word_size: 32, representation: canonical",
	}
	for _, entries := range testlevel.Pick(plain, ci, slices.Concat(plain, ci, full)) {
		t.Run(strings.TrimPrefix(entries, "modulus: "), func(t *testing.T) {
			t.Parallel()
			report := generate(t, entries+", api: [Sqrt, SqrtRatio], assembly: false").prove(t, prove.Options{Only: func(function string, b folder.Build) bool {
				return strings.HasPrefix(function, "Sqrt") && (b.Name == "purego" || testlevel.Full())
			}})
			if len(report.Lines) != 2 || report.Lines[0].Verdict != prove.Proved || report.Lines[1].Verdict != prove.Proved {
				t.Error(report)
			}
		})
	}
}

const (
	withRoots = ", api: [field, SqrtRatio], assembly: false"

	tabled  = "modulus: 7 * 2^14 + 1" + withRoots // its logarithm has four digits, and is padded
	fourths = "modulus: 101" + withRoots
	sqrt    = "invgen_sqrt.go"
)

var rootEdits = []edit{
	{"factors of a root exchanged", tabled, sqrt, `z.Mul\(z, &factor\)`, "z.Mul(&factor, z)", "Sqrt", "purego", ""},

	{"odd root", tabled, sqrt, `root.Parity\(\)`, "1 - root.Parity()", "Sqrt", "purego", "to be even"},
	{"root of a non-square kept", tabled, sqrt, `root.keepIf\(found\)`, "", "Sqrt", "purego", "to be 0"},
	{"no square has a root", tabled, sqrt, `root.keepIf\(found\)`, "found = 0; root.keepIf(found)", "Sqrt", "purego", "whether there is a root"},
	{"digit left out", tabled, sqrt, `i := 0; i < sqrtDigits`, "i := 0; i < sqrtDigits-1", "Sqrt", "purego", "to be equal, or to differ"},
	{"one wrong entry", tabled, sqrt, `return &table`, "table[1][11] = table[1][12]; return &table", "Sqrt", "purego", "the powers of g"},
	{"one entry is not found", tabled, sqrt, `(digit \|= .*)`, "if i != 9 { $1 }", "Sqrt", "purego", "one of the logarithm"},
	{"one entry is not read", tabled, arith, `i < len\(table\)`, "i < len(table)-1", "Sqrt", "purego", "the table's entry"},
	{"another non-square", tabled, sqrt, `other.Mul\(&root, &sqrtRatioFactor\)`, "other.Mul(other.Mul(&root, &sqrtRatioFactor), &sqrtGeneratorInverse)", "SqrtRatio", "purego", "to be a root"},
	{"one power of g is missed", fourths, sqrt, `t.equalMask\(&minusOne\)\|`, "", "Sqrt", "purego", "whether there is a root"},
	{"one bit is not compared", fourths, arith, `all := (z\[0\] \^ x\[0\])`, "all := ($1) &^ 64", "Sqrt", "purego", "whether the elements are equal"},
	{"any element taken for a unit", fourths, sqrt, `root.keepIf\(found\)`, "square.Sub(x, &minusOne); root.keepIf(found &^ square.equalMask(&Element{}))", "Sqrt", "purego", "a power of the inputs"},
	{"digits as they were at the start", tabled, sqrt, `(?s)e\[0\] = h.topDigit\(\)(.*?)return digit &`, `flip := early[0]; e[0] = h.topDigit() ^ flip }
		var late bool
		var early = allDigits()
		func init() { late = true }
		func allDigits() *[1]byte {
			for i := range sqrtTable[0] { sqrtTable[sqrtDigits-1][i].topDigit() }
			if late { return &[1]byte{1} }
			return &[1]byte{0}${1}if late { digit ^= 1 }; return digit &`, "Sqrt", "purego", "not shown"},

	{"secret row", tabled, sqrt, `factor.lookUp\(sqrtTable\[i\]\[:\], half\)`, "factor = sqrtTable[i][half]", "Sqrt", "purego", "depends on a secret"},
	{"branch on the answer", fourths, sqrt, `root.keepIf\(found\)`, "if found == 0 { root = Element{} }", "Sqrt", "purego", "depends on a secret"},

	{"table written", tabled, sqrt, `\z`, "func init() { sqrtTable[0][1][0]++ }", "Sqrt", "purego", "must be a constant"},
	{"table replaced", tabled, sqrt, `\z`, "func init() { (sqrtTable) = nil }", "Sqrt", "purego", "must be a constant"},
	{"table written through a copy of its pointer", tabled, sqrt, `\z`, "func init() { p := sqrtTable; p[0][1][0]++ }", "Sqrt", "purego", "must be a constant"},
	{"table written by a user", tabled, "own.go", ``, "package p\nfunc init() { sqrtTable[0][1].SetOne() }", "Sqrt", "purego", "must be a constant"},
	{"table kept by its maker", tabled, sqrt, `return &table\n}`, "kept = table[:]; return &table }\nvar kept [][sqrtRadix]Element", "Sqrt", "purego", "does not understand"},
	{"table that is another variable", tabled, sqrt, `return &table\n}`, "return &other }\nvar other [sqrtDigits][sqrtRadix]Element", "Sqrt", "purego", "must be a constant"},
}

func TestMoreRootEdits(t *testing.T) { leveledEdits{ci: moreRootEdits}.run(t) }

var moreRootEdits = []edit{
	{"logarithm split elsewhere", tabled, sqrt, `\(len\(e\)\+1\)/3`, "1", "SqrtRatio", "purego", ""},
	{"parity of the limbs", tabled, sqrt, `root.Parity\(\)`, "int(root[0] & 1)", "Sqrt", "purego", "to be even"},
	{"root written before v is read", tabled, sqrt, `other.Square\(&root\)`, "*z = root; other.Square(&root)", "SqrtRatio", "purego", "not shown"},
	{"branch on a digit", tabled, sqrt, `(digit \|= .*)`, "if z.equalMask(&last[i]) != 0 { $1 }", "Sqrt", "purego", "depends on a secret"},
}
