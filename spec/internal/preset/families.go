package preset

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/invgen/invgen/spec/internal/number"
)

// A family is a prime field and, for a curve, the order of its prime-order
// group.
type family struct {
	names        []string // the first is the one that invgen prints
	field, order string   // expressions
	ambiguous    []string // words that could mean either, besides ambiguousWords

	// safePrime replaces both expressions, for a group of order (p−1)/2.
	safePrime func() *big.Int
}

func (f family) hasOrder() bool { return f.order != "" || f.safePrime != nil }

func (f family) fieldValue() *big.Int { return f.value(f.field, 0) }
func (f family) orderValue() *big.Int { return f.value(f.order, 1) }

// value computes one of f's expressions, or else shifts its safe prime down.
func (f family) value(expression string, shift uint) *big.Int {
	if f.safePrime != nil {
		return new(big.Int).Rsh(f.safePrime(), shift)
	}
	x, err := new(number.Evaluator).Evaluate(expression)
	if err != nil {
		panic("spec: bad preset: " + err.Error())
	}
	return x.N
}

// Each of the two Pasta curves has the other's field size as its order.
const (
	pallasField = "2^254 + 45560315531419706090280762371685220353"
	vestaField  = "2^254 + 45560315531506369815346746415080538113"
)

var families = append([]family{
	{
		names: []string{"p192", "secp192r1", "prime192v1", "nistp192"},
		field: "2^192 - 2^64 - 1",
		order: "0xffffffffffffffffffffffff99def836146bc9b1b4d22831",
	},
	{
		names: []string{"p224", "secp224r1", "nistp224"},
		field: "2^224 - 2^96 + 1",
		order: "0xffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3d",
	},
	{
		names: []string{"p256", "secp256r1", "prime256v1", "nistp256"},
		field: "2^256 - 2^224 + 2^192 + 2^96 - 1",
		order: "0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
	},
	{
		names: []string{"p384", "secp384r1", "nistp384"},
		field: "2^384 - 2^128 - 2^96 + 2^32 - 1",
		order: "0xffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973",
	},
	{
		names: []string{"p521", "secp521r1", "nistp521"},
		field: "2^521 - 1",
		order: "0x1fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffa51868783bf2f966b7fcc0148f709a5d03bb5c9b8899c47aebb6fb71e91386409",
	},
	{
		names: []string{"secp256k1", "k256"},
		field: "2^256 - 2^32 - 977",
		order: "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141",
	},
	{
		names: []string{"curve25519", "ed25519", "x25519", "edwards25519", "p25519"},
		field: "2^255 - 19",
		order: "2^252 + 27742317777372353535851937790883648493",
	},
	{
		names: []string{"curve448", "ed448", "x448", "edwards448", "ed448-goldilocks", "p448"},
		field: "2^448 - 2^224 - 1",
		order: "2^446 - 0x8335dc163bb124b65129c96fde933d8d723a70aadc873d6d54a7bb0d",
	},
	{
		names: []string{"sm2", "sm2p256v1", "curvesm2"},
		field: "2^256 - 2^224 - 2^96 + 2^64 - 1",
		order: "0xfffffffeffffffffffffffffffffffff7203df6b21c6052b53bbf40939d54123",
	},
	{
		names: []string{"brainpoolp160r1", "brainpoolp160t1", "brainpoolp160", "brainpool160"},
		field: "0xe95e4a5f737059dc60dfc7ad95b3d8139515620f",
		order: "0xe95e4a5f737059dc60df5991d45029409e60fc09",
	},
	{
		names: []string{"brainpoolp192r1", "brainpoolp192t1", "brainpoolp192", "brainpool192"},
		field: "0xc302f41d932a36cda7a3463093d18db78fce476de1a86297",
		order: "0xc302f41d932a36cda7a3462f9e9e916b5be8f1029ac4acc1",
	},
	{
		names: []string{"brainpoolp224r1", "brainpoolp224t1", "brainpoolp224", "brainpool224"},
		field: "0xd7c134aa264366862a18302575d1d787b09f075797da89f57ec8c0ff",
		order: "0xd7c134aa264366862a18302575d0fb98d116bc4b6ddebca3a5a7939f",
	},
	{
		names: []string{"brainpoolp256r1", "brainpoolp256t1", "brainpoolp256", "brainpool256"},
		field: "0xa9fb57dba1eea9bc3e660a909d838d726e3bf623d52620282013481d1f6e5377",
		order: "0xa9fb57dba1eea9bc3e660a909d838d718c397aa3b561a6f7901e0e82974856a7",
	},
	{
		names: []string{"brainpoolp320r1", "brainpoolp320t1", "brainpoolp320", "brainpool320"},
		field: "0xd35e472036bc4fb7e13c785ed201e065f98fcfa6f6f40def4f92b9ec7893ec28fcd412b1f1b32e27",
		order: "0xd35e472036bc4fb7e13c785ed201e065f98fcfa5b68f12a32d482ec7ee8658e98691555b44c59311",
	},
	{
		names: []string{"brainpoolp384r1", "brainpoolp384t1", "brainpoolp384", "brainpool384"},
		field: "0x8cb91e82a3386d280f5d6f7e50e641df152f7109ed5456b412b1da197fb71123acd3a729901d1a71874700133107ec53",
		order: "0x8cb91e82a3386d280f5d6f7e50e641df152f7109ed5456b31f166e6cac0425a7cf3ab6af6b7fc3103b883202e9046565",
	},
	{
		names: []string{"brainpoolp512r1", "brainpoolp512t1", "brainpoolp512", "brainpool512"},
		field: "0xaadd9db8dbe9c48b3fd4e6ae33c9fc07cb308db3b3c9d20ed6639cca703308717d4d9b009bc66842aecda12ae6a380e62881ff2f2d82c68528aa6056583a48f3",
		order: "0xaadd9db8dbe9c48b3fd4e6ae33c9fc07cb308db3b3c9d20ed6639cca70330870553e5c414ca92619418661197fac10471db1d381085ddaddb58796829ca90069",
	},
	{
		// The curve of Ethereum, with the parameter 4965661367192848881.
		names: []string{"bn254", "alt_bn128", "bn128"},
		field: "0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47",
		order: "0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001",
	},
	{
		names: []string{"bls12-381", "bls381"},
		field: "0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab",
		order: "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001",
	},
	{
		names: []string{"bls12-377", "bls377"},
		field: "0x1ae3a4617c510eac63b05c06ca1493b1a22d9f300f5138f1ef3622fba094800170b5d44300000008508c00000000001",
		order: "0x12ab655e9a2ca55660b44d1e5c37b00159aa76fed00000010a11800000000001",
	},
	{
		names: []string{"pallas"},
		field: pallasField,
		order: vestaField,
	},
	{
		names: []string{"vesta"},
		field: vestaField,
		order: pallasField,
		// The Pasta libraries call Pallas's base field Fp under both curves.
		ambiguous: []string{"p", "fp"},
	},
	{
		names: []string{"stark", "stark252", "stark-curve", "starknet", "felt252"},
		field: "2^251 + 17*2^192 + 1",
		order: "0x800000000000010ffffffffffffffffb781126dcae7b2321e66a241adc64d2f",
	},
	{names: []string{"goldilocks"}, field: "2^64 - 2^32 + 1"},
	{names: []string{"babybear"}, field: "2^31 - 2^27 + 1"},
	{names: []string{"koalabear"}, field: "2^31 - 2^24 + 1"},
	{names: []string{"mersenne31", "m31"}, field: "2^31 - 1"},
	{names: []string{"ml-kem", "kyber", "ml-kem-512", "ml-kem-768", "ml-kem-1024"}, field: "3329"},
	{names: []string{"ml-dsa", "dilithium", "ml-dsa-44", "ml-dsa-65", "ml-dsa-87"}, field: "8380417"},
}, dhFamilies()...)

// The primes of RFC 7919 and RFC 3526 are defined by a formula. Their top and
// bottom 64 bits are ones, and between those stand the first bits of e or of π,
// plus the least offset that makes (p−1)/2 prime too.
func dhFamilies() (list []family) {
	for _, g := range []struct{ bits, offset int }{{2048, 560316}, {3072, 2625351}, {4096, 5736041}, {6144, 15705020}, {8192, 10965728}} {
		list = append(list, dhFamily(scaledE, g.bits, g.offset, fmt.Sprint("ffdhe", g.bits)))
	}
	for _, g := range []struct{ bits, number, offset int }{
		{1536, 5, 741804}, {2048, 14, 124476}, {3072, 15, 1690314}, {4096, 16, 240904}, {6144, 17, 929484}, {8192, 18, 4743158},
	} {
		list = append(list, dhFamily(scaledPi, g.bits, g.offset, fmt.Sprint("modp", g.bits), fmt.Sprint("modp", g.number), fmt.Sprint("group", g.number)))
	}
	return list
}

func dhFamily(constant func() *big.Int, bits, offset int, names ...string) family {
	return family{names: names, safePrime: func() *big.Int {
		p := new(big.Int).Rsh(constant(), uint(constantBits-(bits-130)))
		p.Lsh(p.Add(p, big.NewInt(int64(offset))), 64)
		p.Add(p, new(big.Int).Lsh(new(big.Int).SetUint64(1<<64-1), uint(bits-64)))
		return p.Sub(p, big.NewInt(1))
	}}
}

// constantBits is how many bits of e and π are worked out. The last hundred or
// so only absorb the rounding.
const constantBits = 8192

// e is the sum of 1/k!, and π is 2·(1 + 1/3 + (1·2)/(3·5) + …).
var (
	scaledE  = series(1, func(k int64) (int64, int64) { return 1, k })
	scaledPi = series(2, func(k int64) (int64, int64) { return k, 2*k + 1 })
)

// series sums terms, each a ratio of the one before, times 2^constantBits.
func series(first int64, ratio func(k int64) (above, below int64)) func() *big.Int {
	return sync.OnceValue(func() *big.Int {
		sum := new(big.Int)
		for k, term := int64(1), new(big.Int).Lsh(big.NewInt(first), constantBits); term.Sign() > 0; k++ {
			above, below := ratio(k)
			sum.Add(sum, term)
			term.Quo(term.Mul(term, big.NewInt(above)), big.NewInt(below))
		}
		return sum
	})
}
