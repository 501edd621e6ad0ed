package consttime

import (
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/verify"
)

// A subject is a package to check, with the effort to spend on it.
type subject struct {
	name, spec    string
	batch, budget int // as in verify.Check
	builds        []verify.Build
}

func on(builds ...verify.Build) []verify.Build { return builds }

// Lengths of the longest batch.
const (
	scalar = 9   // several chains of products, and no vector path
	vector = 69  // a vector path for 64-bit limbs
	long   = 261 // any vector path, and more than one block of large elements
)

// Budgets of instructions for one call on one back end. A call is traced on as many
// secrets as fit, and on two at least.
var (
	some = testlevel.Pick(30_000, 45_000, 100_000)
	many = testlevel.Pick(30_000, 100_000, 250_000)
)

// quick has each algorithm, word size and representation at least once.
var quick = []subject{
	{"p256", "modulus: p256", vector, some, on(amd64)},
	{"safegcd-32", "modulus: 3 * (2^61 - 1), algorithm: safegcd, word_size: 32, representation: canonical", scalar, some, on(amd64PureGo)},
	{"fermat", "modulus: 2^89 - 1, algorithm: fermat, exponents: {Sqrt: (m+1)/4}", scalar, some, on(amd64PureGo)},
	{"euler", "modulus: 360, algorithm: euler, factors: [2^3, 3^2, 5], extras: [crt, solve]", scalar, some, on(amd64)},
	{"hensel", "modulus: 2^100, algorithm: hensel", scalar, some, on(amd64)},
	{"field", "modulus: koalabear, api: [field, SqrtRatio], assembly: false", scalar, some, on(amd64)},
	{"even", "modulus: 2^70 * (2^61 - 1)", scalar, some, on(amd64PureGo)},
}

// wide adds the usual sizes, the remaining kernels, and arm64.
var wide = []subject{
	{"looped", "modulus: 2^1025 + 1", scalar, some, on(amd64)},
	{"one-word", "modulus: 2^64 - 59", vector, some, on(amd64)},
	{"sparse-word", "modulus: goldilocks", vector, some, on(amd64)},
	{"p256-long", "modulus: p256", long, many, on(amd64)},
	{"p256", "modulus: p256", scalar, some, on(amd64PureGo, arm64)},
	{"p256-32", "modulus: p256, word_size: 32", scalar, many, on(amd64)},
	{"bls12-381", "modulus: bls12-381", vector, some, on(amd64)},
	{"p521", "modulus: p521", vector, some, on(amd64)},
	{"curve25519-fermat", "modulus: curve25519, algorithm: fermat", vector, some, on(amd64)},
	{"secp256k1-canonical", "modulus: secp256k1.order, representation: canonical", vector, some, on(amd64)},
	{"composite", "modulus: 3^80, factors: [3^80], algorithm: euler", vector, some, on(amd64)},
	{"crt", "modulus: 2^5 * 7^2 * (2^89 - 1), factors: [2^5, 7^2, 2^89 - 1], extras: [crt]", scalar, many, on(amd64)},
	{"babybear", "modulus: babybear, word_size: 32", long, many, on(amd64)},
	{"ml-kem", "modulus: ml-kem, representation: canonical", long, many, on(amd64)},
	{"hensel-32", "modulus: 2^64, word_size: 32", scalar, many, on(amd64)},
	{"even-32", "modulus: 10^20, word_size: 32", scalar, many, on(amd64)},
	{"even-crt", "modulus: 3 * 2^70, factors: [2^70, 3], extras: [crt]", scalar, some, on(arm64PureGo)},
	{"fermat-one-word", "modulus: 2^61 - 1, algorithm: fermat, exponents: {Sqrt: (m+1)/4}", scalar, some, on(arm64)},
	{"inverse-only", "modulus: p256, api: inverse, assembly: false", scalar, many, on(amd64, arm64)},
	{"field", "modulus: bn254.order, api: field", vector, some, on(amd64)},
	{"roots-25519", "modulus: curve25519, api: [Sqrt, SqrtRatio], assembly: false", scalar, some, on(amd64)},
	{"field-32", "modulus: 2^89 - 1, api: [field, SqrtRatio], word_size: 32, representation: canonical", scalar, some, on(amd64)},
	{"field-even", "modulus: 10^30, api: field, assembly: false", scalar, some, on(amd64)},
	{"extension", "modulus: koalabear, word_size: 32, api: [Add], extensions: {E4: [u^2 - 3, v^2 - u]}", vector, some, on(amd64)},
	{"extension-word", "modulus: goldilocks, api: [Add], extensions: {E2: x^2 - 7}", scalar, some, on(amd64)},
	{"extension-limbs", "modulus: 2^127 - 1, api: [Add], assembly: scalar, extensions: {E2: i^2 + 1}", scalar, some, on(amd64)},
	{"field-arm64", "modulus: goldilocks, api: field, assembly: false", scalar, some, on(arm64)},
}

// narrowOnARM64 is for the full run, since a trace under qemu is slow.
var narrowOnARM64 = []subject{
	{"hensel-32", "modulus: 2^64, word_size: 32", scalar, many, on(arm64)},
	{"field-32", "modulus: 2^89 - 1, api: field, word_size: 32, representation: canonical", scalar, some, on(arm64)},
	{"extension", "modulus: koalabear, word_size: 32, api: [Add], extensions: {E4: [u^2 - 3, v^2 - u]}", scalar, some, on(arm64)},
	{"euler-32", "modulus: 3^30, algorithm: euler, factors: [3^30], word_size: 32", scalar, some, on(arm64)},
}
