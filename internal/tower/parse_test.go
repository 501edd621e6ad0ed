package tower

import (
	"errors"
	"math/big"
	"math/rand"
	"strings"
	"testing"
)

var m101 = big.NewInt(101)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"x^4-11": "x^4 - 11", "X^(4) = 11": "X^4 - 11", "11 = x^4": "x^4 - 11", "-11 + x x*x^2": "x^4 - 11",
		"x^2 + 100": "x^2 - 1", "102x^2 + 0x10": "x^2 + 16", "x^2 + 010": "x^2 + 10", "x^2 + 1_000": "x^2 - 10",
		"(x+1)(x-2) + 2^3x": "x^2 + 7*x - 2", "x^3 - x^3 + x^2": "x^2", "x^2 - 1/2": "x^2 + 50", "x^2 + x/2*4": "x^2 + 2*x",
		`\alpha^2 + 2\alpha`: "alpha^2 + 2*alpha", "ξ^2 + ξ": "ξ^2 + ξ", "-x^2 + 2x^2": "x^2", "x_1^2 - 0^0": "x_1^2 - 1",
		"u^2+1; v^3 - (u+1)": "v^3 - u - 1", "u^2+1; v^2 = u^3": "v^2 + u", "u^2+1; v^2 + uv + 3vu^2": "v^2 + u*v - 3*v",
		"u^2+1; v^3-u; w^2 = v": "w^2 - v", "u^2+1; v^3-u; w^2 - uv^2": "w^2 - u*v^2", "a^2+1; ab^2 - a": "ab^2 - a",
	} {
		steps := strings.Split(text, ";")
		r, err := Parse(m101, steps)
		if err != nil || r.String() != want {
			t.Errorf("%s gives %v, %v; want %s", text, r, err, want)
			continue
		}
		steps[len(steps)-1] = want
		if again, err := Parse(m101, steps); err != nil || again.String() != want {
			t.Errorf("%s is read back as %v, %v", want, again, err)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, cause := range map[string]string{
		"": "no new variable", "7": "no new variable", "u^2+1; u^2+2": "no new variable", "u^2+1; v^2 - U": "v and U are both unknown",
		"x^2 - p": "x and p are both unknown", "x^2 - 1e3": "x and e3", "x4 - 11": "degree in x4 is 1", "x - x": "degree in x is 0",
		"101x^2 + x": "degree in x is 1", "x^9 + 1": "over 8", "x^5 x^4": "over 8", "2x^2 + 1": "not monic", "u^2+1; uv^2 + v": "not monic",
		"u^5+1; v^5+u": "degree to 25", "x^2 + 1 2": "sign is missing before 2", "x 2 + 1": "sign is missing", "x^2 +": "ends too early",
		"(x^2 + 1": "never closed", "x^2 + 1)": ") is out of place", "x^2 = 1 = 2": "= is out of place", "x^2^2": "^ is out of place",
		"x^-2": "exponent", "x^(1+1)": "exponent", "x^x": "exponent", "x^2 + 2^99999": "exponent", "x^2 + -1": "missing before -",
		"x^2 + 1.5": `unexpected '.'`, "x^2 + 1/2x": "ambiguous", "x^2 + 1/x": "only an integer", "x^2 + 1/101": "only an integer",
		"u^2+1; v^2 - 1/u": "only an integer", "x^2" + strings.Repeat("+1", 600): "too long", strings.Repeat("x", 40) + "^2": "too long",
	} {
		steps := strings.Split(text, ";")
		_, err := Parse(m101, steps)
		if bad, ok := errors.AsType[*StepError](err); !ok || bad.Step != len(steps)-1 || !strings.Contains(bad.Message, cause) {
			t.Errorf("%.40s gives %v, want %q", text, err, cause)
		}
	}
}

// Whatever is accepted is spelled in a form that means the same.
func TestParseAnyText(t *testing.T) {
	random, accepted := rand.New(rand.NewSource(1)), 0
	pieces := []string{"v", "v", "u", "^", "^2", "+", "-", "*", "/", "(", ")", "=", "0", "1", "3", " ", "0x", "_", `\`, "é"}
	for range 20000 {
		text := "v^2"
		for range random.Intn(8) {
			text += pieces[random.Intn(len(pieces))]
		}
		if r, err := Parse(m101, []string{"u^2 - 2", text}); err == nil {
			accepted++
			if again, err := Parse(m101, []string{"u^2 - 2", r.String()}); err != nil || again.String() != r.String() {
				t.Fatalf("%s is %v, which is read back as %v, %v", text, r, again, err)
			}
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d texts are polynomials", accepted)
	}
}
