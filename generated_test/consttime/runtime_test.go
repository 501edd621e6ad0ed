package consttime

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/trace"
	"github.com/invgen/invgen/internal/verify"
)

const runtimeAPI = "api: [standard, GCD, LCM, FillBytes]"

func TestRuntimeModulusIsSecret(t *testing.T) {
	t.Parallel()
	subjects := []subject{{"go", "bits: 66, assembly: false, " + runtimeAPI, scalar, 10_000, on(amd64)}}
	few := []string{"NewModulus", "Element.SetBytes", "Element.Inverse", "Element.Mul", "LCM"}
	if testlevel.CI() {
		subjects = []subject{
			{"assembly", "bits: 130, " + runtimeAPI, scalar, 30_000, on(amd64, arm64)},
			{"32", "bits: 67, word_size: 32, " + runtimeAPI, scalar, 30_000, on(amd64)},
			// This has digits and vectors beyond those that are always in use.
			{"looped", "bits: 1300, api: inverse", scalar, 30_000, on(amd64)},
		}
	}
	if testlevel.Full() {
		subjects = append(subjects, subject{"long", "bits: 1300, api: [Inverse, GCD, LCM]", scalar, 30_000, on(amd64, arm64)})
	}
	for _, s := range subjects {
		for _, build := range s.builds {
			t.Run(s.name+"/"+build.String(), func(t *testing.T) {
				t.Parallel()
				functions := few
				if testlevel.Full() || testlevel.CI() && build != arm64 {
					functions = nil // all that promise it
				}
				c := newCheck(t, "modulus: runtime, "+s.spec, build, functions...)
				c.Budget = s.budget
				backends := run(t, c)
				for _, b := range backends {
					wantHeld(t, b)
				}
				if names := verify.Unreached(c.Package, build, backends); slices.Contains(names, "safegcdAssembly") {
					t.Errorf("no trace reached %v", names)
				}
			})
		}
	}
}

// These leaks depend on the modulus alone, so only a change of modulus shows them.
func TestLeaksOfTheModulusAreCaught(t *testing.T) {
	t.Parallel()
	c := newCheck(t, "modulus: runtime, bits: 66, assembly: false", amd64, "NewModulus", "Element.Add")
	c.Package.Files = append(c.Package.Files, emit.File{Name: "planted.go", Data: []byte("package subject\n\nvar planted int\n")})
	for modulus, before := range map[string]string{"m": "\tm.negInv = ", "s": "\tvar sum Element"} {
		for i, f := range c.Package.Files {
			c.Package.Files[i].Data = bytes.Replace(f.Data, []byte(before), []byte("if "+modulus+".value[0]&4 != 0 { planted++ }\n"+before), 1)
		}
	}
	backends := run(t, c)
	for n := range backends[0].Results {
		for _, f := range caught(t, backends, n) {
			if line := sourceLine(c.Package, f); f.Kind != trace.Branch || !strings.Contains(line, "planted") {
				t.Errorf("got a %s at %q, which is not where one was planted", f.Kind, line)
			}
		}
	}
}

// This shift gives right results, and shows only the power of two that two numbers share.
func TestLeakOfSharedTwosIsCaught(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	c := newCheck(t, "modulus: runtime, bits: 66, api: [GCD, LCM]", amd64, "Element.GCD", "LCM")
	c.Budget = 1
	const shift = "shiftWordsIf(x, n, ^inexact)"
	for i, f := range c.Package.Files {
		c.Package.Files[i].Data = bytes.Replace(f.Data, []byte(shift), []byte("if inexact == 0 { "+shift+" } // planted"), 1)
	}
	for _, r := range run(t, c)[0].Results {
		even := strings.Contains(r.Name, "even")
		if even != (r.Finding != nil) || even && !strings.Contains(sourceLine(c.Package, r.Finding), "planted") {
			t.Errorf("%s gives the finding %v", r.Name, r.Finding)
		}
	}
}
