package proofs

import (
	"slices"
	"testing"
)

func TestFunctionEdits(t *testing.T) {
	leveledEdits{plain: slices.Concat(shortEdits, encodingEdits, lengthEdits), ci: otherFunctionEdits}.run(t)
}

const (
	short = "modulus: 2^89 - 1, assembly: false, api: [Set, SetOne, SetUint64, SetInt64, Double, Halve, MulUint64, " +
		"Select, Swap, Equal, EqualChoice, IsZeroChoice, Cmp, Parity]"
	encodings  = ", assembly: false, api: [SetBytes, SetBytesLE, BytesLE, SetReduced, SetReducedLE, SetRandom, Exp]"
	smallBytes = "modulus: 65521" + encodings
	longBytes  = "modulus: 2^89 - 1" + encodings
	plainWords = "modulus: 2^40 - 87, word_size: 32, representation: canonical, assembly: false, api: [field, MulUint64, Halve]"

	encodingFile = "invgen_encoding.go"
)

var shortEdits = []edit{
	{"half of a copy", short, field, `z\[0\], z\[1\] = x\[0\], x\[1\]`, "z[0] = x[0]", "Set", "purego", "the sum or difference"},
	{"1 outside Montgomery form", short, field, `\*z = elementOne`, "*z = Element{1}", "SetOne", "purego", "to be 1"},
	{"top bit of a word", short, element, `Element\{v\}`, "Element{v << 1 >> 1}", "SetUint64", "purego", "to be v"},
	{"sign left out", short, field, `z.negateIf\(sign\)`, "", "SetInt64", "purego", "to be v"},
	{"least int64", short, field, `z.SetUint64\((.*)\)\n`, "z.SetUint64(($1) << 1 >> 1)\n", "SetInt64", "purego", "to be v"},
	{"branch on a sign", short, field, `z.negateIf\(sign\)`, "if v < 0 { z.negateIf(sign) }", "SetInt64", "purego", "a branch depends on a secret"},
	{"double of the old z", short, field, `z.addMod\(x, x\)`, "z.addMod(z, x)", "Double", "purego", "not shown to be reduced"},
	{"half of an odd number", short, arith, `-\(x\[0\] & 1\)`, "-(x[0] >> 1 & 1)", "Halve", "purego", "the sum or difference"},
	{"half written early", short, arith, `(d0 := x\[1\]<<63.*)`, "$1; z[0] = d0", "Halve", "purego", "the sum or difference"},
	{"carry of a small product", short, arith, `(?s)(mulSmall\(x.*?Add64\(0, h1, )c`, "${1}0", "MulUint64", "purego", "the remainder"},
	{"small product left above m", short, arith, `(?s)(mulSmall\(x.*?mask := )-c`, "${1}^uint64(0)", "MulUint64", "purego", "to be reduced"},
	{"branch on a small factor", short, field, `z.mulSmall\(x, k\)`, "if k != 1 || z != x { $0 }", "MulUint64", "purego", "a branch depends on a secret"},
	{"hint that names something else", short, arith, `(?s)(mulSmall\(x.*?)(d0, c := )`, "${1}r0 ^= 1; $2", "MulUint64", "purego", "the remainder"},
	{"any odd choice", short, field, `uint64\(choice\)-1`, "uint64(choice&1)-1", "Select", "purego", "the chosen element"},
	{"choice cut to 32 bits", short, field, `uint64\(choice\)-1`, "uint64(uint32(choice))-1", "Swap", "purego", "the chosen element"},
	{"swap on one side", short, arith, `z\[1\], x\[1\] = z\[1\]\^differ, x\[1\]\^differ`, "z[1] ^= differ", "Swap", "purego", "x is not shown"},
	{"swap with itself", short, field, `z.swapIf\(x, choice\)`, "t := *x; *x = Element{}; z.swapIf(&t, choice); *x = t", "Swap", "purego", "the chosen element"},
	{"one limb is not compared", short, arith, `all \|= z\[1\] \^ x\[1\]`, "", "Equal", "purego", "whether the elements are equal"},
	{"mask for a choice", short, field, `int\(z.equalMask\(x\) & 1\)`, "int(z.equalMask(x))", "EqualChoice", "purego", "whether the elements are equal"},
	{"top limb is not tested", short, arith, `all \|= z\[1\]\n`, "\n", "IsZeroChoice", "purego", "whether the element is 0"},
	{"order of the limbs", short, field, `a.decode\(z\)\n\tb.decode\(x\)`, "a, b = *z, *x", "Cmp", "purego", "the order"},
	{"comparison that writes", short, field, `b.decode\(x\)`, "x.decode(x); b = *x", "Cmp", "purego", "must not be"},
	{"parity in Montgomery form", short, field, `plain.decode\(z\)`, "plain = *z", "Parity", "purego", "whether the element is odd"},
}

var encodingEdits = []edit{
	{"two bytes exchanged", longBytes, arith, `b\[8\], b\[9\], b\[10\]`, "b[9], b[8], b[10]", "BytesLE", "purego", "the element's value"},
	{"one byte too few", longBytes, encodingFile, `return b\[:\]`, "return b[:Size-1]", "BytesLE", "purego", "the element's value"},
	{"top byte is not read", longBytes, arith, ` \| uint64\(b\[11\]\)<<24`, "", "SetBytesLE", "purego", "not shown to be below m"},
	{"longer bytes are taken", longBytes, encodingFile, `len\(b\) != Size`, "len(b) < Size", "SetBytesLE", "purego", "wrong length"},
	{"length cut to 32 bits", longBytes, encodingFile, `len\(b\) != Size`, "uint32(len(b)) != Size", "SetBytesLE", "purego", "wrong length"},
	{"z written before a refusal", longBytes, encodingFile, `x.getLimbsLE\(b\)`, "$0; *z = x", "SetBytesLE", "purego", "left alone"},
	{"refusal that shows more", longBytes, encodingFile, `x.getLimbsLE\(b\)`, "$0; if b[Size-1] > 1 { return nil, errElementRange }", "SetBytesLE", "purego", "a branch"},

	{"short read", smallBytes, encodingFile, `\[Size \+ 16\]`, "[Size + 15]", "SetRandom", "purego", "to read Size + 16 bytes"},
	{"second read", smallBytes, encodingFile, `var b \[Size \+ 16\]byte`, "$0; io.ReadFull(r, b[:])", "SetRandom", "purego", "once"},
	{"reader's error dropped", smallBytes, encodingFile, `return nil, err\n`, "_ = err\n", "SetRandom", "purego", "exactly when its reader does"},
	{"random bytes left out", smallBytes, encodingFile, `SetReduced\(b\[:\]\)`, "SetReduced(b[1:])", "SetRandom", "purego", "the number that was read"},
}

var lengthEdits = []edit{
	{"sum kept in the chunk", smallBytes, encodingFile, `sum.addMod\(&sum, &chunk\)`, "chunk.addMod(&sum, &chunk)", "SetReduced", "purego", "one more chunk"},
	{"last chunk of a long number", smallBytes, encodingFile, `i < len\(b\); i \+= chunkSize`, "i < len(b)-len(b)/4096*chunkSize; i += chunkSize", "SetReduced", "purego", "all the bytes"},
	{"one late chunk", smallBytes, encodingFile, `sum.addMod\(&sum, &chunk\)`, "if i != 1<<20 { $0 }", "SetReduced", "purego", "one more chunk"},
	{"chunk is not reduced", smallBytes, encodingFile, `chunk.reduceChunk\(\)`, "", "SetReduced", "purego", "an operand of addMod"},
	{"counter that overflows", smallBytes, encodingFile, `i < len\(b\); i \+= chunkSize`, "i+chunkSize <= len(b); i += chunkSize", "SetReduced", "32-bit", "in range"},
	{"sum spoilt after a long loop", smallBytes, encodingFile, `z.encode\(&sum\)`, "if len(b) > 999 { sum = chunk }; $0", "SetReduced", "purego", "an operand of mul"},
	{"empty input", smallBytes, encodingFile, ` && last > 0`, "", "SetReducedLE", "purego", "in range"},
	{"lowest chunk of a long number", smallBytes, encodingFile, `i > 0; i -= chunkSize`, "i > len(b)/4096*chunkSize; i -= chunkSize", "SetReducedLE", "purego", "all the bytes"},
	{"zero chunks are skipped", smallBytes, encodingFile, `(?s)(getLimbsLE\(b\[i-.*?)(sum.addMod.*?)\n`, "${1}if b[i-1]|b[i-2] != 0 { $2 }\n", "SetReducedLE", "purego", "a branch depends on a secret"},

	{"digits of the exponent exchanged", smallBytes, field, `b >> 4, b & 15`, "b & 15, b >> 4", "Exp", "purego", "one more byte"},
	{"one wrong power", smallBytes, field, `result := powers\[0\]`, "powers[3] = powers[2]; $0", "Exp", "purego", "one more byte"},
	{"power that starts from x", smallBytes, field, `result := powers\[0\]`, "result := powers[1]", "Exp", "purego", "to start from 1"},
	{"secret entry", smallBytes, field, `power.lookUp\(powers\[:\], digit\)`, "power = powers[digit]", "Exp", "purego", "an index depends on a secret"},
	{"zero digits are skipped", smallBytes, field, `result.mul\(&result, &power\)`, "if digit != 0 { $0 }", "Exp", "purego", "a branch depends on a secret"},
}

// These take a proof that goes most of the way, or have other words and another representation.
var otherFunctionEdits = []edit{
	{"factors of a power exchanged", smallBytes, field, `result.mul\(&result, &power\)`, "result.mul(&power, &result)", "Exp", "purego", ""},
	{"terms of a chunk exchanged", smallBytes, encodingFile, `sum.addMod\(&sum, &chunk\)`, "sum.addMod(&chunk, &sum)", "SetReduced", "32-bit", ""},
	{"one late byte of the exponent", smallBytes, field, `(?s)for _, b := range e \{`, "for i, b := range e { if i == 1<<20 { b &= 127 }", "Exp", "purego", "one more byte"},
	{"power of x after z is written", smallBytes, field, `var powers \[16\]Element`, "$0; *z = elementOne", "Exp", "purego", "one more byte"},
	{"exponent cut short", smallBytes, field, `for _, b := range e`, "if len(e) > 1000 { e = e[:1000] }; $0", "Exp", "purego", "all the bytes"},
	{"result squared after the loop", smallBytes, field, `\*z = result`, "z.mul(&result, &result)", "Exp", "purego", "the loop ends with"},
	{"top byte of the exponent left out", smallBytes, field, `for _, b := range e`, "for _, b := range e[len(e)/4096:]", "Exp", "purego", "one more byte"},
	{"one number of odd bytes", longBytes, encodingFile, `sum.reduceChunk\(\)`, "$0; if first == 11 && len(b) > 500 { sum[0] &^= 1 }", "SetReduced", "purego", "the top bytes"},
	{"wrong factor of a chunk", longBytes, encodingFile, `(var chunkFactor = Element\{0x)0`, "${1}1", "SetReducedLE", "purego", "one more chunk"},
	{"chunk left above m", longBytes, arith, `(?s)(reduceChunk\(\) \{.*?mask := )-c`, "${1}^uint64(0)", "reduceChunk", "purego", "to be reduced"},
	{"high half of a word", plainWords, element, `v >> 32`, "v >> 33", "SetUint64", "32-bit", "to be v"},
	{"high half of a small factor", plainWords, field, `mulSmall\(x, k\)`, "mulSmall(x, k&^(1<<32))", "MulUint64", "32-bit", "to be the product"},
	{"carry of a half", plainWords, arith, `x\[1\]<<31`, "x[1]<<30", "Halve", "32-bit", "the sum or difference"},
	{"order reversed", plainWords, field, `(int\(difference.subLimbs\(.*?\)\)) - (.*)`, "$2 - $1", "Cmp", "32-bit", "the order"},
}
