package addchains

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mmcloughlin/addchain/acc"

	"github.com/invgen/invgen/addchains/internal/script"
	"github.com/invgen/invgen/internal/testlevel"
)

func nested(depth int) string {
	return strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth)
}

var accepted = []struct {
	name, script string
	exponent     int64
	cost         Cost
}{
	{"one", "return 1", 1, Cost{}},
	{"no return keyword", "1 << 3", 8, Cost{3, 0, 1}},
	{"blank lines and CRLF", "\r\n a = 2*1 \r\n\r\n\treturn a + 1\r\n \r\n\n", 3, Cost{1, 1, 1}},
	{"operators as words", "a = dbl 1\nreturn a shl 2 add 1", 9, Cost{3, 1, 1}},
	{"names like operators", "dbl3 = 2*1 + 1\nadded = dbl3 + 1\nreturned = added\nreturned", 4, Cost{1, 2, 1}},
	{"indexes", "a = 1 << 3\nreturn [3] + [1] + [0]", 11, Cost{3, 2, 2}},
	{"hex and octal", "(1 << 0xA) << 010", 1 << 18, Cost{18, 0, 1}},
	{"shift by zero", "a = 2*1\nb = a + 1\nreturn a << 0 + b", 5, Cost{1, 2, 2}},
	{"sum of equals", "a = 1 + 1\nreturn a + a", 4, Cost{2, 0, 1}},
	{"dead steps", "a = 2*1\nb = a + 1\nc = 2*a\nd = c + b\nreturn c", 4, Cost{2, 0, 1}},
	{"value made twice", "a = 2*1 + 1\nb = 2*1 + 1\nreturn a + b", 6, Cost{2, 3, 2}},
	{"values made early", "a = 1 << 2\nb = 1 << 3\nc = 1 << 4\nreturn 1 << 5 + a + b + c", 60, Cost{14, 3, 2}},
	{"deepest nesting", nested(script.MaxDepth), 1, Cost{}},
}

func TestParseAccepts(t *testing.T) {
	for _, c := range accepted {
		t.Run(c.name, func(t *testing.T) {
			exponent := big.NewInt(c.exponent)
			chain, err := Parse(c.script, exponent)
			if err != nil {
				t.Fatal(err)
			}
			if chain.Cost() != c.cost {
				t.Errorf("cost %+v, want %+v", chain.Cost(), c.cost)
			}
			checkSteps(t, chain, exponent)
			checkScript(t, chain, exponent)
		})
	}
}

var refused = []struct{ script, want string }{
	{" \n\r\n", "the script is empty"},
	{"a = 2*1\n\n", "line 1: the script ends without a result"},
	{"return 1\n\na = 1", "line 3: nothing may follow the result on line 1"},
	{"a = 1\na = 1\na", `line 2: "a" is already defined`},
	{"a = a + 1\na", `line 1: "a" is not defined`},
	{"\nreturn 1 +", "line 2: expected 1, a name, \"[\" or \"(\", found the end"},
	{"return 11", `found "11"`},
	{"return 2", `found "2"`},
	{"return (1", `expected "+" or ")"`},
	{"return 1 - 1", `found "- 1"`},
	{"return 1 << 1 << 1", `found "<< 1"`},
	{"return 1 << -1", "expected a number"},
	{"return 1 << 09", `"09" is not a decimal`},
	{"return 1 << 0x", `"0x" is not a decimal`},
	{"return 1\x00\xff", `found "\x00\xff"`},
	{"return [1]", "a step not yet made"},
	{"return [18446744073709551615]", "a step not yet made"},
	{"return [0", `expected "]"`},
	{"a = 2*1\nreturn a + 1", "line 2: the script is for another exponent: it gives 3, not 11"},
	{"a = 2*1\nb = a << 60000\nreturn b", "line 2: a value grows past the exponent's 4 bits"},
	{"return 1 << 99999999999999999999999", "line 1: the chain grows past the limit of 65536 steps"},
	{"a = 1 << 65536\nreturn a + 1", "line 2: the chain grows past the limit"},
	{nested(script.MaxDepth + 1), "line 1: parentheses nest deeper than the limit of 64"},
}

func TestParseRefuses(t *testing.T) {
	check := func(text string, exponent *big.Int, want string) {
		t.Helper()
		if _, err := Parse(text, exponent); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
	for _, c := range refused {
		check(c.script, big.NewInt(11), c.want)
	}
	check(strings.Repeat("\n", script.MaxBytes)+"1", big.NewInt(1), "over the limit of 1048576")
	check("1 << 300", minus(pow2(300), -1), "it gives 1 less than 0x1000")
	check("1 << 300 + 1", pow2(300), "it gives 1 more than 0x1000")
	check("1 << 299", pow2(300), "000 (300 bits), not 0x1000")
	for _, bits := range []int{63, 64, 65, 128} {
		check(fmt.Sprint("1 << ", bits), pow2(bits-1), "a value grows past")
	}
}

// TestParseAtLimits reads the binary method's chain for the largest exponent.
func TestParseAtLimits(t *testing.T) {
	testlevel.Once(t)
	var text strings.Builder
	text.WriteString("a1 = 1\n")
	for i := 1; i < maxExponentBits; i++ {
		fmt.Fprintf(&text, "a%d = 2*a%d + 1\n", i+1, i)
	}
	fmt.Fprintf(&text, "return a%d", maxExponentBits)
	exponent := minus(pow2(maxExponentBits), 1)
	c, err := Parse(text.String(), exponent)
	if err != nil {
		t.Fatal(err)
	}
	checkSteps(t, c, exponent)
	if _, err := Parse(c.Script(), exponent); err != nil {
		t.Error(err)
	}
}

// TestRandomScripts takes addchain's word for what a script computes.
func TestRandomScripts(t *testing.T) {
	testlevel.Once(t)
	r := rand.New(rand.NewPCG(1, 5))
	for range 300 {
		text := "v0 = 1 + 1\n"
		lines := 1 + r.IntN(40)
		for i := 1; i <= lines; i++ {
			x, y := max(0, i-1-r.IntN(3)), r.IntN(i)
			text += fmt.Sprintf("v%d = ", i) + []string{
				fmt.Sprintf("v%d + v%d\n", x, y),
				fmt.Sprintf("[%d] + 2*v%d\n", y, x),
				fmt.Sprintf("(v%d + 1) << %d + v%d\n", x, 1+r.IntN(20), y),
			}[r.IntN(3)]
		}
		// The shift keeps the dead values below the result.
		text += fmt.Sprintf("return v%d + 1 << %d", lines, 24*lines)
		p, err := acc.LoadString(text)
		if err != nil {
			t.Fatal(err)
		}
		c, err := Parse(text, p.Chain.End())
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		checkSteps(t, c, p.Chain.End())
		checkScript(t, c, p.Chain.End())
		for line := range strings.Lines(c.Script()) {
			if len(strings.TrimSpace(line)) > 76 {
				t.Errorf("too wide for a comment: %s", line)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range accepted {
		f.Add(c.script)
	}
	for _, c := range refused {
		f.Add(c.script)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// Use the script's own exponent where it has one, to get past verification.
		exponent := big.NewInt(11)
		if s, err := script.Parse(text); err == nil && len(s.Program) < 1000 {
			exponent = s.Program.Evaluate(s.Result, 1000).Result
		}
		if c, err := Parse(text, exponent); err == nil {
			checkSteps(t, c, exponent)
			checkScript(t, c, exponent)
		}
	})
}
