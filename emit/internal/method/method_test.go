package method

import (
	"fmt"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/plantest"
	"github.com/invgen/invgen/emit/internal/source"
)

func TestEachAlgorithmWritesItsEntries(t *testing.T) {
	written := map[string]bool{}
	for _, modulus := range []string{"65537", "2^20", "10^20"} {
		for _, name := range append([]*Algorithm{{Method: plan.Method{Name: Auto}}}, All...) {
			s := plantest.Spec(t, "assembly: false, modulus: "+modulus+", algorithm: "+name.Name)
			r := plan.NewRing(s)
			c, err := Choose(s, r)
			if err != nil {
				continue
			}
			p, err := plan.New(t.Context(), s, r, c.Method)
			if err != nil {
				t.Fatal(err)
			}
			var all source.Text
			for _, part := range c.Write(p) {
				all = source.Join(all, part.Text)
			}
			for _, entry := range []string{p.Method.Entry, p.Method.VarTimeEntry} {
				if entry != "" && (all.Err != nil || !strings.Contains(all.Go, "func (z *Element) "+entry+"(x *Element)")) {
					t.Errorf("%s does not write %s: %v", c.Name, entry, all.Err)
				}
			}
			written[c.Name] = true
		}
	}
	if len(written) != len(All)+1 {
		t.Errorf("%d algorithms took one of the moduli, want %d", len(written), len(All)+1)
	}
}

func TestShortOddPartsHaveNoFasterForm(t *testing.T) {
	for modulus, want := range map[string]bool{"4095": false, "4097": true, "3 * 2^1000": false, "3^50 * 2^900": true} {
		s := plantest.Spec(t, "modulus: "+modulus)
		c, err := Choose(s, plan.NewRing(s))
		if err != nil || (c.VarTimeEntry != "") != want || c.Needs.BinaryGCD != want {
			t.Errorf("%s gives %+v and %v; want a binary gcd: %v", modulus, c.Method, err, want)
		}
	}
}

func TestEulerExponents(t *testing.T) {
	for entries, want := range map[string]string{
		"modulus: 360, factors: [2^3, 3^2, 5]": "[11 95]", // λ = 12 and φ = 96
		"modulus: 8, factors: [2^3]":           "[1 3]",
		"modulus: 13":                          "[11]",
		"modulus: 2":                           "[1]",
	} {
		if got := fmt.Sprint(eulerExponents(plan.NewRing(plantest.Spec(t, entries)))); got != want {
			t.Errorf("%s has the exponents %s, want %s", entries, got, want)
		}
	}
}
