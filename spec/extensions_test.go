package spec

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func TestExtensionsAreReadAsPapersWriteThem(t *testing.T) {
	const quartic, tower = "[{E [x^4 - 11]}]", "[{A [i^2 + 1]} {E [u^2 + 1 v^3 - u - 1 w^2 - v]}]"
	for text, want := range map[string]string{
		"\n  E: x⁴ − 11":           quartic,
		"\n  E: x**4-11":           quartic,
		"\n  E: [x^4 = 11]":        quartic,
		"\n  E: $x^{4} - 11$":      quartic,
		"\n  - E: “x² · x² – 11”":  quartic,
		" {E: 'x^4 + 2013265910'}": quartic,
		" E=x^4-11":                quartic,
		"\n  E: x₁^2 - 11":         "[{E [x1^2 - 11]}]",
		"\n  E: X⁴ − 11":           "[{E [X^4 - 11]}]",
		"\n  E: W^2 = 11":          "[{E [W^2 - 11]}]",
		"\n  E: [u^2+1, v^3 - (u+1), w^2 = v]\n  A: i²+1":                  tower,
		"\n  E:\n    - u^2+1\n    - v^3 - (u+1)\n    - w^2 = v\n  A: i²+1": tower,
		"\n  E: u^2+1, v^3 - (u+1), v = w^2\n  A: i²+1":                    tower,
		"":    "[]",
		" {}": "[]",
	} {
		s := mustParse(t, "p.yaml", "modulus: babybear\nextensions:"+text)
		again, err := s.Resolve()
		if got := fmt.Sprint(s.Extensions); got != want || err != nil || fmt.Sprint(again.Extensions) != want {
			t.Errorf("%q gives %s, and then %v; want %s", text, got, err, want)
		}
	}
	for _, flag := range []string{"E=[u^2+1, v^3-(u+1), w^2=v], A=i^2+1", "E: u^2+1,v^3-(u+1),v=w^2; A: [i^2+1]"} {
		if got := fmt.Sprint(mustParse(t, "p.yaml", "modulus: babybear", Override{"extensions", flag}).Extensions); got != tower {
			t.Errorf("the flag %q gives %s", flag, got)
		}
	}
}

func TestBadExtensions(t *testing.T) {
	for text, want := range map[string]string{
		"modulus: 15\nextensions: {E: x^2+1}":                       "p.yaml:2:13: extensions need an odd prime modulus, and this one is composite",
		"modulus: 2\nextensions: {E: x^2+x+1}":                      "this one is even",
		"modulus: runtime\nbits: 64\nextensions: {E: x^2+1}":        "p.yaml:3:13: the key extensions needs the modulus's value",
		"modulus: 7\nextensions:\n  E: [u^2+1, v^2-t]":              `p.yaml:3:14: in E's polynomial "v^2-t": v and t are both unknown variables`,
		"modulus: 7\nextensions:\n  e4: x^2+1":                      `p.yaml:3:3: the extension name "e4" is not an exported Go identifier`,
		"modulus: 7\nextensions:\n  É: x^2+1":                       "in ASCII",
		"modulus: 7\nextensions: [E: x^2+1, E: y^2+1]":              "E is repeated",
		"modulus: 7\nextensions:\n  E:":                             "E has no polynomial",
		"modulus: 7\nextensions:\n  E: {u: u^2+1}":                  "is a map, not a list",
		"modulus: 7\nextensions: [x^2+1]":                           "needs a name for each value",
		"modulus: 7\nextensions: x^2+1":                             "needs a name for each value",
		"modulus: 7\nextensions: " + strings.Repeat("E=x^2+1, ", 9): "there are 9 extensions",
	} {
		if _, err := Parse("p.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestResolveLeavesExtensionsAlone(t *testing.T) {
	s := &Spec{Modulus: big.NewInt(7), Package: "p", Extensions: []Extension{{"B", []string{"x² = −1"}}, {"A", []string{"y^3-2"}}}}
	resolved, err := s.Resolve()
	if got := fmt.Sprint(s.Extensions, resolved.Extensions, err); got != "[{B [x² = −1]} {A [y^3-2]}] [{A [y^3 - 2]} {B [x^2 + 1]}] <nil>" {
		t.Error(got)
	}
}
