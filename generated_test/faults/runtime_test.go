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
	{"excess |= ", "excess = "},
	{"excess|(1-below)", "excess&0|(1-below)"},
	{"m.bits > Bits", "m.bits > Bits+1"},
	{"m.bits < 2", "m.bits < 1"},
	{"m == nil || m.secret == nil", "m == nil"},
	{"right < 64; right *= 2", "right < 32; right *= 2"},
	{"e.odd &^ e.y.zeroMask()", "e.odd"},
	{"e.odd &^ e.y.zeroMask()", "^e.y.zeroMask()"},
	{"z.pick(over-under, &sum, z)", "z.pick(over|under, &sum, z)"},
	{"src = batchSource(dst, src)", "batchSource(dst, append([]Element(nil), src...))"},
}

func TestRuntimeFaults(t *testing.T) {
	if chosenEffort() == quick {
		t.Skip("slow; set INVGEN_CI=1")
	}
	needWatchdog(t)
	t.Parallel()
	parsed := subject{name: "runtime", yaml: "modulus: runtime\nbits: 130"}.spec(t)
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
