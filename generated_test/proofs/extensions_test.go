package proofs

import (
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

func TestExtensionEdits(t *testing.T) {
	leveledEdits{formulaEdits, moreFormulaEdits, extensionBatchEdits}.run(t)
}

const (
	quartic  = "modulus: koalabear, word_size: 32, api: [Add], extensions: {E: [u^2 - 3, v^2 - u]}" // in words
	cubic    = "modulus: 2^89 - 1, algorithm: fermat, assembly: false, api: [Add], extensions: {E: x^3 - 3}"
	quintic  = "modulus: babybear, word_size: 32, api: [Add], extensions: {E: x^5 - 2}"
	wideLane = "modulus: goldilocks, api: [Add], extensions: {E: x^2 - 7}"
	twins    = "modulus: 2^31 - 1, api: [Add], extensions: {E: x^2 + 1, F: x^2 - 3}"

	extension, lanes256, lanes512 = "invgen_extension.go", "invgen_extension_avx2_amd64.s", "invgen_extension_avx512_amd64.s"
	noAVX512File                  = "invgen_noavx512_amd64.go"

	notTheAdjugate = "to be the adjugate and the norm in E"
)

var formulaEdits = []edit{
	{"factors exchanged", quartic, extension, `x0 \* y0`, "y0 * x0", "E.scale", "purego", ""},
	{"wrong constant", quartic, extension, `(t1 := reduceSum\(y1 \* )(\w+)`, "$1($2 + 1)", "E.Mul", "purego", "to be the product in E"},
	{"wrong operand", quartic, extension, `x1\*t`, "x2*t", "E.Mul", "purego", "to be the product in E"},
	{"wrong sign", quartic, extension, `\(modulusWord-x2\)\*x2`, "x2*x2", "E.adjugate", "purego", notTheAdjugate},
	{"fifth product", quartic, extension, `x0\*t\d+( ?\+ ?x\d\*t\d+){3}`, "$0 + x0*y0", "E.Mul", "purego", "that fits in its word"},
	{"result that is not reduced", quartic, extension, `reduceSum\(x0 \* y0\)`, "$0 + modulusWord", "E.scale", "purego", "to be reduced"},
	{"store before the last load", cubic, extension, `(?s)(\) scale\(.*?)t0(.setProduct\(&x\[0\], k\))`, "${1}z[1] = t1; t0$2", "E.scale", "purego", "to be the multiple in E"},
	{"no correction", twins, extension, `(d := x - y\n\treturn d).*`, "$1", "subReduced", "purego", "not shown to be"},
	{"norm is not inverted", quartic, extension, `norm.\w*Inverse\(&norm\)`, "&norm", "E.Inverse", "purego", "to be the inverse"},
	{"branch on a zero", quartic, extension, `\tz.adjugate\(&norm, x\)`, "$0; if norm[0] == 0 { return z }", "E.Inverse", "purego", "a branch depends on a secret"},
	{"coordinate left out of Equal", quartic, extension, `for i := range z \{`, "for i := range z[:3] {", "E.Equal", "purego", "all coordinates are equal"},
	{"wrong shuffle", quartic, lanes256, `SHUFFLE\(\$0x88`, "SHUFFLE($$0x82", "adjugatesOfEAVX2", "noavx512", "no part of its element"},
	{"no correction in vectors", quartic, lanes512, `\tVPMINUD.*\n`, "", "scalesOfEAVX512", "amd64", "not shown to be"},
}

var moreFormulaEdits = []edit{
	{"product of a failed helper", quartic, extension, `d := x \+ y`, "d := x - y", "E.Inverse", "purego", "it calls addReduced"},
	{"twice the product", cubic, extension, `z.mul\(x, y\)`, "$0; for i := range z { z[i].addTerm(&z[i]) }", "E.Mul", "purego", "but a multiple of it"},
	{"product of x with itself", cubic, extension, `z.mul\(x, y\)`, "z.mul(x, x)", "E.Mul", "purego", "to be the product in E"},
	{"y read after z is written", cubic, extension, `z.mul\(x, y\)`, "*z = *x; z.mul(z, y)", "E.Mul", "purego", "to be the product in E"},
	{"operand written", cubic, extension, `z.square\(x\)`, "x.square(x); *z = *x", "E.Square", "purego", "must not be"},
	{"another receiver returned", cubic, extension, `(z.square\(x\)\n\treturn) z`, "$1 x", "E.Square", "purego", "its receiver"},
	{"limbs exchanged", cubic, extension, `z.square\(x\)`, "$0; z[1][0], z[1][1] = z[1][1], z[1][0]", "E.Square", "purego", "to be reduced"},
	{"limb of another coordinate", cubic, extension, `z.square\(x\)`, "$0; z[1][1] = z[2][1]", "E.Square", "purego", "to be reduced"},
	{"constant above m", cubic, extension, `(Element\{\n\t\{0x\w+, )0x0`, "${1}0x1", "E.Mul", "purego", "to be reduced"},
	{"sum for a difference", cubic, extension, `z.subMod\(z, x\)`, "z.addMod(z, x)", "E.adjugate", "purego", notTheAdjugate},
	{"norm of 0", quartic, extension, `norm\[0\] = .*`, "$0; norm[0] = 0", "E.adjugate", "purego", notTheAdjugate},
	{"twice the norm", quartic, extension, `norm\[0\] = uint32\((\w+)\)`, "norm[0] = uint32(addReduced($1, $1))", "E.Inverse", "purego", "to be the inverse"},
	{"wrong reduction", quartic, extension, `(q := t \* )(\w+)`, "$1($2 + 1<<63)", "reduceSum", "purego", "the sum over"},
	{"branch on a coordinate", quartic, extension, `\tz.square\(x\)`, "\tif x[0][0] == 0 { z.square(x); return z }\n$0", "E.Square", "purego", "a branch depends on a secret"},
	{"branch on a reduced sum", quartic, extension, `t0 := reduceSum\(x0 \* y0\)`, "$0; if t0 == 0 { t0 = 0 }", "E.scale", "purego", "a branch depends on a secret"},
	{"early answer from Equal", quartic, extension, `same &= .*`, "$0; if same == 0 { return false }", "E.Equal", "purego", "a branch depends on a secret"},
	{"Equal of unlike coordinates", quartic, extension, `equalMask\(&x\[i\]\)`, "equalMask(&x[i^1])", "E.Equal", "purego", "all coordinates are equal"},
	{"IsZero of 1", quartic, extension, `z.Equal\(&E\{\}\)`, "z.Equal(&E{{1}})", "E.IsZero", "purego", "all coordinates are equal"},
	{"norm inside z", quartic, extension, `z.adjugate\(&norm, x\)`, "z.adjugate(&z[3], x)", "E.Inverse", "purego", "to lie apart"},
	{"coordinates exchanged in an inverse", quartic, extension, `z.adjugate\(&norm, x\)`, "$0; z[0], z[1] = z[1], z[0]", "E.Inverse", "purego", "a whole element of E"},
	{"x read after its adjugate is written", quartic, extension, `z.adjugate\(&norm, x\)`, "$0; $0", "E.Inverse", "purego", "to be the inverse"},
	{"adjugate of another field", twins, extension, `z.adjugate\(&norm, x\)`, "f := F{x[0], x[1]}; f.adjugate(&norm, &f); *z = E{f[0], f[1]}", "E.Inverse", "purego", "works in another field"},
	{"batch of another field", twins, extension, `(?s)func BatchInverseE\(.*?\n\}`, "func BatchInverseE(dst, src []F) { BatchInverseF(dst, src) }", "BatchInverseE", "purego", "the signature"},
	{"longer type", quartic, extension, `type E \[4\]`, "type E [5]", "E.Mul", "purego", "the spec's E is a [4]Element"},

	{"wrong stride", quintic, lanes256, `LOAD\(0, 80`, "LOAD(0, 64", "adjugatesOfEAVX2", "noavx512", "no part of its element"},
	{"groups exchanged", quintic, lanes512, `(?s)I32X4 \$2, T0(.*?)I32X4 \$3, T0`, "I32X4 $$3, T0${1}I32X4 $$2, T0", "scalesOfEAVX512", "amd64", "from its own element"},
	{"norms in the other order", quartic, lanes256, `PERMUTE\(toNorms`, "PERMUTE(toLanes", "adjugatesOfEAVX2", "noavx512", "from its own element"},
	{"wrong word in the order", quartic, lanes512, `\$0x0000000400000000`, "$$0x0000000500000000", "scalesOfEAVX512", "amd64", "no part of its element"},
	{"secret order", quartic, lanes512, `VPERMD +a, T0`, "VPERMD T0, a", "scalesOfEAVX512", "amd64", "a secret lane"},
	{"coordinates exchanged in vectors", quartic, lanes256, `\$0x88(.*)\$0xdd`, "$$0xdd${1}$$0x88", "adjugatesOfEAVX2", "noavx512", notTheAdjugate},
	{"one lane of the norms is a coordinate", quartic, lanes256, `(STORE_WHOLE\(96, (\w+)\)\n)\tPERMUTE\((\S+), (\S+),`, "$1\tVMOVDQU $4, T1; VPBLENDD $$0x80, $2, T1, T1; PERMUTE($3, T1,", "adjugatesOfEAVX2", "noavx512", "to be alike"},
	{"wrong constant in vectors", quintic, lanes512, `BROADCAST\(\$(0x[1-9]\w*)`, "BROADCAST($$($1+1)", "adjugatesOfEAVX512", "amd64", notTheAdjugate},
	{"constant that changes between turns", quintic, lanes512, `(?s)(BROADCAST\(\$0x[1-9]\w*, (\w+)\).*?)\tADDQ`, "$1\tSUM($2, $2, $2)\n\tADDQ", "adjugatesOfEAVX512", "amd64", "no part of its element"},
	{"long sum without its subtraction", quartic, lanes256, `(?s)(define PRODUCTS3.*?)\tVPMINUD[^\n]*\n`, "$1", "adjugatesOfEAVX2", "noavx512", "not shown to be"},
	{"m stored for 0", quartic, lanes512, `STORE_NORMS\((Z\d+)\)`, "NEGATE($1, $1); STORE_NORMS($1)", "adjugatesOfEAVX512", "amd64", "to be reduced"},
	{"source read after dst", quartic, lanes512, `\tSTORE_NORMS\(Z`, "\tLOAD_WHOLE(0, T1)\n$0", "adjugatesOfEAVX512", "amd64", "may be the same"},
	{"norms written by the second half", quartic, lanes512, `\tLOAD_NORMS\((Z\d+)\)`, "$0; STORE_NORMS($1)", "scalesOfEAVX512", "amd64", "norms is written"},
	{"norms that stand still", quartic, lanes512, `\tADDQ +\$64, NORMS\n`, "", "adjugatesOfEAVX512", "amd64", "may hold anything"},
	{"store past a turn", quartic, lanes256, `STORE_WHOLE\(96`, "STORE_WHOLE(104", "adjugatesOfEAVX2", "noavx512", "outside z"},
	{"piece that is not stored", quartic, lanes256, `STORE_WHOLE\(96, \w+\)`, "", "adjugatesOfEAVX2", "noavx512", "may hold anything"},
	{"carry dropped in wide lanes", wideLane, lanes512, `\tVPADDQ  T3, T0, T0; \\\n`, "", "scalesOfEAVX512", "amd64", "not shown to be"},
	{"halves of two wide lanes", wideLane, lanes256, `SHUFFLE\(\$0x44`, "SHUFFLE($$0x4c", "adjugatesOfEAVX2", "noavx512", "not shown to be"},
	{"signed comparison", wideLane, lanes256, `VPXOR +SIGN, (PRODUCT, T1)`, "VMOVDQU $1", "scalesOfEAVX2", "noavx512", "not shown to be"},

	{"norms are not inverted", cubic, extension, `invertBatch\(norms, norms\)`, "", "invertBlockOfE", "purego", "to be the inverse"},
	{"norm of the last element", cubic, extension, `(scale\(&dst\[i\], &norms)\[i\]`, "$1[len(norms)-1]", "invertBlockOfE", "purego", "to be the inverse"},
	{"adjugates in Go and scales in vectors", quartic, noAVX512File, `adjugatesOfEAVX2\(&.*`, "for i := range src { dst[i].adjugate(&norms[i], &src[i]) }", "invertBlocksOfE", "noavx512", "to be the inverse"},
	{"count that fills no vector", quartic, extension, `&\^ \(16 - 1\)`, "&^ 3", "invertBlocksOfE", "noavx512", "a multiple of 8"},
}

var extensionBatchEdits = []edit{
	{"shorter blocks", cubic, extension, `norms \[batchBlock\]`, "norms [3]", "BatchInverseE", "purego", ""},
	{"source scaled", cubic, extension, `scale\(&dst\[i\]`, "scale(&src[i]", "invertBlockOfE", "purego", "to be the inverse"},
	{"one late element is not scaled", cubic, extension, `dst\[i\].scale.*`, "if i != 777 { $0 }", "invertBlockOfE", "purego", "to be the inverse"},
	{"branch on a norm", cubic, extension, `dst\[i\].scale.*`, "if norms[i][0] != 0 { $0 }", "invertBlockOfE", "purego", "a branch depends on a secret"},
	{"last element", cubic, extension, `for len\(src\) > 0`, "for len(src) > 1", "invertBlocksOfE", "purego", "to be the inverse"},
	{"more norms than elements", cubic, extension, `norms\[:n\]\)`, "norms)", "invertBlocksOfE", "purego", "the right length"},
	{"no room for a norm", cubic, extension, `src, norms\[:\]\)`, "src, norms[:0])", "BatchInverseE", "purego", "the right length"},
	{"overlap is not copied", cubic, extension, `\t\tcopy\(dst, src\)\n`, "", "BatchInverseE", "purego", "an operand of invertBlocksOfE"},
	{"overlap by one element", cubic, extension, `<= (uintptr\(unsafe.Pointer\(&src\[last\])`, "< $1", "BatchInverseE", "purego", "to be apart"},
	{"lengths are not compared", cubic, extension, `len\(dst\) != len\(src\)`, "len(dst) < len(src)", "BatchInverseE", "purego", "comparison of pointers"},
	{"vectors without their switch", quartic, noAVX512File, `(?s)(func invertLanesOfE.*?case) useAVX2`, "$1 true", "BatchInverseE", "noavx512", "without useAVX2"},
	{"vectors past the end", quartic, noAVX512File, `(scalesOfEAVX2\(&.*len\(src\))`, "$1+8", "invertBlocksOfE", "noavx512", "long enough"},
	{"no vector at all", quartic, extension, `whole > 0 &&`, "", "invertBlocksOfE", "noavx512", "to be in range"},
	{"scales of the source", quartic, noAVX512File, `(scalesOfEAVX2\(&dst\[0\], &)dst`, "${1}src", "invertBlocksOfE", "noavx512", "to be the inverse"},
	{"scales that overlap", quartic, noAVX512File, `scalesOfEAVX2\(&dst\[0\], &dst\[0\].*`, "if len(src) > 16 { scalesOfEAVX2(&dst[1], &dst[0], &norms[0], 16) } else { $0 }", "invertBlocksOfE", "noavx512", "to be apart"},
}

// The prover believes neither the code nor the spec about a tower.
func TestAnotherTowerInTheSpec(t *testing.T) {
	t.Parallel()
	s := generate(t, quartic)
	for tower, reason := range map[string]string{
		"u^2 - 3, v^2 + u":   "to be the square in E",
		"v^4 - 3":            "to be the square in E", // the same field, in another order
		"u^2 - 4, v^2 - u":   "the spec's E is not a field: u^2 - 4 is reducible",
		"u^2 - 3, v^2 - 3":   "the spec's E is not a field: v^2 - 3 is reducible",
		"u^2 - 3, w^3 - u-1": "the spec's E is a [6]Element",
	} {
		other := *s.Spec
		other.Extensions = []spec.Extension{{Name: "E", Tower: strings.Split(tower, ", ")}}
		only := func(function string, _ folder.Build) bool { return function == "E.Square" }
		report := subject{surface.Describe(&other, other.Algorithm, true), s.files}.prove(t, prove.Options{Only: only, Build: "purego"})
		if !report.Failed() || !strings.Contains(report.String(), reason) {
			t.Errorf("under %s, want a failure with %q:\n%v", tower, reason, report)
		}
	}
}
