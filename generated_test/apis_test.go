package generated

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// primeWithTwos returns a seeded prime m of about this length, for which m − 1
// has so many twos.
func primeWithTwos(bits, twos int) *big.Int {
	random := rand.New(rand.NewSource(int64(bits + twos)))
	for {
		m := new(big.Int).Lsh(randomOdd(random, bits-twos), uint(twos))
		if m.SetBit(m, 0, 1).ProbablyPrime(0) {
			return m
		}
	}
}

// TestEmittedTestsOfOtherAPIs has the smallest and the largest API, on
// moduli that take each way to a square root, and each reduction.
func TestEmittedTestsOfOtherAPIs(t *testing.T) {
	t.Parallel()
	fields, inverses := []string{"3", "p224", "2^64"}, []string{"10^70"}
	if testlevel.CI() || testlevel.Full() {
		fields = append(fields, "2", "5", "17", "65537", "babybear", "goldilocks", "2^89 - 1", "2^255 - 19", "stark", "10^400",
			"3 * 2^2208 + 1") // its table has narrow digits
		inverses = append(inverses, "2", "babybear", "2^127 - 1", "p256", "2^256 - 1", "2^200", "3^700")
	}
	if testlevel.Full() {
		for twos := 1; twos <= 40; twos++ {
			fields = append(fields, primeWithTwos(50+7*twos, twos).String())
		}
	}
	var specs []string
	for i, modulus := range append(fields, inverses...) {
		text := fmt.Sprintf("package: p%d, modulus: %s, word_size: %d, api: field", i, modulus, 64-i%3/2*32)
		if i >= len(fields) {
			text = strings.Replace(text, "field", "inverse", 1)
		}
		if i%2 == 0 {
			text += ", representation: canonical"
		}
		specs = append(specs, text)
	}
	wantPassed(t, goCommand(t, addSpecs(t, specs...), nil, "test", "-vet=off", "-short", "-count=1", "./..."), len(specs))
}

// TestSlowLegendre has inputs that need every step, and so keep f and g as long as they
// can be. Their moduli are composite, so the test puts each in the place of a prime's
// limbs, and expects the Jacobi symbol. It must fail without the last run of steps, and
// with limbs that are too few.
func TestSlowLegendre(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	const test = `package p
		import ("math/big"; "testing")
		func TestSlow(t *testing.T) {
			for _, c := range [][2]string{%s} {
				m, _ := new(big.Int).SetString(c[0], 16)
				x, _ := new(big.Int).SetString(c[1], 16)
				two, z := big.NewInt(2), Element{}
				for i := range z {
					modulusLimbs[i], z[i] = new(big.Int).Rsh(m, uint(64*i)).Uint64(), new(big.Int).Rsh(x, uint(64*i)).Uint64()
				}
				// The first flip is the prime's.
				if z.Legendre() != big.Jacobi(x, m)*big.Jacobi(two, m)*big.Jacobi(two, testModulus) { t.Error(c) }
			}
		}`
	var cases string
	for _, plan := range readCases(t, slowInputs) {
		for _, c := range plan.Cases {
			if plan.Modulus.BitLen() == 256 {
				cases += fmt.Sprintf(`{"%x", "%x"},`, plan.Modulus, c.Input)
			}
		}
	}
	m := newModule(t)
	files := generate(t, &spec.Spec{Modulus: number(t, "p256"), Package: "p", API: spec.FieldAPI, NoAssembly: true}).Files
	files = append(files, emit.File{Name: "slow_test.go", Data: fmt.Appendf(nil, test, cases)})
	for dir, fault := range map[string][2]string{"sound": {}, "steps": {"left := legendreSteps", "left := legendreSteps - legendreRun"}, "limbs": {"(left+1)/64", "(left-60)/64"}} {
		changed := slices.Clone(files)
		for i := range changed {
			changed[i].Data = bytes.Replace(changed[i].Data, []byte(fault[0]), []byte(fault[1]), 1)
		}
		must(t, m.Add(dir, changed...))
		out, err := m.Go(t.Context(), nil, "test", "-vet=off", "-run=TestSlow", "./"+dir)
		if sound := dir == "sound"; sound != (err == nil) || !sound && !bytes.Contains(out, []byte("--- FAIL")) {
			t.Errorf("%s: %v\n%s", dir, err, out)
		}
	}
}
