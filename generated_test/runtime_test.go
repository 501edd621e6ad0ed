package generated

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// runtimeVaried has the smallest packages whose modulus comes at run time that
// between them have each word size, API and back end.
var runtimeVaried = []string{
	"package: runtime130, modulus: runtime, bits: 130",
	"package: runtime67, modulus: runtime, bits: 67, word_size: 32, api: inverse",
}

func runtimeFiles(t *testing.T, bits, wordSize int) []emit.File {
	t.Helper()
	return generate(t, &spec.Spec{Runtime: true, Bits: bits, WordSize: wordSize, Package: "p"}).Files
}

func testdataFile(t *testing.T, name string) emit.File {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".txt")
	must(t, err)
	return emit.File{Name: name, Data: text}
}

// TestRuntimeSweep has capacities on both sides of each size where the code changes form.
func TestRuntimeSweep(t *testing.T) {
	needPlatforms(t)
	var specs []string
	add := func(more string, sizes ...int) {
		for _, bits := range sizes {
			specs = append(specs, fmt.Sprintf("package: p%d, modulus: runtime, bits: %d%s", len(specs), bits, more))
		}
	}
	add("", 2, 3, 20, 59, 64, 65, 160, 256, 577, 1024, 1025, 4096)
	add(", word_size: 32", 2, 32, 33, 289, 1025)
	add(", api: inverse", 128, 521)
	if testlevel.Full() {
		add("", 8192, 8193, 16384)
	}
	m := addSpecs(t, specs...)
	goCommand(t, m, nil, "vet", "./...")
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-short", "-count=1", "./..."), len(specs))
	wantPassed(t, goCommand(t, m, []string{"GOARCH=arm64"}, "test", "-vet=off", "-short", "-count=1", "-exec=qemu-aarch64", "./p0", "./p4", "./p7", "./p10"), 4)
}

func TestRuntimeRace(t *testing.T) {
	needPlatforms(t)
	m := newModule(t)
	must(t, m.Add("p", append(runtimeFiles(t, 130, 64), testdataFile(t, "runtime_shared_test.go"))...))
	wantPassed(t, goCommand(t, m, nil, "test", "-race", "-vet=off", "-count=1", "-run=Shared", "./..."), 1)
}

// addSlow adds a package, with a test of the slow inputs that it can hold.
func addSlow(t *testing.T, m *scratch.Module, dir string, bits int, files []emit.File) {
	t.Helper()
	var cases strings.Builder
	for _, plan := range readCases(t, slowInputs) {
		for _, c := range plan.Cases {
			if plan.Modulus.BitLen() <= bits {
				fmt.Fprintf(&cases, "{\"%x\", \"%x\", \"%x\"},\n", plan.Modulus, c.Input, c.Inverse)
			}
		}
	}
	list := emit.File{Name: "cases_test.go", Data: fmt.Appendf(nil, "package p\nvar slowCases = [][3]string{\n%s}\n", &cases)}
	must(t, m.Add(dir, append(files, list, testdataFile(t, "runtime_slow_test.go"))...))
}

func TestRuntimeSlowDivsteps(t *testing.T) {
	t.Parallel()
	shapes := [][2]int{{257, 64}} // one bit more, for the even moduli
	if testlevel.CI() {
		shapes = append(shapes, [][2]int{{64, 64}, {65, 64}, {256, 64}, {384, 64}, {521, 64}, {522, 64}, {64, 32}, {256, 32}}...)
	}
	m := newModule(t)
	for i, shape := range shapes {
		addSlow(t, m, fmt.Sprint("p", i), shape[0], runtimeFiles(t, shape[0], shape[1]))
	}
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-count=1", "-run=TestSlow", "./..."), len(shapes))
	if testlevel.CI() {
		wantPassed(t, goCommand(t, m, []string{"GOARCH=arm64"}, "test", "-vet=off", "-exec=qemu-aarch64", "-run=TestSlow", "./..."), len(shapes))
	}
}
