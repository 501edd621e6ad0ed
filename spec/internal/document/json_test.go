package document_test

import (
	"crypto/elliptic"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/invgen/invgen/spec"
)

// randomJSONNumber returns any form of number that JSON has, and whether it is an
// integer that no reader could take for another.
func randomJSONNumber(rng *rand.Rand) (text string, plain bool) {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	digits := func(most int) string {
		number, from := make([]byte, rng.IntN(most+1)), pick("0", "01", "0123456789")
		for i := range number {
			number[i] = from[rng.IntN(len(from))]
		}
		return string(number)
	}
	sign, fraction := pick("", "", "", "-"), pick("", "", "", ".0"+digits(3), "."+digits(20)+"5")
	power := pick("", "e", "E", "e+", "E+", "e-")
	plain = sign == "" && fraction == "" && (power == "" || strings.HasSuffix(power, "+"))
	if power != "" {
		power += pick("", "", "0", "0000000000000000") + fmt.Sprint(rng.IntN(400))
	}
	return sign + fmt.Sprint(2+rng.IntN(8)) + digits(40) + fraction + power, plain
}

func TestNumbersAreThoseOfEncodingJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		number, plain := randomJSONNumber(rng)
		var decoded json.Number
		if err := json.Unmarshal([]byte(number), &decoded); err != nil {
			t.Fatal(err)
		}
		want, _ := new(big.Rat).SetString(decoded.String())
		for _, form := range []string{
			`{"modulus": %s, "exponents": {"E": %[1]s}}`, `{"modulus": "%s", "exponents": {"E": "%[1]s"}}`, "modulus: %s\nexponents:\n  E: %[1]s",
		} {
			text := fmt.Sprintf(form, number)
			s, err := spec.Parse("p.json", []byte(text))
			if err != nil && plain {
				t.Fatalf("%s is refused: %v", text, err)
			}
			if err == nil && (!want.IsInt() || s.Modulus.Cmp(want.Num()) != 0 || s.Exponents[0].Value.Cmp(want.Num()) != 0) {
				t.Fatalf("%s gives %v and %v, want %v", text, s.Modulus, s.Exponents, want)
			}
		}
	}
}

func TestStringsAreThoseOfEncodingJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	pieces := strings.Split(`a|é|😀| |#|: |'|{|]|,|- |null|1e3|\"|\\|\/|\n|\t|\u00e9|\ud83d\ude00|\u2028|`+"\u2028|\u0085|\u007f", "|")
	for range 500 {
		header := "x"
		for range rng.IntN(12) {
			header += pieces[rng.IntN(len(pieces))]
		}
		text := []byte(`{"modulus": 7, "header": "` + header + `"}`)
		want := &spec.Spec{Package: "p"}
		if err := json.Unmarshal(text, want); err != nil {
			t.Fatal(err)
		}
		want, wantErr := want.Resolve()
		if got, err := spec.Parse("p.json", text); (err == nil) != (wantErr == nil) || err == nil && got.Header != want.Header {
			t.Fatalf("%+q gives %+v, %v; want %+v, %v", text, got, err, want, wantErr)
		}
	}
}

func TestJSONAndDirectives(t *testing.T) {
	for text, header := range map[string]string{
		`{"modulus": "p256", "header": "https:\/\/example.com \ud83d\ude00"}`:                                "https://example.com 😀",
		"{\n\t\"modulus\"\n\t:\n\t\"p256\",\"chain\":null,\"assembly\":true,\"extras\":[],\"word_size\":64}": "",
		"%YAML 1.2\n---\nmodulus: p256\nalgorithm: #fermat\n":                                                "",
	} {
		if s, err := spec.Parse("p.json", []byte(text)); err != nil || s.Modulus.Cmp(elliptic.P256().Params().P) != 0 || s.Header != header {
			t.Errorf("%s gives %+v, %v", text, s, err)
		}
	}
	_, err := spec.Parse("p.json", []byte("{\"header\": \"é\",\n \"modulus\": 7, \"word_size\": 16}"))
	if err == nil || !strings.HasPrefix(err.Error(), "p.json:2:29: ") {
		t.Errorf("the error is misplaced: %v", err)
	}
}
