package paste_test

import (
	"encoding/asn1"
	"encoding/json"
	"encoding/pem"
	"math/big"
	"strings"
	"testing"

	"github.com/invgen/invgen/spec"
	"github.com/invgen/invgen/spec/internal/paste"
)

func pemOf(t *testing.T, kind string, p *big.Int) string {
	t.Helper()
	der, err := asn1.Marshal([]*big.Int{p, big.NewInt(2), big.NewInt(225)})
	if err != nil {
		t.Fatal(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

func presetValue(t *testing.T, text string) *big.Int {
	t.Helper()
	x, err := new(paste.Reader).Read(text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return x.N
}

func TestPastedModuliAreRead(t *testing.T) {
	const (
		k1High, k1Low = "FFFFFFFF FFFFFFFF FFFFFFFF FFFFFFFF", "FFFFFFFF FFFFFFFF FFFFFFFE FFFFFC2F"
		p256Bytes     = "\n      00:ff:ff:ff:ff:00:00:00:01:00:00:00:00:00:00:\n      00:00:00:00:00:00:ff:ff:ff:ff:ff:ff:ff:ff:ff:\n      ff:ff:ff"
		pageBreak     = "\n\n\nAuthor    Standards Track    [Page 3]\n\f\nRFC 9999    Some Groups    May 2003\n\n"
	)
	dh := pemOf(t, "DH PARAMETERS", presetValue(t, "ffdhe2048"))
	indented := "\n  " + strings.ReplaceAll(dh, "\n", "\n  ")
	for text, want := range map[string]string{
		"1000000007L": "1000000007", "0xffffffff00000001ULL": "goldilocks", "2013265921u32": "babybear", "2_013_265_921_u64": "babybear",
		"2n**255n - 19n": "curve25519", "(1LL<<61) - 1": "2^61 - 1", "MOD = 998244353;": "998244353",

		"\n  p = " + k1High + " " + k1Low + "\n    = 2^256 - 2^32 - 977": "secp256k1",
		"65537 = 0x10001 = 2^16 + 1":                                     "65537",
		"babybear = 15 * 2^27 + 1":                                       "babybear",

		"\n  " + k1High + "\n\f\n  " + k1Low:            "secp256k1",
		"\n  " + k1High + pageBreak + "  " + k1Low:      "secp256k1",
		"|\n  " + k1High + pageBreak + "  " + k1Low:     "secp256k1",
		"\n  Prime:" + p256Bytes:                        "p256",
		"Modulus (256 bit):" + p256Bytes:                "p256",
		"|\n  P:   " + p256Bytes:                        "p256",
		indented:                                        "ffdhe2048",
		"|" + indented:                                  "ffdhe2048",
		"\n" + dh:                                       "ffdhe2048",
		"\n" + strings.ReplaceAll(dh, "DH", "X9.42 DH"): "ffdhe2048",

		// Ordinary sums and decimals.
		"1000 + 7": "1007", "2000 + 3": "2003", "256 + 1": "257", "200 - 1": "199", "23 + 6": "29", "2255": "2255", "2^64 - 257": "2^64 - 257",
		"78_000_001": "0x4a62f81", "78 000 001": "0x4a62f81", "78000003": "0x4a62f83",
	} {
		for _, rest := range []string{"", "\nword_size: 32\n"} {
			if s, err := spec.Parse("p.yaml", []byte("modulus: "+text+rest)); err != nil || s.Modulus.Cmp(presetValue(t, want)) != 0 || (s.WordSize == 32) != (rest != "") {
				t.Errorf("%q gives %+v, %v; want %s", text+rest, s, err, want)
			}
		}
		flag := strings.TrimPrefix(text, "|")
		if s, err := spec.Parse("", nil, spec.Override{Key: "modulus", Value: flag}, spec.Override{Key: "package", Value: "p"}); err != nil || s.Modulus.Cmp(presetValue(t, want)) != 0 {
			t.Errorf("as a flag, %q gives %v; want %s", flag, err, want)
		}
	}
}

func TestTextAroundAPEMBlock(t *testing.T) {
	block := pemOf(t, "DH PARAMETERS", big.NewInt(0x800001))
	const dump = "DH Parameters: (24 bit)\nP:   \n    00:80:\n    00:01\nG:    2 (0x2)\nGROUP: ours\npcounter: 351\nh: 2\n"
	indented := func(text string) string { return "\n  " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n  ") }
	read := func(text, rest string) (*spec.Spec, error) {
		return spec.Parse("p.yaml", []byte("modulus: "+text+"\n"+rest))
	}
	for _, text := range []string{
		"Our group\n" + block, "Agreed on: 1 May 2026, [RFC 7919]\n\n" + block, "# A remark\n" + block, "2^23 + 1\n" + block, block + dump, dump + block,
	} {
		quoted, _ := json.Marshal(text)
		for _, value := range []string{"|" + indented(text), ">- # folded" + indented(text), indented(text), "\n" + text, text, string(quoted)} {
			for _, rest := range []string{"word_size: 32", "# " + paste.PEMOpening + "\nword size: 32\n"} {
				if s, err := read(value, rest); err != nil || s.Modulus.Int64() != 0x800001 || s.WordSize != 32 {
					t.Errorf("%q gives %+v, %v", value+"\n"+rest, s, err)
				}
			}
		}
		if s, err := spec.Parse("p.yaml", nil, spec.Override{Key: "modulus", Value: text + "That was all."}); err != nil || s.Modulus.Int64() != 0x800001 {
			t.Errorf("as a flag, %q gives %+v, %v", text, s, err)
		}
	}
	for text, want := range map[string]string{
		indented(block + block):                             "several PEM blocks",
		indented(block[:len(block)/2]):                      "no END line",
		indented("ffdhe2048\n" + block):                     "is not its prime",
		indented("(" + block + "- 1)/2"):                    "is not its prime",
		"\n" + block + strings.Replace(dump, "01", "03", 1): "is not its prime",
		indented(block + "word_size: 32"):                   "count for nothing",
		indented(block) + "\nwordsise: 32":                  "unknown key",
	} {
		if _, err := read(text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestDamagedModuliAreRefused(t *testing.T) {
	const stark = "800000000000011000000000000000000000000000000000000000000000001"
	for text, want := range map[string]string{
		"2255 − 19": "write 2^255 - 19, or the single number 2236", "2255-19": "write 2^255-19,", "2 521 - 1": "write 2^521 - 1,",
		"2256 − 232 − 977": "2^256 - 2^32 - 977", "2^256 - 232 - 977": "2^256 - 2^32 - 977", "2256 − 2224 + 2192 + 296 − 1": "2^256 - 2^224 + 2^192 + 2^96 - 1",
		"2127-1": "2^127-1", "109 + 7": "10^9 + 7", "15*227+1": "15*2^27+1", "2130 - 5": "2^130 - 5", "p = 231 - 1": "2^31 - 1", "2100 + 277": "2^100 + 277",
		stark: "hex digits of stark", stark[:31] + "\n  " + stark[31:]: "hex digits of stark", "78000001": "hex digits of babybear",

		"65537 = 0x10003":   "the two sides of = differ",
		"p256 = 2^255 - 19": "the two sides of = differ",
		"\n  FFFFFFFF 00000001\n  12\n\f\n  FFFFFFFF":                                      "page number",
		"\n  FFFFFFFF 00000001\n\f\n  12\n  FFFFFFFF":                                      "page number",
		"\n" + pemOf(t, "PRIVATE KEY", big.NewInt(7)):                                      "names no modulus",
		"\n" + strings.Replace(pemOf(t, "DH PARAMETERS", big.NewInt(7)), "\nM", "\nMM", 1): "damaged",

		`#[modulus = "2013265921"]`: "# began a comment",
		"\n  #define P 7":           "# began a comment",
		"7\nexponents:\n  A: #5":    "# began a comment",
		"\n# a remark\npackage: p":  "the modulus is missing",
	} {
		if _, err := spec.Parse("p.yaml", []byte("modulus: "+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
