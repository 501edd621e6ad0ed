package consttime

import (
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/verify"
	"github.com/invgen/invgen/spec"
)

// required lists the functions that promise constant time under every algorithm
// that is itself constant-time.
var required = []string{
	"BatchInverse", "Element.Bytes", "Element.Div", "Element.Equal", "Element.Inverse",
	"Element.IsZero", "Element.Mul", "Element.SetBytes", "Element.SetUint64", "Element.Square",
}

func TestPromisesHold(t *testing.T) {
	t.Parallel()
	for _, s := range testlevel.Pick(quick, wide, slices.Concat(quick, wide, narrowOnARM64)) {
		for _, build := range s.builds {
			t.Run(s.name+"/"+build.String(), func(t *testing.T) {
				t.Parallel()
				c := newCheck(t, s.spec, build)
				c.LongBatch, c.Budget = s.batch, s.budget
				wantPromises(t, c)
				backends := run(t, c)
				for _, b := range backends {
					wantHeld(t, b)
				}
				wantBackendsUsed(t, c, backends)
			})
		}
	}
}

// TestLoopedCode adds purego to the wide subject "looped". Above 1024 bits, limb
// operations are loops.
func TestLoopedCode(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	c := newCheck(t, "modulus: 2^1025 + 1", amd64PureGo, "Element.Inverse", "Element.Mul")
	c.Budget = many
	for _, b := range run(t, c) {
		wantHeld(t, b)
	}
}

// wantPromises keeps a change to the table of the API from taking a function out of the check.
func wantPromises(t *testing.T, c verify.Check) {
	t.Helper()
	want := slices.Clone(required)
	switch c.Spec.API {
	case spec.InverseAPI:
		want = []string{"Element.Bytes", "Element.Inverse", "Element.IsZero", "Element.SetBytes"}
	case spec.FieldAPI:
		want = append(want, "Element.Add", "Element.Cmp", "Element.Exp", "Element.Select", "Element.SetReduced")
	case spec.StandardAPI:
	default:
		want = nil
	}
	for _, function := range c.Spec.Functions {
		want = append(want, "Element."+function)
	}
	for _, e := range c.Spec.Exponents {
		want = append(want, "Element."+e.Name)
	}
	for _, e := range c.Spec.Extensions {
		want = append(want, e.Name+".Inverse", e.Name+".Mul", e.Name+".Square", e.Name+".Equal", e.Name+".IsZero", "BatchInverse"+e.Name)
	}
	for _, function := range want {
		if !slices.Contains(c.Functions, function) {
			t.Errorf("%s does not promise constant time", function)
		}
	}
}

// wantBackendsUsed requires that each back end after the portable one brought
// assembly of its own into a trace, if it has any that is constant-time.
func wantBackendsUsed(t *testing.T, c verify.Check, backends []verify.Backend) {
	t.Helper()
	unreached := func(n int) []string { return verify.Unreached(c.Package, c.Build, backends[:n]) }
	for n := 1; n < len(backends); n++ {
		has := slices.ContainsFunc(unreached(n), func(name string) bool { return strings.HasSuffix(name, backends[n].Name) })
		if has && len(unreached(n+1)) == len(unreached(n)) {
			t.Errorf("the back end %s reached none of %v", backends[n].Name, unreached(n))
		}
	}
	if names := unreached(len(backends)); len(names) > 0 {
		t.Logf("not reached on this CPU: %v", names)
	}
}

func wantHeld(t *testing.T, b verify.Backend) {
	t.Helper()
	for _, r := range b.Results {
		switch {
		case r.Finding != nil:
			t.Errorf("%s on %s: %s", r.Name, b.Name, r.Finding)
		case r.Cut:
			t.Errorf("%s on %s is too long to trace to its end", r.Name, b.Name)
		default:
			t.Logf("%s on %s: %d instructions, alike on %d of %d secrets", r.Name, b.Name, r.Instructions, r.Traced, len(r.Secrets))
		}
	}
}
