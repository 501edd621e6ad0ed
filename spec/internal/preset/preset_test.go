package preset

import (
	"crypto/elliptic"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

func preset(t *testing.T, name string) *big.Int {
	t.Helper()
	n, err := LookUp(name)
	if err != nil || !LooksLikeName(name) {
		t.Fatalf("%s: %v", name, err)
	}
	return n
}

func TestPresetsArePrimeUnderEveryName(t *testing.T) {
	for names, p := range All {
		if (p.BitLen() <= 2048 || testlevel.Full()) && !p.ProbablyPrime(4) {
			t.Errorf("%s is not prime", names[0])
		}
		for _, name := range append([]string{strings.ToUpper(names[0])}, names...) {
			if preset(t, name).Cmp(p) != 0 {
				t.Errorf("%s is not %s", name, names[0])
			}
		}
	}
}

func TestPresetSynonyms(t *testing.T) {
	for want, names := range map[string][]string{
		"p256.order":       {"p256-order", "P-256 order", "p256_n", "P-256 (group order)", "secp256r1/scalar"},
		"bn254.order":      {"bn254 fr", "BN254-Fr", "alt_bn128 scalar field", "bn254::Fr"},
		"bn254":            {"bn254 fp", "BN254 base field", "bn254.field"},
		"bls12-381.order":  {"bls12-381.scalar", "BLS12_381_r"},
		"curve25519.order": {"ed25519.l", "Ed25519 order"},
		"pallas.order":     {"vesta"},
		"ml-kem":           {"ML-KEM q", "Kyber", "ML-KEM-768"},
		"babybear":         {"Baby Bear"},
	} {
		for _, name := range names {
			if preset(t, name).Cmp(preset(t, want)) != 0 {
				t.Errorf("%s is not %s", name, want)
			}
		}
	}
}

// TestPresetSources checks every preset against something other than the table.
func TestPresetSources(t *testing.T) {
	checked := map[string]bool{}
	check := func(name string, want *big.Int) {
		t.Helper()
		checked[want.String()] = true
		if got := preset(t, name); got.Cmp(want) != 0 {
			t.Errorf("%s = %#x, want %#x", name, got, want)
		}
	}
	checkCurve := func(name string, c curve, cofactor, order *big.Int) {
		t.Helper()
		check(name, c.p)
		check(name+".order", order)
		if !c.hasOrder(cofactor, order) {
			t.Errorf("%s does not have %v·%v points", name, cofactor, order)
		}
	}
	n := func(text string) *big.Int { x, _ := new(big.Int).SetString(text, 0); return x }
	zero, one := n("0"), n("1")

	for _, c := range []elliptic.Curve{elliptic.P224(), elliptic.P256(), elliptic.P384(), elliptic.P521()} {
		p := c.Params()
		checkCurve(p.Name, curve{p.P, zero, n("-3"), p.B}, one, p.N)
	}

	openssl, err := os.ReadFile("testdata/curves.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(openssl)) {
		if f := strings.Fields(line); f[0] != "#" {
			checkCurve(f[0], curve{n("0x" + f[1]), zero, n("0x" + f[2]), n("0x" + f[3])}, one, n("0x"+f[4]))
		}
	}

	// Pairing-friendly curves are polynomials in a seed.
	at := func(seed string, coefficients ...int64) *big.Int {
		sum := new(big.Int)
		for _, c := range coefficients {
			sum.Mul(sum, n(seed)).Add(sum, big.NewInt(c))
		}
		return sum
	}
	const bnSeed = "4965661367192848881"
	check("bn254", at(bnSeed, 36, 36, 24, 6, 1))
	check("bn254.order", at(bnSeed, 36, 36, 18, 6, 1))
	for name, seed := range map[string]string{"bls12-381": "-0xd201000000010000", "bls12-377": "0x8508c00000000001"} {
		check(name, new(big.Int).Quo(at(seed, 1, -2, 0, 2, 0, 1, 1), n("3")))
		check(name+".order", at(seed, 1, 0, -1, 0, 1))
	}

	// For these, the curve's equation ties the order to the field.
	for _, c := range []struct{ name, p, a2, a4, a6, cofactor string }{
		{"curve25519", "0x7" + strings.Repeat("f", 61) + "ed", "486662", "1", "0", "8"},
		{"curve448", "0x" + strings.Repeat("f", 55) + "e" + strings.Repeat("f", 56), "156326", "1", "0", "4"},
		{"pallas", "0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001", "0", "0", "5", "1"},
		{"vesta", "0x40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001", "0", "0", "5", "1"},
		{"stark", "0x800000000000011000000000000000000000000000000000000000000000001", "0", "1", "0x6f21413efbe40de150e596d72f7a8c5609ad26c15c915c1f4cdfcb99cee9e89", "1"},
	} {
		checkCurve(c.name, curve{n(c.p), n(c.a2), n(c.a4), n(c.a6)}, n(c.cofactor), preset(t, c.name+".order"))
	}

	check("goldilocks", new(big.Int).SetUint64((1<<32-1)<<32+1))
	check("babybear", big.NewInt(15<<27+1))
	check("koalabear", big.NewInt(127<<24+1))
	check("mersenne31", big.NewInt(0x7fffffff))
	check("ml-kem", big.NewInt(13<<8+1))
	check("ml-dsa", big.NewInt(1<<23-1<<13+1))

	for names, p := range All {
		// TestGroupsFollowTheirFormulas has the large ones.
		if !checked[p.String()] && p.BitLen() < 1535 {
			t.Errorf("%s has no independent check", names[0])
		}
	}
}

// A curve is y² = x³ + a2·x² + a4·x + a6 modulo p.
type curve struct{ p, a2, a4, a6 *big.Int }

// A nil *point is the point at infinity.
type point struct{ x, y *big.Int }

// hasOrder reports whether the curve has cofactor·order points. It does if
// that count is within Hasse's bound and a point has the large prime order.
func (c curve) hasOrder(cofactor, order *big.Int) bool {
	trace := mul(cofactor, order)
	trace.Sub(trace, c.p).Sub(trace, big.NewInt(1))
	if mul(trace, trace).Cmp(mul(big.NewInt(4), c.p)) > 0 {
		return false
	}
	for x := big.NewInt(2); ; x.Add(x, big.NewInt(1)) {
		square := add(mul(x, x, x), mul(c.a2, x, x), mul(c.a4, x), c.a6)
		if y := new(big.Int).ModSqrt(square.Mod(square, c.p), c.p); y != nil {
			g := c.multiply(&point{x, y}, cofactor)
			return g != nil && c.multiply(g, order) == nil
		}
	}
}

func (c curve) multiply(g *point, k *big.Int) (sum *point) {
	for i := k.BitLen() - 1; i >= 0; i-- {
		if sum = c.add(sum, sum); k.Bit(i) == 1 {
			sum = c.add(sum, g)
		}
	}
	return sum
}

func (c curve) add(g, h *point) *point {
	if g == nil {
		return h
	}
	if h == nil {
		return g
	}
	rise, run := add(h.y, neg(g.y)), add(h.x, neg(g.x))
	if run.Sign() == 0 {
		rise, run = add(mul(big.NewInt(3), g.x, g.x), mul(big.NewInt(2), c.a2, g.x), c.a4), add(g.y, h.y)
	}
	if run.ModInverse(run, c.p) == nil {
		return nil
	}
	slope := mul(rise, run)
	x := add(mul(slope, slope), neg(add(c.a2, g.x, h.x)))
	y := add(mul(slope, add(g.x, neg(x))), neg(g.y))
	return &point{x.Mod(x, c.p), y.Mod(y, c.p)}
}

func neg(x *big.Int) *big.Int { return new(big.Int).Neg(x) }

func add(terms ...*big.Int) *big.Int {
	sum := new(big.Int)
	for _, x := range terms {
		sum.Add(sum, x)
	}
	return sum
}

func mul(terms ...*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, x := range terms {
		product.Mul(product, x)
	}
	return product
}

func TestNoOtherCurveIsSuggested(t *testing.T) {
	for name, want := range map[string]string{
		"secp112r1": "", "secp192k1": "", "secq256k1": "", "sect256r1": "", "p255": "", "k192": "", "e521": "", "bn256": "",
		"bls12-461": "", "frp256v1": "", "brainpoolp256r2": "", "pasta": "", "ffdhe1024": "",
		"scep256k1": "secp256k1", "sec256k1": "secp256k1", "p265": "p256", "curv25519": "curve25519", "goldilock": "goldilocks", "p256.ordr": "p256.order",
	} {
		_, err := LookUp(name)
		if err == nil {
			t.Fatalf("%s is accepted", name)
		}
		if _, got, _ := strings.Cut(err.Error(), "did you mean "); strings.TrimSuffix(got, "?") != want {
			t.Errorf("%s gives %v, want the suggestion %q", name, err, want)
		}
	}
}

// The test finds e and π by other series than the presets do.
const testBits = 8400

// arctanInverse returns arctan(1/x)·2^testBits.
func arctanInverse(x int64) *big.Int {
	sum, power := new(big.Int), new(big.Int).Quo(new(big.Int).Lsh(big.NewInt(1), testBits), big.NewInt(x))
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k)))
		power.Quo(power, big.NewInt(-x*x))
	}
	return sum
}

func TestGroupsFollowTheirFormulas(t *testing.T) {
	pi := new(big.Int).Sub(new(big.Int).Lsh(arctanInverse(5), 4), new(big.Int).Lsh(arctanInverse(239), 2))
	e := new(big.Int)
	for k := int64(1200); k > 0; k-- { // 1 + (1 + (1 + …)/2)/1
		e.Add(e.Quo(e, big.NewInt(k)), new(big.Int).Lsh(big.NewInt(1), testBits))
	}
	for _, g := range []struct {
		name         string
		constant     *big.Int
		bits, offset int
		end          string // the last digits before the final ones
	}{
		{"ffdhe", e, 2048, 560316, "61285c97"}, {"ffdhe", e, 3072, 2625351, "66c62e37"}, {"ffdhe", e, 4096, 5736041, "5e655f6a"},
		{"ffdhe", e, 6144, 15705020, "d0e40e65"}, {"ffdhe", e, 8192, 10965728, "c5c6424c"},
		{"modp", pi, 1536, 741804, "ca237327"}, {"modp", pi, 2048, 124476, "8aacaa68"}, {"modp", pi, 3072, 1690314, "a93ad2ca"},
		{"modp", pi, 4096, 240904, "34063199"}, {"modp", pi, 6144, 929484, "6dcc4024"}, {"modp", pi, 8192, 4743158, "98edd3df"},
	} {
		name, floor := fmt.Sprint(g.name, g.bits), new(big.Int).Rsh(g.constant, uint(testBits-(g.bits-130)))
		want := family{field: fmt.Sprintf("2^%d - 2^%d - 1 + 2^64*(%d + %d)", g.bits, g.bits-64, floor, g.offset)}.fieldValue()
		p, order := preset(t, name), preset(t, name+".order")
		if hex := p.Text(16); p.Cmp(want) != 0 || hex[len(hex)-24:len(hex)-16] != g.end {
			t.Errorf("%s is %x, want %x", name, p, want)
		}
		if order.Lsh(order, 1).SetBit(order, 0, 1).Cmp(p) != 0 {
			t.Errorf("%s.order is not (p−1)/2", name)
		}
	}
}
