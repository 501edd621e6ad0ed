package proofs

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// TestEvenModuliAndEuler has each way to multiply and to invert modulo an even number.
func TestEvenModuliAndEuler(t *testing.T) {
	plain := []string{"modulus: 360, api: inverse", "modulus: 2^65, api: inverse", byEuler}
	ci := []string{
		"modulus: 2", "modulus: 4", "modulus: 6", "modulus: 360, word_size: 32", "modulus: 2^64",
		"modulus: 101, algorithm: euler, api: inverse", "modulus: 2^65, factors: [2^65], algorithm: euler, api: inverse",

		// Low limbs of 0, limbs of all ones, and top limbs of 1 in m and in its odd part.
		"modulus: 3 * 2^129, api: field", "modulus: 2^192 - 2^64, api: inverse",
		"modulus: 2^64 + 2, api: [SetInt64, Inverse]", "modulus: 2^70 * 1000003, api: [MulUint64]",
		"modulus: 2^65 + 2, word_size: 32, api: inverse",
	}
	full := []string{
		"modulus: 2, api: field", "modulus: 2^64 + 2, api: field", "modulus: 10^20, api: field", "modulus: 2^130 - 6, api: inverse",
		"modulus: 2^1023, api: inverse", "modulus: 2^256 - 2^128 + 2, api: inverse",
	}
	proveAll(t, testlevel.Pick(plain, ci, slices.Concat(plain, ci, full)))
}

// A spec cannot have these factors, but the prover does not count on that.
func TestEulerChecksItsFactors(t *testing.T) {
	s := generate(t, byEuler)
	for name, powers := range map[string][][2]int{
		"one that is left out":  {{2, 3}, {3, 2}},
		"one that is no prime":  {{2, 3}, {45, 1}},
		"one that comes twice":  {{2, 3}, {3, 1}, {3, 1}, {5, 1}},
		"one with a power of 0": {{2, 3}, {3, 2}, {5, 1}, {7, 0}},
	} {
		s.Spec.Factors = nil
		for _, p := range powers {
			s.Spec.Factors = append(s.Spec.Factors, spec.Factor{Prime: big.NewInt(int64(p[0])), Power: p[1]})
		}
		report := s.prove(t, prove.Options{Only: func(function string, b folder.Build) bool { return function == "Inverse" && b.Name == "purego" }})
		if !report.Failed() || !strings.Contains(report.String(), "factors are not those of m") {
			t.Errorf("%s:\n%v", name, report)
		}
	}
}

func TestEvenEdits(t *testing.T) { leveledEdits{plain: evenEdits, ci: moreEvenEdits}.run(t) }

const (
	byParts  = "modulus: 360, api: inverse, assembly: false"
	byLoops  = "modulus: 3 * 2^129, api: inverse, assembly: false"
	byHensel = "modulus: 2^65, api: [Inverse, Mul]"
	byEuler  = "modulus: 360, factors: [2^3, 3^2, 5], algorithm: euler, api: inverse"

	modTwos, modOdd = "the inverse modulo 2^", "the inverse modulo the odd part"
	noInverse       = "0 where x has no inverse"
)

func inInverse(name, spec, pattern, replacement, function, reason string) edit {
	return edit{name, spec, inverse, pattern, replacement, function, "purego", reason}
}

// evenEdits has a fault for each claim.
var evenEdits = []edit{
	inInverse("parts added in another order", byParts, `z.addMod\(z, &twos\)`, "z.addMod(&twos, z)", "Inverse", ""),
	inInverse("even x kept", byParts, `-\(x\[0\] & 1\) &\^ odd`, "^odd", "Inverse", noInverse),
	inInverse("common factor with the odd part", byParts, ` &\^ odd.zeroMask\(\)`, "", "Inverse", noInverse),
	inInverse("wrong basis for the power of two", byParts, `(twosBasis = Element\{0x0*)e1`, "${1}2d", "Inverse", modTwos),
	inInverse("wrong basis for the odd part", byParts, `(oddBasis = Element\{0x0*)88`, "${1}08", "Inverse", modOdd),
	inInverse("x not reduced to the odd part", byParts, `odd.reduceToOddPart\(x\)`, "odd = *x", "Inverse", "x modulo the odd part"),
	inInverse("another number lifted", byParts, `twos.liftInverse\(x\)`, "twos.liftInverse(odd)", "Inverse", "is not shown to be x"),
	inInverse("product modulo m in safegcd", byParts, `s.finish\(z\)`, "$0; z.mul(z, &Element{1})", "safegcd", "another modulus"),

	inInverse("product of another number", byParts, `hi, lo := bits.Mul64\(x, y\)`, "hi, lo := bits.Mul64(x, x)", "mulWord", "t is not shown"),
	inInverse("reciprocal too small", byParts, `bits.Mul64\(lo, 0xb60b60b60b60b6\)`, "bits.Mul64(lo, 0xb60b60b60b60b5)", "mulWord", "Barrett's estimate"),
	inInverse("multiple of the odd part taken off", byParts, `bits.Mul64\(q2, 360\)`, "bits.Mul64(q2, 45)", "mulWord", "r is not shown"),
	inInverse("one subtraction of two", byParts, `\tr0, r1 = d0, d1\n`, "", "mulWord", "to be reduced"),

	inInverse("Newton step left out", byHensel, `\tw, e = .*\n`, "", "liftInverse", "the word is not shown"),
	inInverse("limb that does not clear", byHensel, `-\(t \* w\)`, "t * w", "liftInverse", "the limb is not shown"),
	inInverse("high word left out of t", byHensel, `bits.Add64\(t1, h0, 0\)`, "bits.Add64(t1, h0&0, 0)", "liftInverse", modTwos),
	inInverse("top limb not cut down", byHensel, `\tz\[1\] &= 1\n`, "", "Inverse", "to be reduced"),

	inInverse("power too low", byEuler, `\tt1 = mulWord\(t1, t0\)\n\tz`, "\tz", "Inverse", "to be the inverse"),
	inInverse("power of a non-unit kept", byEuler, `power.keepIf\(.*`, "", "Inverse", noInverse),
	inInverse("one bit of the product is not compared", byEuler, `all := (z\[0\] \^ x\[0\])`, "all := ($1) &^ 8", "Inverse", noInverse),
}

var moreEvenEdits = []edit{
	inInverse("x shifted too little", byParts, `shiftRight\(3, 0\)`, "shiftRight(2, 0)", "Inverse", "x modulo the odd part"),
	inInverse("parts not reduced", byParts, `z.addMod\(z, &twos\)`, "z[0] += twos[0]", "Inverse", "to be reduced"),
	inInverse("z written before x is read", byParts, `\tvar twos Element\n`, "$0*z = Element{}\n", "Inverse", "is not shown to be x"),
	inInverse("safegcd modulo m", byParts, `(modulusOddPart = Element\{0x0*)02d`, "${1}168", "safegcd", "start from m and x"),
	inInverse("branch on the low bit", byParts, `z.keepIf\(unit\)`, "if unit == 0 { *z = Element{} }", "Inverse", "depends on a secret"),
	inInverse("product right only modulo the odd part", byParts, `return d0\n`, "return d0 + 45*(d0>>8)\n", "mulWord", "the product modulo m"),

	inInverse("estimate from too few limbs", byLoops, `productWords\(estimate\[:\], t\[Limbs-1:\]`, "productWords(estimate[1:], t[Limbs:]", "mul", "Barrett's estimate"),
	inInverse("limb of m left out of its multiple", byLoops, `range modulusLimbs \{`, "range modulusLimbs[:2] {", "mul", "r is not shown"),
	inInverse("one turn of two", byLoops, `i < 2; i\+\+ \{\n\t\tborrow`, "i < 1; i++ {\nborrow", "mul", "to be reduced"),
	inInverse("limb that is not lifted", byLoops, `i < 3; i\+\+ \{\n\t\tresult`, "i < 2; i++ {\nresult", "liftInverse", modTwos),
	inInverse("limb cleared with another word", byLoops, `clearingLimb\(t\[i\], w\)`, "clearingLimb(t[i], w+2)", "liftInverse", modTwos),

	inInverse("even x kept by hensel", byHensel, `z.keepIf\(odd\)`, "_ = odd", "Inverse", noInverse),
	inInverse("top bit dropped", byHensel, `z\[1\] &= 1`, "z[1] = 0", "Inverse", modTwos),
	inInverse("low bit read after z is written", byHensel, `(\todd := .*\n)(.*\n)`, "$2$1", "Inverse", noInverse),
	inInverse("start that is right to three bits", byHensel, `\(3 \* x\) \^ 2`, "x", "liftInverse", "the word is not shown"),
	inInverse("inverse of another word", byHensel, `invertWord\(x\[0\]\)`, "invertWord(3)", "liftInverse", modTwos),
	{"product not cut down", byHensel, arith, `t0, t1&1`, "t0, t1", "mul", "purego", "to be reduced"},
	{"cross product left out", byHensel, arith, `l0 := x1 \* y0`, "l0 := x1 * 0", "mul", "purego", "the product modulo m"},

	inInverse("another power that inverts", byEuler, `power.eulerPower\(x\)`, "$0; product.mul(&power, x); power.mul(&power, &product)", "Inverse", ""),
	inInverse("power that inverts modulo 5 alone", byEuler, `power.eulerPower\(x\)`, "power.mul(x, x); power.mul(&power, x)", "Inverse", "to be the inverse"),
	inInverse("power compared in place of the product", byEuler, `product.equalMask`, "power.equalMask", "Inverse", "to be the inverse"),
	inInverse("product compared with itself", byEuler, `equalMask\(&elementOne\)`, "equalMask(&product)", "Inverse", noInverse),
	inInverse("branch on the product", byEuler, `power.keepIf\(.*`, "if product[0] != 1 { power[0] = 0 }", "Inverse", "depends on a secret"),
}
