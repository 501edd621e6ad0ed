package generated

import (
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// A fault in assembly kills a process whose stacks the runtime is recording.
func TestNilPointersPanic(t *testing.T) {
	testlevel.Once(t)
	t.Parallel()
	m := addSpecs(t,
		"package: limbs, modulus: 2^255 - 19, api: field, exponents: {Cube: 3, Fourth: 4, One: 0}",
		"package: even, modulus: 2^70 * 3^50, factors: [2^70, 3^50], extras: [solve, crt]")
	test, err := os.ReadFile("testdata/nil_test.go.txt")
	must(t, err)
	for _, name := range []string{"limbs", "even"} {
		must(t, m.Add(name, emit.File{Name: "nil_test.go", Data: []byte("package " + name + "\n" + string(test))}))
	}
	if out := goCommand(t, m, nil, "test", "-vet=off", "-v", "-run=TestNil", "./..."); strings.Count(out, "--- PASS: TestNil ") != 2 {
		t.Errorf("the test did not run:\n%s", out)
	}
}

// At 4096 bits a call makes 128 squarings at most.
func TestSplitSquaringsAreRight(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	m := addSpecs(t, "package: wide, modulus: 2^4096 - 3, algorithm: euclid, exponents: {A: 2^128, B: 2^129, C: 2^256, D: 3 * 2^400}")
	if out := goCommand(t, m, nil, "test", "-vet=off", "-v", "-run=Exponents", "./..."); !strings.Contains(out, "--- PASS: TestGeneratedExponents") {
		t.Errorf("the test did not run:\n%s", out)
	}
}

func TestTagLeavesOutAVX512(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	m := addSpecs(t, varied[0], varied[2])
	goCommand(t, m, nil, "vet", "-tags=noavx512", "./...")
	out := goCommand(t, m, nil, "test", "-vet=off", "-tags=noavx512", "-short", "-v", "-run=TestGenerated(Batch|Inverse)$", "./...")
	out += goCommand(t, m, nil, "list", "-tags=noavx512", "-f={{.SFiles}}", "./...")
	if lower := strings.ToLower(out); strings.Contains(lower, "avx512") || strings.Contains(lower, "ifma") || !strings.Contains(out, "--- PASS") {
		t.Errorf("AVX-512 is built or used:\n%s", out)
	}
}

// The first 1386 primes have the most factors that a modulus can.
func TestManyFactorsStaySmall(t *testing.T) {
	t.Parallel()
	s := &spec.Spec{Modulus: big.NewInt(1), Package: "many", Extras: spec.Extras{CRT: true}, NoAssembly: true}
	for n := int64(2); len(s.Factors) < 1386; n++ {
		if p := big.NewInt(n); p.ProbablyPrime(0) {
			s.Factors = append(s.Factors, spec.Factor{Prime: p, Power: 1})
			s.Modulus.Mul(s.Modulus, p)
		}
	}
	files, size := generate(t, s).Files, 0
	for _, f := range files {
		size += len(f.Data)
	}
	if size > 400<<10 {
		t.Errorf("the package has %d bytes", size)
	}
	if testlevel.CI() {
		m := newModule(t)
		must(t, m.Add("many", files...))
		t.Logf("%d bytes: %s", size, goCommand(t, m, nil, "test", "-vet=off", "-run=Residues", "./..."))
	}
}
