package generated

import (
	"math/big"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/generated_test/suite"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// all is more configurations than any modulus has.
const all = 1 << 10

// wholeMatrix reports whether the named moduli get every configuration of
// oddAlgorithms. By default each gets two of the algorithms, in turn.
func wholeMatrix() bool { return testlevel.CI() || testlevel.Full() }

var oddAlgorithms = []string{"safegcd", "fermat", "binary-eea", "kaliski"}

func TestFamousModuli(t *testing.T) {
	t.Parallel()
	var subjects []subject
	turns := rotation{}
	for _, name := range []string{
		"p256", "p384", "p521", "secp256k1", "2^255 - 19", "bn254", "bls12-381", "goldilocks", "babybear",
		"3 * 5 * 7 * (2^127 - 1)", "2^256 - 1",
	} {
		m := number(t, name)
		fitting := configurations(m, suite.Plan{Random: 20}, oddAlgorithms...)
		if !wholeMatrix() {
			fitting = turns.take(1, fitting)
		} else if m.ProbablyPrime(0) {
			// One real search serves all four of fermat's packages.
			chain, err := emit.Chain(t.Context(), &spec.Spec{Modulus: m, Package: "p"})
			must(t, err)
			for i := range fitting {
				if fitting[i].spec.Algorithm == "fermat" {
					fitting[i].spec.Chain = chain.Script()
				}
			}
		}
		subjects = append(subjects, fitting...)
	}
	pass(t, subjects, native, pureGo)
}

func TestOtherMethods(t *testing.T) {
	t.Parallel()
	var subjects []subject
	turns := rotation{}
	for _, name := range []string{
		"2^31", "2^32", "2^33", "2^63", "2^64", "2^65", "2^256", "2^1025",
		"2^61 - 1", "2^64 - 59", "1e9+7", "2^32 - 5", "2^32 + 15",
		"2^64 - 2", "2^255 - 18", "2^64 * 3", "2^200 * (2^127 - 1)", "10^80", "6^400", "3^100 * 5",
	} {
		fitting := configurations(number(t, name), suite.Plan{Random: 20}, "auto", "euler", "hensel", "euclid", "euclid-division")
		subjects = append(subjects, turns.take(testlevel.Pick(1, 2, all), fitting)...)
	}
	pass(t, subjects, native)
}

// Loops for a wide modulus must also cope with divsteps on a single limb.
func TestShortOddPart(t *testing.T) {
	testlevel.Once(t)
	t.Parallel()
	var subjects []subject
	for _, m := range []string{"3 * 2^1100", "3^110 * 2^1000"} { // only the second has a binary gcd
		subjects = append(subjects, configurations(number(t, m), suite.Plan{Random: 20}, "auto")...)
	}
	pass(t, subjects, native)
}

func TestEveryInputOfSmallModuli(t *testing.T) {
	t.Parallel()
	var subjects []subject
	turns := rotation{}
	for _, m := range []int64{2, 3, 4, 5, 6, 9, 12, 15, 251, 255, 256, 561, 3329} {
		subjects = append(subjects, turns.take(testlevel.Pick(2, 3, all), configurations(big.NewInt(m), suite.Plan{Exhaustive: true}))...)
	}
	pass(t, subjects, native)
}

// TestFaultsOfPeers has the inputs that other libraries got wrong. The suite
// itself covers aliasing and zeros in batches.
func TestFaultsOfPeers(t *testing.T) {
	t.Parallel()
	var subjects []subject
	turns := rotation{}
	for _, c := range []struct{ modulus, input string }{
		{"secp256k1.order", "111192936301596926984056301862066282284536849596023571352007112326586892541694"},
		{"2^255 - 19", "2^254"},
		{"bls12-381.order", "2^256"}, // its inverse, too, is an input
		{"15", "5"},
		{"6", "5"},
	} {
		m := number(t, c.modulus)
		x := new(big.Int).Mod(number(t, c.input), m)
		plan := suite.Plan{Cases: []suite.Case{{Input: x, Inverse: new(big.Int)}}}
		if inverse := new(big.Int).ModInverse(x, m); inverse != nil {
			plan.Cases = []suite.Case{{Input: x, Inverse: inverse}, {Input: inverse, Inverse: x}}
		}
		algorithms := oddAlgorithms
		if m.Bit(0) == 0 {
			algorithms = nil
		}
		subjects = append(subjects, turns.take(testlevel.Pick(2, all, all), configurations(m, plan, algorithms...))...)
	}
	pass(t, subjects, native)
}
