package generated

import (
	"fmt"
	"os"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
)

// TestSqrtRatio runs the emitted tests, and compares SqrtRatio with the definitions of
// RFC 9380 and of ristretto255, on moduli that take each way to a root.
func TestSqrtRatio(t *testing.T) {
	t.Parallel()
	const rootOfMinusOne = "0x2b8324804fc1df0b2b4d00993dfbd7a72f431806ad2fe478c4ee1b274a0ea0b0"
	type field struct{ keys, z string } // z is empty for the default
	fields := []field{
		{"modulus: 2^255 - 19, representation: canonical", rootOfMinusOne},
		{"modulus: 2^89 - 1, word_size: 32", "-1"},
		{"modulus: 257", ""},
	}
	if testlevel.CI() || testlevel.Full() {
		fields = append(fields, []field{
			{"modulus: p256", "-10"}, {"modulus: 2^255 - 19, word_size: 32", "2"}, {"modulus: p224", ""},
			{"modulus: 3", ""}, {"modulus: 5, representation: canonical", "3"}, {"modulus: 41", ""},
			{"modulus: babybear, word_size: 32, representation: canonical", "11"}, {"modulus: goldilocks", "7"},
		}...)
	}
	var specs []string
	for i, f := range fields {
		text := fmt.Sprintf("package: p%d, %s, api: [Sqrt, SqrtRatio, SetBigInt, BigInt, Modulus]", i, f.keys)
		if f.z != "" {
			text += ", non_square: " + f.z
		}
		specs = append(specs, text)
	}
	m := addSpecs(t, specs...)
	definitions, err := os.ReadFile("testdata/sqrtratio_test.go.txt")
	must(t, err)
	for i, f := range fields {
		text := fmt.Sprintf("package p%d\n%s\nconst givenZ = %q\n", i, definitions, f.z)
		must(t, m.Add(fmt.Sprint("p", i), emit.File{Name: "definitions_test.go", Data: []byte(text)}))
	}
	wantPassed(t, goCommand(t, m, nil, "test", "-vet=off", "-short", "-count=1", "-run=Sqrt", "./..."), len(specs))
}
