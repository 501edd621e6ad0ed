package generated

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// runtimeAPI asks for every function.
const runtimeAPI = "api: [standard, GCD, LCM, FillBytes]"

// runtimeVaried has the smallest packages whose modulus comes at run time that
// between them have each word size, API and back end.
var runtimeVaried = []string{
	"package: runtime130, modulus: runtime, bits: 130, " + runtimeAPI,
	"package: runtime67, modulus: runtime, bits: 67, word_size: 32, api: inverse",
}

func runtimeFiles(t *testing.T, bits, wordSize int) []emit.File {
	t.Helper()
	return generate(t, &spec.Spec{Runtime: true, Bits: bits, WordSize: wordSize, Package: "p",
		API: spec.StandardAPI, Functions: []string{"GCD", "LCM", "FillBytes"}}).Files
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
	add(", "+runtimeAPI, 2, 3, 20, 59, 64, 65, 160, 256, 577, 1024, 1025, 4096)
	add(", word_size: 32, "+runtimeAPI, 2, 32, 33, 289, 1025)
	add(", api: inverse", 128, 521)
	add(", api: [inverse, SetReduced]", 1121)
	if testlevel.Full() {
		add(", "+runtimeAPI, 8192, 8193, 16384)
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

// addCases adds a package, with tests of those cases in a file that it can hold.
func addCases(t *testing.T, m *scratch.Module, dir string, bits int, files []emit.File, path string) {
	t.Helper()
	var cases strings.Builder
	for _, plan := range readCases(t, path) {
		for _, c := range plan.Cases {
			if plan.Modulus.BitLen() <= bits {
				fmt.Fprintf(&cases, "{\"%x\", \"%x\", \"%x\"},\n", plan.Modulus, c.Input, c.Inverse)
			}
		}
	}
	list := emit.File{Name: "cases_test.go", Data: fmt.Appendf(nil, "package p\nvar listedCases = [][3]string{\n%s}\n", &cases)}
	must(t, m.Add(dir, append(files, list, testdataFile(t, "runtime_cases_test.go"))...))
}

// The pairs of BoringSSL's gcd tests stay outside this repository.
func TestRuntimePublicGCD(t *testing.T) {
	testlevel.Slow(t)
	const path = "../../shared/vectors/public/boringssl-gcd.txt"
	if _, err := os.Stat(path); err != nil {
		t.Skip("there is no ../shared/vectors/public beside the repository")
	}
	m := newModule(t)
	addCases(t, m, "p", 1300, runtimeFiles(t, 1300, 64), path)
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-count=1", "-run=TestListed", "./..."), 1)
}

// The steps follow the modulus's length, so a slow input needs its last ones in any capacity.
func TestRuntimeSlowDivsteps(t *testing.T) {
	t.Parallel()
	shapes := [][2]int{{1300, 64}} // with digits beyond those that are always in use
	if testlevel.CI() {
		shapes = append(shapes, [][2]int{{64, 64}, {257, 64}, {522, 64}, {64, 32}, {1100, 32}}...)
	}
	if testlevel.Full() {
		shapes = append(shapes, [][2]int{{4096, 64}, {4096, 32}}...)
	}
	m := newModule(t)
	for i, shape := range shapes {
		addCases(t, m, fmt.Sprint("p", i), shape[0], runtimeFiles(t, shape[0], shape[1]), slowInputs)
	}
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-count=1", testlevel.Pick("-run=TestListed", "-run=TestListed|TestSlow", "-run=TestListed|TestSlow"), "./..."), len(shapes))
	if testlevel.CI() {
		arm64 := func(tests, packages string) string {
			return goCommand(t, m, []string{"GOARCH=arm64"}, "test", "-vet=off", "-exec=qemu-aarch64", "-run="+tests, packages)
		}
		wantPassed(t, arm64("TestListed", "./..."), len(shapes))
		wantPassed(t, arm64("TestGeneratedEveryLength|TestGeneratedStepsFollow", "./p0"), 1)
	}
}

// Each edit leaves the assembly a digit or a step short, at a few lengths only. The emitted
// tests must find one of those.
func TestRuntimeLengthFaults(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	const scalar, vector = "invgen_safegcd_amd64.s", "invgen_safegcd_avx512_amd64.s"
	for _, edit := range []struct{ backend, file, old, instead string }{
		{"Assembly", scalar, "MOVQ    $1014, V", "MOVQ    $1021, V"},
		{"Assembly", scalar, "$12, U\n\tADDQ    $1, U", "$12, U"},
		{"AVX512", vector, "SUBQ    $960, AX", "SUBQ    $961, AX"},
		{"AVX512", vector, "STOP_AT(1280, stored)", "STOP_AT(1281, stored)"},
		{"AVX512", vector, "ADDQ    $1, STEPS_LEFT", ""},
	} {
		m, files := newModule(t), runtimeFiles(t, 1300, 64)
		i := slices.IndexFunc(files, func(f emit.File) bool { return f.Name == edit.file && bytes.Contains(f.Data, []byte(edit.old)) })
		if i < 0 {
			t.Fatalf("%s lacks %q", edit.file, edit.old)
		}
		files[i].Data = bytes.Replace(files[i].Data, []byte(edit.old), []byte(edit.instead), 1)
		must(t, m.Add("p", files...))
		out, _ := m.Go(t.Context(), nil, "test", "-vet=off", "-v", "-run=EveryLength|StepsFollow", "./...")
		switch {
		case bytes.Contains(out, []byte("build failed")):
			t.Errorf("%q does not build:\n%s", edit.instead, out)
		case !bytes.Contains(out, []byte("/"+edit.backend)):
			t.Logf("this CPU cannot run %s", edit.file)
		case !bytes.Contains(out, []byte("--- FAIL")):
			t.Errorf("the emitted tests miss %q in place of %q", edit.instead, edit.old)
		}
	}
}
