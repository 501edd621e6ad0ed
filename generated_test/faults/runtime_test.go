package faults

import (
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
)

// runtimeFaults are edits to the code that only a run-time modulus has. Each gives a
// wrong result, so none needs the audit, which takes a fixed modulus.
var runtimeFaults = [][2]string{
	{"turn < 2", "turn < 1"},
	{"q - over + enough", "q - over + enough&0"},
	{"| (fits - 1)", "| (fits & 0)"},
	{"excess |= uint64", "excess = uint64"},
	{"excess|(1-below)", "excess&0|(1-below)"},
	{"length > Bits", "length > Bits+1"},
	{"length < 2", "length < 1"},
	{"m == nil || m.secret == nil", "m == nil"},
	{"right < 64; right *= 2", "right < 32; right *= 2"},
	{"e.odd&nonzeroMask(e.y[:n]...)", "e.odd"},
	{"e.odd&nonzeroMask(e.y[:n]...)", "nonzeroMask(e.y[:n]...)"},
	{"^e.larger&1", "e.larger&0"},
	{"z.pick(over-under, &sum, z)", "z.pick(over|under, &sum, z)"},
	{"src = batchSource(dst, src)", "batchSource(dst, append([]Element(nil), src...))"},

	// The steps and limbs for a length.
	{"9437*b/4096 + 1", "9437 * b / 4096"},
	{"s.n < provedSteps(length)", "s.n < provedSteps(Bits)"},
	{"s.n+2+s.length", "s.n+s.length"},
	{"low[copy(low, low[1:])] = above", "low[copy(low, low[1:])] = above &^ 1"},

	// GCD, LCM and FillBytes.
	{"either & negated & keep", "either & negated & (keep | ^keep)"},
	{"either := x[i] | s.value[i]", "either := s.value[i]"},
	{"bits.Len(length-1) >> 1", "bits.Len(length-1) >> 2"},
	{"nonzeroMask(y[:n/64]...)", "nonzeroMask(y[:0]...)"},
	{"nonzeroMask(x[:n/64]...)", "nonzeroMask(x[:0]...)"},
	{"i+1 < len(rest)", "i+2 < len(rest)"},
	{"x[0]&1-1", "x[0]&0"},
	{"f[:limbsFor(length+2)]", "f[:limbsFor(length)]"},
	{"f.divstepGCD(&g, length+2)", "f.divstepGCD(&g, length+1)"},
	{"(length+divstepRadix)/64 + 1", "(length+divstepRadix-4)/64 + 1"},
	{"1-2*int64(sign)", "1-0*int64(sign)"},
	{"long.bits < short.bits", "long.bits < short.bits-1"},
	{"nonzeroMask(product[Limbs:]...)", "nonzeroMask(product[Limbs+1:]...)"},
	{"excess |= rest[0]", "excess = rest[0]"},
	{"range b[:zeros]", "range b[:zeros/2]"},
}

func TestRuntimeFaults(t *testing.T) {
	if chosenEffort() == quick {
		t.Skip("slow; set INVGEN_CI=1")
	}
	needWatchdog(t)
	t.Parallel()
	parsed := subject{name: "runtime", yaml: "modulus: runtime\nbits: 130\napi: [standard, GCD, LCM, FillBytes]"}.spec(t)
	pkg, err := emit.Generate(t.Context(), parsed)
	check(t, err)
	code, assembly, others := sortFiles(t, pkg.Files)
	b := new(testBinary)
	for i, edit := range runtimeFaults {
		f := code.addEdit(edit[0], edit[1])
		if f == nil {
			t.Fatalf("no function of the package has %q", edit[0])
		}
		f.id, b.faults = i+1, append(b.faults, f)
	}
	b.module = buildTests(t, parsed, append(others, plantAll(code, assembly)...), nil)
	sound := b.runSound(t, emittedTests)
	for _, f := range b.faults {
		if o := b.run(t, emittedTests, f.id, 4*patience(sound)); !strings.Contains(o.output, "--- FAIL") {
			t.Errorf("the emitted tests miss %v\n%s", f, o.output)
		}
	}
}
