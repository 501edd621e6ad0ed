package consttime

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/trace"
	"github.com/invgen/invgen/internal/verify"
)

// caught returns the findings for the nth call, one from each back end.
func caught(t *testing.T, backends []verify.Backend, n int) []*trace.Finding {
	t.Helper()
	var findings []*trace.Finding
	for _, b := range backends {
		r := b.Results[n]
		if r.Finding == nil {
			t.Errorf("%s passed on the back end %s", r.Name, b.Name)
			continue
		}
		t.Logf("%s on %s: %s", r.Name, b.Name, r.Finding)
		findings = append(findings, r.Finding)
	}
	return findings
}

func TestVariableTimeInverseIsCaught(t *testing.T) {
	t.Parallel()
	for _, build := range []verify.Build{amd64, arm64} {
		t.Run(build.String(), func(t *testing.T) {
			c := newCheck(t, "modulus: 2^127 - 1, algorithm: binary-eea", build)
			if slices.Contains(c.Functions, "Element.Inverse") {
				t.Error("binary-eea's Inverse promises constant time")
			}
			c.Functions = []string{"Element.Inverse"}
			for _, f := range caught(t, run(t, c), 0) {
				if f.Kind != trace.Branch {
					t.Errorf("got a %s, want a %s", f.Kind, trace.Branch)
				}
			}
		})
	}
}

// plant makes statement the first of the method with this ID, which takes x.
func plant(t *testing.T, p *emit.Package, method, statement string) {
	t.Helper()
	opening := regexp.MustCompile(`(?m)^func \(z \*` + strings.Replace(method, ".", `\) `, 1) + `\(x[ ,].*? \{`)
	for i, f := range p.Files {
		if at := opening.FindIndex(f.Data); at != nil {
			head, tail := f.Data[:at[1]], f.Data[at[1]:]
			p.Files[i].Data = slices.Concat(head, []byte("\n"+statement+"\n"), tail)
			return
		}
	}
	t.Fatalf("the package has no method %s", method)
}

func TestPlantedLeaksAreCaught(t *testing.T) {
	t.Parallel()
	leaks := []struct {
		method, statement string
		kind              trace.Kind
	}{
		{"Inverse", "planted[0] = planted[x[1]>>40&1]", trace.Address},
		{"Mul", "planted[0] = 1 << 40 / (x[0] | 1)", trace.Division},
		{"Equal", "if z[1] == 0 && z[0] == 1 { planted[0]++ }", trace.Branch},
	}
	for _, build := range []verify.Build{amd64, arm64} {
		t.Run(build.String(), func(t *testing.T) {
			c := newCheck(t, "modulus: 2^127 - 1, representation: canonical", build)
			c.Package.Files = append(c.Package.Files, emit.File{
				Name: "planted.go",
				Data: []byte("package " + c.Package.Name + "\n\nvar planted [2]uint64\n"),
			})
			c.Functions = nil
			for _, leak := range leaks {
				if leak.kind == trace.Address && build.Arch == trace.ARM64 {
					continue // Only instruction addresses are compared there.
				}
				plant(t, c.Package, "Element."+leak.method, leak.statement+" // "+string(leak.kind))
				c.Functions = append(c.Functions, "Element."+leak.method)
			}
			backends := run(t, c)
			for n := range c.Functions {
				for _, f := range caught(t, backends, n) {
					if line := sourceLine(c.Package, f); !strings.HasSuffix(line, "// "+string(f.Kind)) {
						t.Errorf("got a %s at %q, which is not where one was planted", f.Kind, line)
					}
				}
			}
		})
	}
}

// The secrets must differ at both ends of a value, and a batch must have zeros.
func TestLeaksInExtensionsAreCaught(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	c := newCheck(t, "modulus: 2^31 - 1, api: [Add], assembly: false, extensions: {E3: x^3 - 5}", amd64, "E3.Equal", "E3.Mul", "BatchInverseE3")
	plant(t, c.Package, "E3.Equal", "if z[0] != x[0] { return false }")
	plant(t, c.Package, "E3.mul", "if x[2] != y[2] { x, y = y, x; z.square(x) }")
	plant(t, c.Package, "E3.scale", "if *x == (E3{}) { return }")
	backends := run(t, c)
	for n := range c.Functions {
		caught(t, backends, n)
	}
}

// sourceLine returns the line of p that a finding names, or "" if there is none.
func sourceLine(p *emit.Package, at *trace.Finding) string {
	for _, f := range p.Files {
		if lines := strings.Split(string(f.Data), "\n"); f.Name == at.File && at.Line <= len(lines) {
			return lines[at.Line-1]
		}
	}
	return ""
}
