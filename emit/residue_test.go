package emit

import (
	"regexp"
	"strings"
	"testing"
)

// residue matches what a writer leaves when it does not look at its constants. ONES
// stands for a word of all ones.
var residue = map[string]string{
	`\* ?(0x)?1\b[^)]|\*0x1\)`:            "a product by 1",
	`& ?ONES\b`:                           "a mask of all ones",
	`(<<|>>) ?0\b|shiftRight\(0,`:         "a shift by 0",
	`\[0:\w`:                              "a slice from 0",
	`^\s*([lh]\d+|[a-z]\d+) :?= [qc]$`:    "a copy of a quotient or a carry",
	`^(\tq|\s*[lh]\d+) :?= [a-z]\d+$`:     "a copy in place of a product",
	`//.*(\b2\^[01]\b|\b1·|·1\b|\(2 − 1)`: "a formula that is not simplified",
}

// byChance has the constants that equal another only where R is 1 modulo m, or the like.
var byChance = map[string]bool{"inverseFactor": true, "kaliskiFactor": true, "twosBasis": true, "oddBasis": true}

func TestNoResidue(t *testing.T) {
	constant := regexp.MustCompile(`(?m)^var (\w+) = Element(\{[^}]*\})`)
	for _, entries := range []string{
		"2^64 - 1", "2^65", "3*2^128", "2*3^50", "2^1279 - 1", "p256", "p256, api: inverse", "2^521 - 1",
		"2^127 - 1, representation: canonical", "2^255 - 19, algorithm: binary-eea", "3^161, api: field", "3^19, api: field, representation: canonical",
		"runtime, bits: 128",
	} {
		for size, ones := range map[string]string{"32": "0xffffffff", "64": "0xffffffffffffffff"} {
			t.Run(entries+"/"+size, func(t *testing.T) {
				t.Parallel()
				var text strings.Builder
				for _, f := range generate(t, "{word_size: "+size+", modulus: "+entries+"}").Files {
					if !strings.HasSuffix(f.Name, "_test.go") {
						text.Write(f.Data)
					}
				}
				for pattern, what := range residue {
					if line := regexp.MustCompile("(?m)^.*(" + strings.ReplaceAll(pattern, "ONES", ones) + ").*").FindString(text.String()); line != "" {
						t.Errorf("there is %s: %s", what, line)
					}
				}
				names := map[string]string{}
				for _, c := range constant.FindAllStringSubmatch(text.String(), -1) {
					if other := names[c[2]]; other != "" && !byChance[c[1]] {
						t.Errorf("%s is the same as %s", c[1], other)
					}
					names[c[2]] = c[1]
				}
			})
		}
	}
}
