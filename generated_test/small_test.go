package generated

import (
	"fmt"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
)

// wrappers call the small functions as a library would, from methods of its own type.
const wrappers = `

type own struct{ n Element }

func (z *own) Add(x, y *own) *own                { z.n.Add(&x.n, &y.n); return z }
func (z *own) Sub(x, y *own) *own                { z.n.Sub(&x.n, &y.n); return z }
func (z *own) Select(a, b *own, choice int) *own { z.n.Select(&a.n, &b.n, choice); return z }
func (z *own) Swap(x *own, choice int)           { z.n.Swap(&x.n, choice) }
func (z *own) SetUint64(v uint64) *own           { z.n.SetUint64(v); return z }
func (z *own) MulUint64(x *own, k uint64) *own   { z.n.MulUint64(&x.n, k); return z }
func (z *own) Halve(x *own) *own                 { z.n.Halve(&x.n); return z }
func (z *own) Bytes() []byte                     { return z.n.Bytes() }
func (z *own) BytesLE() []byte                   { return z.n.BytesLE() }
`

// TestSmallFunctionsInline holds each to one call at most, even through a wrapper. Bytes
// that are not inlined would also allocate.
func TestSmallFunctionsInline(t *testing.T) {
	testlevel.Once(t)
	t.Parallel()
	names := []string{"Add", "Sub", "Select", "Swap", "SetUint64", "MulUint64", "Halve", "Bytes", "BytesLE"}
	var specs []string
	for i, keys := range []string{"2^255 - 19, representation: canonical", "bls12-381", "p256, word_size: 32", "goldilocks"} {
		specs = append(specs, fmt.Sprintf("package: p%d, modulus: %s, api: [%s]", i, keys, strings.Join(names, ", ")))
	}
	m := addSpecs(t, specs...)
	for i, spec := range specs {
		dir := fmt.Sprint("p", i)
		must(t, m.Add(dir, emit.File{Name: "own.go", Data: []byte("package " + dir + wrappers)}))
		out := goCommand(t, m, nil, "build", "-gcflags=-m", "./"+dir)
		for _, name := range names {
			receivers := []string{"Element", "own"}
			if strings.Contains(spec, "goldilocks") { // one limb's arithmetic is itself inlined, so the wrapper may be the call
				receivers = receivers[:1]
			}
			for _, receiver := range receivers {
				if !strings.Contains(out, fmt.Sprintf("can inline (*%s).%s\n", receiver, name)) {
					t.Errorf("%s: %s.%s is not inlined", spec, receiver, name)
				}
			}
		}
	}
}

// TestEmittedTestsOfShortReductions has each way to a quotient, with and without a spare
// bit, at both word sizes, written out and in loops.
func TestEmittedTestsOfShortReductions(t *testing.T) {
	t.Parallel()
	moduli := []string{"2^255 - 19, representation: canonical", "3^80, word_size: 32", "3^700", "2^64"}
	if testlevel.CI() || testlevel.Full() {
		moduli = append(moduli, "secp256k1", "p256", "p384", "3", "2^64 - 1", "2^64 + 13", "10^30", "2^127", "2^1100",
			"babybear, word_size: 32", "2^512 - 1, word_size: 32",
			"2^192 - 2^128 + 2^64 + 1") // the first word of its reciprocal is 0, and the second nearly 2^64
	}
	var specs []string
	for i, keys := range moduli {
		functions := "field, MulUint64"
		if modulus, _, _ := strings.Cut(keys, ","); number(t, modulus).Bit(0) == 1 {
			functions += ", Halve"
		}
		specs = append(specs, fmt.Sprintf("package: p%d, modulus: %s, assembly: false, api: [%s]", i, keys, functions))
	}
	out := goCommand(t, addSpecs(t, specs...), nil, "test", "-vet=off", "-short", "-count=1", "-v", "-run=MulUint64|SetReduced|Halve", "./...")
	wantPassed(t, out, len(specs))
	for _, test := range []string{"MulUint64", "SetReduced", "Halve"} {
		if !strings.Contains(out, "--- PASS: TestGenerated"+test) {
			t.Errorf("no package tests %s", test)
		}
	}
}
