package number_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/paste"
)

const (
	p256Hex     = "0xffffffff00000001000000000000000000000000ffffffffffffffffffffffff"
	p25519Hex   = "0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed"
	mersenne61  = "2305843009213693951"
	billionAnd7 = "1000000007"
)

func integer(t testing.TB, text string) *big.Int {
	t.Helper()
	x, ok := new(big.Int).SetString(text, 0)
	if !ok {
		t.Fatalf("bad integer %q", text)
	}
	return x
}

var spellings = map[string][]string{
	p256Hex: {
		p256Hex, strings.ToUpper(p256Hex), p256Hex[2:],
		"115792089210356248762697446949407573530086143415290314195533631308867097853951",
		"1157920892103562487626974469494075735300861434152903141955 33631308867097853951",
		"115792089210356248762697446949407573530\\\n086143415290314195533631308867097853951",
		"FFFFFFFF 00000001 00000000 00000000\n00000000 FFFFFFFF FFFFFFFF FFFFFFFF",
		"0x FFFFFFFF 00000001 00000000 00000000 00000000 FFFFFFFF FFFFFFFF FFFFFFFF",
		"0xffffffff00000001_0000000000000000_00000000ffffffff_ffffffffffffffff",
		"00:ff:ff:ff:ff:00:00:00:01:00:00:00:00:00:00:\n 00:00:00:00:00:00:ff:ff:ff:ff:ff:ff:ff:ff:ff:\n ff:ff:ff",
		"2^256 - 2^224 + 2^192 + 2^96 - 1", "2^224(2^32 − 1) + 2^192 + 2^96 − 1",
		"P-256", "p256", "NIST P-256", "secp256r1", "PRIME256V1", "P‑256",
	},
	p25519Hex: {
		"2^255-19", "2**255 - 19", "2^{255} - 19", "$2^{255}-19$", `\(2^{255} - 19\)`, "2²⁵⁵ − 19", "2^255 – 19",
		"p = 2^255 - 19", "(1<<255)-19", "(1 << 255) - 19", "1<<255 - 19", "２＾２５５－１９", "2^255\u00a0-\u00a019\u200b",
		`2 \cdot 2^{254} - 19`, `\left(2 \times 2^{254}\right) - 19`, "2×2²⁵⁴−19", "-19 + 2^255", "Ed25519",
	},
	mersenne61: {"(1<<61)-1", "2^61-1", "1fffffffffffffff", "0x1FFF FFFF FFFF FFFF", "(2^62 - 2)/2"},
	billionAnd7: {
		"1_000_000_007", "1,000,000,007", "1 000 000 007", "1\u202f000\u202f000\u202f007", "1'000'000'007", "1.000.000.007",
		"1,00,00,00,007", `1{,}000{,}000{,}007`, `1\,000\,000\,007`, "1e9+7", "1E+9 + 7", "10^9+7", "10⁹+7", "+1000000007", "1000000007.0",
	},
	"512":                 {"2^3^2", "0b1000000000", "0o1000", "516 + -2^2", "1024/4*2", "1<<4<<5", "2*1<<8", "(-1)^(2^99) + 511", "514-1-1"},
	"37":                  {"0x1e+7"},
	"1000000000000000000": {"1000000000000000e+3", "1_000_000_000_000_000E+03", "1e+00000000000000018", "$1e18$"},
	"0x1000000000000001e": {"1000000000000001b + 3", "1 00000000 0000001e", "1000000000000001e + 0"},
}

func TestSpellings(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			got, err := new(paste.Reader).Read(text, nil)
			if err != nil || got.N.Cmp(integer(t, want)) != 0 {
				t.Errorf("%q = %v, %v; want %s", text, got.N, err, want)
			}
		}
	}
}

var badExpressions = map[string]string{
	"0123":                     "leading zero",
	"0,123":                    "leading zero",
	"64.9":                     "fraction",
	".5":                       "fraction",
	"12,5":                     "fraction",
	"7/2":                      "not exact",
	"7/0":                      "division by zero",
	"2^-1":                     "fraction",
	"1<<-1":                    "fraction",
	"1e-3":                     "fraction",
	"65.537":                   "ambiguous",
	"1.15792E+77":              "rounded",
	"9^9^9^9":                  "too large",
	"1<<(1<<70)":               "too large",
	"1e999999999999":           "too large",
	"2^32767*2^32767":          "too large",
	"1<<61-1":                  "ambiguous",
	"1 << 61 - 1":              "ambiguous",
	"1+1<<32":                  "ambiguous",
	"1<<8*32":                  "ambiguous",
	"12/2(3)":                  "ambiguous",
	"10000000 00000001":        "ambiguous",
	"65537(0x10001)":           "remark",
	"127 (2^7 - 1)":            "remark",
	"12 34":                    "ambiguous",
	"100000000000000e3":        "ambiguous",
	"1000000000000000e100":     "power of ten",
	"1e00000000000000003":      "power of ten",
	"1 000 000 000 000 000e3":  "power of ten",
	"1000000000000000 e3":      "power of ten",
	"1000000000000000e-3":      "fraction",
	"1 000 000 000 000 000e+3": "not a number",
	"0b1111 0000 1111 0001":    "hex or binary",
	"$10001":                   "mark hex",
	"0xffffffff, 0x000001":     "either end",
	"ffff":                     "put 0x",
	"0x":                       "not a number",
	"0xfg":                     "not a number",
	"1,23,4":                   "not a number",
	"2^m":                      "not a number",
	"2^255 -":                  "ends too early",
	"(2^255":                   "never closed",
	"2^255)":                   "no opening",
	"(2)3":                     "operator is missing",
	"2 * * 3":                  "number is missing",
	"7 % 2":                    "unexpected '%'",
	"$$":                       "empty",
	"p257":                     "invgen -list",
	"secp256k1.ordr":           "secp256k1.order",
	"bls12-318":                "did you mean bls12-381",
	"nothing like it":          "invgen -list",
	"bn254.fq":                 "bn254.order",
	"vesta fp":                 "ambiguous",
	"goldilocks.order":         "no group order",

	strings.Repeat("(", 100) + "3" + strings.Repeat(")", 100): "nested too deeply",
	strings.Repeat("-", 100) + "3":                            "nested too deeply",
	strings.Repeat("1^", 100) + "3":                           "nested too deeply",
	strings.Repeat("1+", 5000) + "3":                          "too many operations",
	strings.Repeat("9", 20000):                                "too large",
	strings.Repeat("9", 40000):                                "too long",
}

func TestBadExpressions(t *testing.T) {
	for text, want := range badExpressions {
		got, err := new(paste.Reader).Read(text, nil)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "; ") {
			t.Errorf("%s = %v, %v; want %q and a remedy", fault.Quote(text), got.N, err, want)
		}
	}
}

// TestRandomNumbers prints random numbers in each grouped form.
func TestRandomNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	group := func(digits string, size int, separator string) string {
		for i := len(digits) - size; i > 0; i -= size {
			digits = digits[:i] + separator + digits[i:]
		}
		return digits
	}
	for range 200 {
		raw := make([]byte, 9+rng.IntN(60))
		for i := range raw {
			raw[i] = byte(rng.Uint32())
		}
		raw[0] |= 0xc0
		x, hex := new(big.Int).SetBytes(raw), fmt.Sprintf("%X", raw)
		for _, text := range []string{
			hex, group(hex, 8, " "), "0x" + group(hex, 4, "_"), group(hex, 2, ":"), group(hex, 2, " "),
			group(x.String(), 3, ","), group(x.String(), 3, " "), group(x.String(), 5, " "), group(x.String(), 64, "\n"),
		} {
			if got, err := new(paste.Reader).Read(text, nil); err != nil || got.N.Cmp(x) != 0 {
				t.Fatalf("%q = %v, %v; want %v", text, got.N, err, x)
			}
		}
	}
}

func FuzzExpression(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for text := range badExpressions {
		f.Add(text[:min(len(text), 40)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := new(paste.Reader).Read(text, nil)
		if err != nil {
			return
		}
		if x.N.BitLen() > limit.MaxWorkingBits {
			t.Fatalf("%q has %d bits", text, x.N.BitLen())
		}
		product := big.NewInt(1)
		for _, part := range x.Parts {
			product.Mul(product, new(big.Int).Exp(part.Prime, big.NewInt(int64(part.Power)), nil))
		}
		if product.Cmp(x.N) != 0 {
			t.Fatalf("%q is %v, but its parts multiply to %v", text, x.N, product)
		}
	})
}
