package proofs

import "testing"

func TestBatchEdits(t *testing.T) {
	leveledEdits{batchEdits, backEndEdits, slowBatchEdits}.run(t)
}

// Under fermat, the inversion behind a batch is quick to prove.
const (
	batches = ", algorithm: fermat, api: [Inverse, BatchInverse, BatchInverseParallel]"

	smallBatch  = "modulus: 65521, assembly: false" + batches
	vectorBatch = "modulus: 2^89 - 1" + batches                // ADX and IFMA
	narrowBatch = "modulus: babybear, word_size: 32" + batches // AVX2 and AVX-512

	batchFile, dispatchFile = "invgen_batch.go", "invgen_avx512_amd64.go"
	ifmaFile                = "invgen_batch_ifma_amd64.s"
	avx512File, avx2File    = "invgen_batch_avx512_amd64.s", "invgen_batch_avx2_amd64.s"
)

var batchEdits = []edit{
	{"products of the wrong pairs", smallBatch, batchFile, `&x\[i\], &y\[i\]`, "&x[i], &y[0]", "mulEach", "purego", "to be the product"},
	{"middle element forgotten", smallBatch, batchFile, `copy\(middle, products\[pairs:\]\)`, "", "invertUnits", "purego", "to be the inverse"},
	{"low half used after it is inverted", smallBatch, batchFile, `mulEach\(high, products, rest\)`, "mulEach(high, products, low)", "invertUnits", "purego", "to be the inverse"},
	{"scratch that overlaps", smallBatch, batchFile, `work\[len\(work\)/2:\]`, "work[:len(work)/2]", "invertUnits", "purego", "to be apart"},
	{"endless recursion", smallBatch, batchFile, `invertUnits\(products, rest\)`, "invertUnits(x, work)", "invertUnits", "purego", "with less scratch"},
	{"zero spoils a block", smallBatch, batchFile, `z\[0\] \|= \^kept & 1`, "", "invertBlock", "purego", "other than 0"},
	{"branch on a zero", smallBatch, batchFile, `dst\[i\].keepIf\(.*`, "if kept[i] == 0 { dst[i] = Element{} }", "invertBlock", "purego", "a branch depends on a secret"},
	{"overlap by one element", smallBatch, batchFile, `<= (uintptr\(unsafe.Pointer\(&src\[last\])`, "< $1", "BatchInverse", "purego", "to be apart"},
	{"no worker", smallBatch, batchFile, `\(len\(src\)\+share-1\)/share`, "len(src)/share", "invertParallel", "purego", "a count is not shown"},
}

var backEndEdits = []edit{
	{"longer blocks", smallBatch, batchFile, `(batchBlock += )`, "${1}2 * ", "BatchInverse", "32-bit", ""},
	{"stand-in is kept", smallBatch, batchFile, `dst\[i\].keepIf\(.*`, "if i != 777 { $0 }", "invertBlock", "purego", "to be the inverse"},
	{"source written", smallBatch, batchFile, `dst\[i\].standIn`, "src[i].standIn", "invertBlock", "purego", "must not be"},
	{"scratch that is no power of two", smallBatch, batchFile, `(batchShort += )`, "${1}1 + ", "invertBatch", "purego", "a power of two"},
	{"batch longer than its scratch", smallBatch, batchFile, `len\(src\) <= batchShort`, "len(src) <= batchShort+1", "invertBatch", "purego", "as many as its scratch"},
	{"empty block", smallBatch, batchFile, `case len\(src\) == 0:`, "", "invertBatch", "purego", "from one element"},
	{"last element of a long batch", smallBatch, batchFile, `for len\(src\) > 0`, "for len(src) > 1", "invertLong", "purego", "to be the inverse"},
	{"overlap is not copied", smallBatch, batchFile, `\t\tcopy\(dst, src\)\n`, "", "BatchInverse", "purego", "an operand of invertBatch"},
	{"longer dst is taken", smallBatch, batchFile, `invertBatch\(dst, batchSource\(dst, src\)\)`, "if len(dst) <= len(src) { $0 }", "BatchInverse", "purego", "to panic"},
	{"source destroyed", smallBatch, batchFile, `invertBatch\(dst, batchSource\(dst, src\)\)`, "s := batchSource(dst, src); invertBatch(s, s); copy(dst, s)", "BatchInverse", "purego", "left alone"},
	{"overlap in parallel", smallBatch, batchFile, `batchSource\(dst, src\), workers`, "src[:len(batchSource(dst, src))], workers", "BatchInverseParallel", "purego", "to be apart"},
	{"negative workers", smallBatch, batchFile, `workers <= 0`, "workers == 0", "invertParallel", "purego", "a division may be by 0"},
	{"no wait for the workers", smallBatch, batchFile, `group.Wait\(\)`, "", "invertShares", "purego", "does not understand"},
	{"shares that overlap", smallBatch, batchFile, `dst\[:share\], src\[:share\]`, "dst[:share+1], src[:share+1]", "invertShares", "purego", "does not understand"},
	{"share that is not inverted", smallBatch, batchFile, `(?s)(\t{4})invertBatch\(dst, src\)(.*)`, "${1}skip(dst, src)${2}func skip(_, _ []Element) {}", "invertShares", "purego", "to share out a batch"},

	{"factor that stands still", vectorBatch, product, `\tADDQ +\$16, y\+16\(FP\)\n`, "", "mulEachADX", "amd64", "may hold anything"},
	{"one product too many", vectorBatch, "invgen_amd64.go", `(&y\[:n\]\[0\], n)`, "$1+1", "mulEach", "amd64", "long enough"},
	{"zero is not restored under IFMA", vectorBatch, ifmaFile, `VMOVDQA64.Z Z0, K2, Z0`, "VMOVDQA64 Z0, Z0", "backwardIFMA", "amd64", "the inverse of 0"},
	{"store past an element under IFMA", vectorBatch, ifmaFile, `Z15, K3, 112`, "Z15, 112", "forwardIFMA", "amd64", "outside"},
	{"zero spoils a chain under AVX-512", narrowBatch, avx512File, `VPMAXUD 0\(SRC\), ONE, B`, "VMOVDQU64 0(SRC), B", "forwardAVX512", "amd64", "1 in place of 0"},
	{"source read after dst under AVX-512", narrowBatch, avx512File, `\tVMOVDQU64 0\(SRC\), B\n`, "\tVMOVDQU64 PRODUCT, 0(DST)\n$0", "backwardAVX512", "amd64", "may be the same"},
	{"ends exchanged under AVX2", narrowBatch, avx2File, `VMOVDQU 32\(ENDS\)`, "VMOVDQU 64(ENDS)", "backwardAVX2", "noavx512", "no part of its chain"},
	{"turns miscounted under AVX2", narrowBatch, avx2File, `SUBQ +\$8, LEFT`, "SUBQ $$16, LEFT", "forwardAVX2", "noavx512", "n elements"},

	{"count that fills no vector", vectorBatch, dispatchFile, `&\^ \(vectorStep - 1\)`, "&^ 3", "invertVectorBlocks", "amd64", "a multiple of 8"},
	{"scratch written between the passes", vectorBatch, dispatchFile, `copy\(dst\[n:\], ends.*`, "$0; work[5] = 0", "invertVectorBlocks", "amd64", "to be apart"},
	{"ends are not inverted", vectorBatch, dispatchFile, `invertBlock\(small, small.*`, "invertBlock(small[1:], small[1:], endsWork[:], kept[:])", "invertVectorBlocks", "amd64", "the inverses of the ends"},
	{"passes of two back ends", narrowBatch, dispatchFile, `backwardAVX512\(work, ends`, "backwardAVX2(work, ends", "invertVectorBlocks", "amd64", "its forward pass"},
}

var slowBatchEdits = []edit{
	{"shorter vector blocks", vectorBatch, dispatchFile, `vectorBlock = 1024`, "vectorBlock = 512", "BatchInverse", "amd64", ""},
	{"block longer than the vectors' scratch", vectorBatch, dispatchFile, `vectorBlock = 1024`, "vectorBlock = 1032", "forwardIFMA", "amd64", "does not hold a block"},
	{"block longer than the passes take", vectorBatch, dispatchFile, `len\(src\), vectorBlock\)`, "len(src), 2*vectorBlock)", "invertVectorBlocks", "amd64", "a count is not shown"},
	{"elements that fill no vector", vectorBatch, dispatchFile, `copy\(dst\[n:\], ends.*`, "", "invertVectorBlocks", "amd64", "to be the inverse"},
	{"source written between the passes", vectorBatch, dispatchFile, `copy\(dst\[n:\], ends.*`, "$0; dst[0] = ends[0]", "invertVectorBlocks", "amd64", "to be apart"},
	{"vectors that decline and say otherwise", vectorBatch, dispatchFile, `return false`, "return true", "invertBatch", "amd64", "to be the inverse"},
	{"wrong number of lanes", narrowBatch, "invgen_amd64.go", `vectorLanes = 64`, "vectorLanes = 32", "forwardAVX2", "noavx512", "may hold anything"},
}
