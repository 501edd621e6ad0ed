package generated

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
)

// varied has every algorithm, reduction, extra and kind of assembly, and both forms of an extension.
var varied = []string{
	"package: p256, modulus: p256, header: A licence.",
	"package: folded, modulus: 2^255 - 19, algorithm: fermat",
	"package: goldilocks, modulus: goldilocks, extras: [table]",
	"package: word, modulus: 2^64 - 59",
	"package: babybear, modulus: babybear, word_size: 32, exponents: {Cube: 3, One: 0}, extensions: {E3: x^3 - 2}",
	"package: even, modulus: 2^70 * 3^50 * 5, factors: [2^70, 3^50, 5], extras: [table, solve, crt]",
	"package: kaliski, modulus: p384, algorithm: kaliski, word_size: 32",
	"package: least, modulus: p256.order, api: inverse, assembly: false",
	"package: field, modulus: bn254.order, api: field, assembly: scalar, extensions: {E2: x^2 - 5}",
}

// moreVaried is for the runs that have more time.
var moreVaried = []string{
	"package: eea, modulus: p521, algorithm: binary-eea, representation: canonical",
	"package: wide, modulus: 3^700",
	"package: narrow, modulus: p256.order, word_size: 32",
	"package: hensel, modulus: 2^200, algorithm: hensel",
	"package: euler, modulus: 360, factors: [2^3, 3^2, 5], algorithm: euler, extras: [crt]",
	"package: euclid, modulus: 10^40, algorithm: euclid, extras: [solve]",
	"package: division, modulus: 2^61 - 1, algorithm: euclid-division, word_size: 32",
	"package: plain, modulus: bn254, assembly: false",
	"package: small, modulus: ml-kem",
	"package: fast, modulus: p384, api: inverse",
	"package: ring, modulus: 10^30, api: field, word_size: 32",
}

// TestEmittedTests runs the tests that invgen writes. CI makes a plain run too, so its
// wider one needs only the other build. It also runs each test whose name begins like
// this one's under other versions of Go.
func TestEmittedTests(t *testing.T) {
	t.Parallel()
	specs := slices.Concat(varied, runtimeVaried)
	m := addSpecs(t, specs...)
	for _, tags := range testlevel.Pick([]string{""}, []string{"purego"}, []string{"", "purego"}) {
		goCommand(t, m, nil, "vet", "-tags="+tags, "./...")
		wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-count=1", "-tags="+tags, "-bench=Mul|Batch", "-benchtime=1x", "./..."), len(specs))
	}
}

// The widest elements make the largest buffers, which must stay on the stack.
func TestWidestBatchDoesNotAllocate(t *testing.T) {
	testlevel.Once(t)
	t.Parallel()
	m := addSpecs(t, "package: widest, modulus: 2^16384 - 3, assembly: false")
	out := goCommand(t, m, nil, "test", "-vet=off", "-v", "-run=Allocations", "./...")
	if !strings.Contains(out, "--- PASS: TestGeneratedAllocations") {
		t.Errorf("the test did not run:\n%s", out)
	}
}

func TestKnownAnswers(t *testing.T) {
	testlevel.Once(t)
	t.Parallel()
	m := addSpecs(t,
		"package: mod4, modulus: 4",
		"package: mod10, modulus: 10, extras: [solve]",
		"package: mod12, modulus: 12, extras: [table]",
		"package: mod385, modulus: 385, factors: [5, 7, 11], extras: [crt]")
	program, err := os.ReadFile("testdata/known.go")
	must(t, err)
	must(t, m.Add(".", emit.File{Name: "main.go", Data: program}))
	const want = `1/3 mod 10: 7
1/2 mod 4: 0
1/5 mod 12: 5
table mod 12: 0 1 0 0 0 5 0 7 0 0 0 11 0 1
4x = 6 mod 10: true 2 4 9
4x = 5 mod 10: false
join mod [5 7 11]: 39
split: 4 4 6
`
	if got := goCommand(t, m, nil, "run", "."); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// TestLint requires that nothing unused, or otherwise objectionable, is emitted.
func TestLint(t *testing.T) {
	testlevel.NeedCI(t, "golangci-lint")
	t.Parallel()
	m := addSpecs(t, slices.Concat(varied, moreVaried, runtimeVaried)...)
	config, err := filepath.Abs("../.golangci.yml")
	must(t, err)
	for _, tags := range []string{"", "noavx512", "purego"} {
		cmd := exec.CommandContext(t.Context(), "golangci-lint", "run", "--allow-parallel-runners", "--config", config, "--build-tags="+tags, "./...")
		cmd.Dir = m.Dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("with tags %q: %v\n%s", tags, err, out)
		}
	}
}
