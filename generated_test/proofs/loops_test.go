package proofs

import "testing"

// These edits aim at the rule of induction itself, and at the slices that it works on.
func TestLoopEdits(t *testing.T) {
	leveledEdits{plain: loopEdits, ci: passesInLoops}.run(t)
}

// eachProduct is the loop in mulEach.
const eachProduct = `for i := range z \{\n.*\n\t\}`

var loopEdits = []edit{
	{"variable declared again after a loop", smallBatch, batchFile, eachProduct, `for k := 0; k < 2; k++ {
		first := k == 0
		for i := range z {
			if k == 0 { z[i].mul(&x[i], &y[i]) }
			if first && i > 0 { z[i] = Element{} }
		}
	}`, "mulEach", "purego", "to be the product"},
	{"secret branch in a turn", smallBytes, element, `(len\(b\) != Size \{)`, "$1 for i := range b { if b[i] == 0 { _ = i } }", "SetBytes", "purego", "a branch depends on a secret"},
	{"read in a turn", smallBytes, encodingFile, `(?s)import "io"(.*var b \[Size \+ 16\]byte)`, `import ("io"; "runtime")$1
		for i, n := 0, runtime.GOMAXPROCS(0); i < n; i++ { var lost [Size + 16]byte; io.ReadFull(r, lost[:]) }`, "SetRandom", "purego", "does not understand this read"},
	{"loop beside a read", smallBytes, encodingFile, `(?s)import "io"(.*)x.decode\(z\)(.*)`, `import ("io"; "runtime")${1}t := *z; u, _ := t, wipe(&t); x.decode(&u)$2
		func wipe(t *Element) int { for i, n := 0, runtime.GOMAXPROCS(0); i < n; i++ { t[0] = 0 }; return 0 }`, "BytesLE", "purego", "which comes first"},
	{"sum in narrower words", smallBytes, encodingFile, `(?s)(for i := first.*?\{)(.*?)\n\t\}`, `if total := &sum; len(b) < 2*chunkSize { $1$2 } } else {
		sum := [1]uint32{uint32(total[0])}
		$1
			wide := Element{uint64(sum[0] << 32 >> 32)}
			{ sum := wide; $2; wide = sum }
			sum[0] = uint32(wide[0])
		}
		total[0] = uint64(sum[0])
	}`, "SetReduced", "purego", "another width"},
	{"length in bytes with a 32-bit int", smallBatch, batchFile, `case len\(src\) == 0:`, "case len(src)*8 <= 0:", "invertBatch", "32-bit", "to be the inverse"},
	{"scratch larger than memory", smallBatch, batchFile, `var kept \[batchShort\]`, "var kept [1 << 46]", "invertBatch", "purego", "an array has more than"},
	{"call between two addresses", smallBatch, batchFile, `(?s)Pointer\(&src\[last\]\)(.*)`, "Pointer(at(src, last))${1}func at(x []Element, i int) *Element { return &x[i] }", "BatchInverse", "purego", "does not understand"},
	{"pointer kept across turns", smallBatch, batchFile, eachProduct, "p := &z[0]; for i := range z { z[i].mul(&x[i], &y[i]); if i > 0 { p[0] = 0 } }", "mulEach", "purego", "must not be"},

	{"turns in another style", smallBatch, batchFile, eachProduct, "for len(z) > 0 { z[0].mul(&x[0], &y[0]); z, x, y = z[1:], x[1:], y[1:] }", "mulEach", "purego", ""},
	{"one late turn is skipped", smallBatch, batchFile, `(z\[i\].mul.*)`, "if i != 1000003 { $1 }", "mulEach", "purego", "reduced"},
	{"turn undoes the one before", smallBatch, batchFile, `(z\[i\].mul.*)`, "$1; if i > 70000 { z[i-1] = z[i] }", "mulEach", "purego", "only its own part"},
	{"counter jumps", smallBatch, batchFile, eachProduct, "for i := 0; i < len(z); i++ { z[i].mul(&x[i], &y[i]); if i == 500 { i++ } }", "mulEach", "purego", "count its turns"},
	{"counter wraps", smallBatch, batchFile, eachProduct, "for i := uint16(0); int(i) < len(z); i++ { z[i].mul(&x[i], &y[i]) }", "mulEach", "purego", "count its turns"},
	{"slice stands still", smallBatch, batchFile, eachProduct, "for len(z) > 0 { z[0].mul(&x[0], &y[0]); z, x, y = z[1:], x[1:], y[0:] }", "mulEach", "purego", "count its turns"},
	{"return from a turn", smallBatch, batchFile, `(z\[i\].mul.*)`, "$1; if i == 9999 { return }", "mulEach", "purego", "a return from a loop"},
	{"write that the syntax hides", smallBatch, batchFile, eachProduct, "var t Element; for i := range z { p := &t; z[i].mul(&x[i], &y[i]); z[i][0] |= t[0]; p[0] = 1 }", "mulEach", "purego", "start alike"},
	{"count carried between turns", smallBatch, batchFile, eachProduct, "var n uint64; for i := range z { z[i].mul(&x[i], &y[i]); z[i][0] |= n >> 20; n++ }", "mulEach", "purego", "to be reduced"},
}

var passesInLoops = []edit{
	{"forward pass in a turn", vectorBatch, dispatchFile, `(?s)forwardPass\(work, &ends\[0\], &src\[0\], n\)(.*?)&src\[0\], n, &dst\[0\]`, `var saved [1][vectorLanes]Element
		rows, from, to := saved[:], &src[0], &dst[0]
		for i := n; i <= n; i++ { forwardPass(work, &ends[0], from, n); copy(rows[0][:], ends[:]) }
		work[0] = 0
		copy(ends[:], rows[0][:])${1}from, n, to`, "invertVectorBlocks", "amd64", "its forward pass"},
}
