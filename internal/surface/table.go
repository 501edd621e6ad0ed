package surface

import (
	"slices"

	"github.com/invgen/invgen/spec"
)

// table has a row for each name that any package exports, under the first set that
// has it, or under listed if none does. A row begins with the kinds of modulus that it
// is for, and no kind has two rows with one ID. In a call, [, m] is there only at run time.
var table = slices.Concat(from(spec.InverseAPI,
	both.declares("Bits", "element"),
	both.declares("Size", "element"),
	both.declares("Limbs", "element"),
	both.declares("ConstantTime", "element"),
	both.declares("Element", "element"),
	runtime.declares("Modulus", "modulus"),
	runtime.function("NewModulus", "modulus", constantBut("len(b) and the number's length and parity"), OnlyModulus, "*made, _ = NewModulus(modulus)"),
	fixed.function("Element.SetBytes", "element", constantBut("whether b is refused"), Encoding, "_, err := z.SetBytes(encoded); result.flag = err == nil"),
	runtime.function("Element.SetBytes", "element", constantBut("the length of b and whether it is refused"), Encoding, "_, err := z.SetBytes(append(make([]byte, 3, Size+3), encoded...), m); result.flag = err == nil"),
	both.function("Element.Bytes", "element", constant, OneElement, "result.bytes = x.Bytes()"),
	both.function("Element.IsZero", "element", constant, OneElement, "result.flag = x.IsZero()"),
	both.function("Element.Inverse", "inverse", likeInverse, OneElement, "z.Inverse(x[, m])"),
), from(spec.StandardAPI,
	both.function("Element.InverseVarTime", "inverse", variable.inverting(), OneElement, "z.InverseVarTime(x[, m])"),
	fixed.function("Element.SetUint64", "element", constant, Word, "z.SetUint64(word)"),
	runtime.function("Element.SetReduced", "element", constantBut("the length of b"), AnyBytes, "z.SetReduced(long, m)"),
	both.function("Element.Equal", "element", constant, TwoElements, "result.flag = x.Equal(y)"),
	runtime.function("Element.Add", "element", constant, TwoElements, "z.Add(x, y, m)"),
	runtime.function("Element.Sub", "element", constant, TwoElements, "z.Sub(x, y, m)"),
	both.function("Element.Mul", "element", constant, TwoElements, "z.Mul(x, y[, m])"),
	fixed.function("Element.Square", "element", constant, OneElement, "z.Square(x)"),
	both.function("Element.Div", "element", likeInverse, TwoElements, "z.Div(x, y[, m])"),
	fixed.untraced("Modulus", "element", public),
	fixed.untraced("Element.SetBigInt", "element", variable),
	fixed.untraced("Element.BigInt", "element", variable),
	fixed.untraced("Element.String", "element", variable),
	fixed.function("BatchInverse", "batch", likeBatch, Batch, "BatchInverse(dst, src)"),
	runtime.function("BatchInverse", "batch", constantBut("the slices' length").inverting(), ShortBatch, "BatchInverse(dst, src, m)"),
	fixed.function("BatchInverseParallel", "batch", likeBatch, ShortBatch, "BatchInverseParallel(dst, src, 1)"),

	fixed.untraced("Element.AlmostInverse", "", variable.inverting()).only(kaliski),
	fixed.untraced("InverseTable", "table", public.inverting()).only(extraTable),
	fixed.declares("Solutions", "solve").only(extraSolve),
	fixed.untraced("Solve", "solve", variable).only(extraSolve),
	fixed.untraced("Solutions.Count", "solve", variable).only(extraSolve),
	fixed.function("Solutions.At", "solve", constant, Everything, "*z = *Solutions{First: *x, Step: *y}.At(word)").only(extraSolve),
	fixed.declares("Residues", "crt").only(extraCRT),
	fixed.untraced("ResidueModuli", "crt", public).only(extraCRT),
	fixed.function("Element.Split", "crt", constant, OneElement, "*residues = x.Split()").only(extraCRT),
	fixed.function("Element.Join", "crt", constant, Residues, "z.Join(residues)").only(extraCRT),
), from(spec.FieldAPI,
	fixed.declares("Montgomery", "field"),
	fixed.function("Element.Set", "field", constant, OneElement, "z.Set(x)"),
	fixed.function("Element.SetOne", "field", constant, OneElement, "x.SetOne()"),
	fixed.function("Element.SetInt64", "field", constant, Word, "z.SetInt64(int64(word))"),
	fixed.function("Element.Add", "field", constant, TwoElements, "z.Add(x, y)"),
	fixed.function("Element.Sub", "field", constant, TwoElements, "z.Sub(x, y)"),
	fixed.function("Element.Neg", "field", constant, OneElement, "z.Neg(x)"),
	fixed.function("Element.Double", "field", constant, OneElement, "z.Double(x)"),
	fixed.function("Element.Exp", "field", constantBut("the length of e"), AnyBytes, "z.Exp(x, long[:2])"),
	fixed.function("Element.Select", "field", constant, Everything, "z.Select(x, y, int(word&1))"),
	fixed.function("Element.Swap", "field", constant, Everything, "x.Swap(y, int(word&1))"),
	fixed.function("Element.EqualChoice", "field", constant, TwoElements, "result.number = x.EqualChoice(y)"),
	fixed.function("Element.IsZeroChoice", "field", constant, OneElement, "result.number = x.IsZeroChoice()"),
	fixed.function("Element.Parity", "field", constant, OneElement, "result.number = x.Parity()"),
	fixed.function("Element.Cmp", "field", constant, TwoElements, "result.number = x.Cmp(y)"),
	fixed.function("Element.SetReduced", "encoding", constantBut("the length of b"), AnyBytes, "z.SetReduced(long)"),
	fixed.function("Element.SetReducedLE", "encoding", constantBut("the length of b"), AnyBytes, "z.SetReducedLE(long)"),
	fixed.function("Element.SetBytesLE", "encoding", constantBut("whether b is refused"), Encoding, "_, err := z.SetBytesLE(reversed); result.flag = err == nil"),
	fixed.function("Element.BytesLE", "encoding", constant, OneElement, "result.bytes = x.BytesLE()"),
	fixed.function("Element.SetRandom", "encoding", constantBut("what r does"), AnyBytes, "_, err := z.SetRandom(reader); result.flag = err == nil"),
	fixed.function("Element.Legendre", "legendre", constant, OneElement, "result.number = x.Legendre()").only(oddPrime),
	fixed.function("Element.Sqrt", "sqrt", constant, OneElement, "_, result.number = z.Sqrt(x)").only(oddPrime),
	fixed.untraced("Element.SetString", "text", variable),
	fixed.untraced("Element.Format", "text", variable),
	fixed.untraced("Element.MarshalText", "text", variable),
	fixed.untraced("Element.UnmarshalText", "text", variable),
	fixed.untraced("Element.UnmarshalJSON", "text", variable),
), from(listed,
	fixed.function("Element.MulUint64", "field", constant, Everything, "z.MulUint64(x, word)"),
	fixed.function("Element.Halve", "field", constant, OneElement, "z.Halve(x)").only(odd),
	fixed.function("Element.SqrtRatio", "sqrt", constant, TwoElements, "_, result.number = z.SqrtRatio(x, y)").only(oddPrime),
	runtime.function("Element.GCD", "gcd", likeInverse, OneElement, "z.GCD(x, m)"),
	runtime.function("LCM", "gcd", constantBut("the lengths of a, b and the result").inverting(), TwoModuli, "*made, _ = LCM(other, m)"),
	runtime.function("Element.FillBytes", "element", constantBut("the length of b and whether z fits"), OneElement, "x.FillBytes(long); x[Limbs-1] = 0; result.bytes = x.FillBytes(long[:Size-1])"),
))

var (
	odd      = condition{holds: func(p Package) bool { return p.Spec.Modulus.Bit(0) == 1 }, needs: "an odd modulus, and this one is even; remove it"}
	oddPrime = condition{holds: func(p Package) bool { return p.Prime && p.Spec.Modulus.Bit(0) == 1 }, needs: "an odd prime modulus, and this one is not; remove it"}
	kaliski  = condition{holds: func(p Package) bool { return p.Algorithm == "kaliski" }, needs: "algorithm: kaliski; set that, or remove it"}

	extraTable = extra("table", func(p Package) bool { return p.Spec.Extras.Table })
	extraSolve = extra("solve", func(p Package) bool { return p.Spec.Extras.Solve })
	extraCRT   = extra("crt", func(p Package) bool { return p.Spec.Extras.CRT })
)

func extra(name string, holds func(Package) bool) condition {
	return condition{holds, "the extra " + name + "; add that to extras, or remove it", true}
}
