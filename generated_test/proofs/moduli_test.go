package proofs

import (
	"fmt"
	"math/big"
	"math/rand"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/testlists"
	"github.com/invgen/invgen/spec"
)

// quick has each algorithm, word size, representation and reduction.
var quick = []string{
	"modulus: 2^89 - 1, api: field",
	"modulus: 3 * (2^61 - 1), representation: canonical, api: inverse",
	"modulus: 2^130 - 5, algorithm: fermat, api: inverse, exponents: {Zero: 0, Same: 1, Fifth: 5}",
	"modulus: 2^61 - 1, word_size: 32, api: inverse",
	"modulus: babybear, word_size: 32, api: field",
	"modulus: goldilocks", "modulus: 3", "modulus: 15",
}

// usual is what CI adds.
var usual = []string{
	"modulus: p256",
	"modulus: secp256k1, algorithm: fermat, representation: canonical, api: field",
	"modulus: 2^607 - 1, algorithm: fermat",
	"modulus: 3^90, word_size: 32, api: field",

	// A top limb with few values, a top digit of one bit, and limbs of all ones.
	"modulus: 0x12bd70a8f05d6c244fb609ae2a127e427", "modulus: 2^101 - 3, api: inverse", "modulus: 2^256 - 1, api: inverse",
}

const fullBits = surface.MaxProvedBits

// wholeField asks for every function that a prime field can have.
const wholeField = "api: [field, MulUint64, Halve, SqrtRatio]"

// wholeBits is the length up to which each preset's whole field is proved.
const wholeBits = 521

// forms has both word sizes in both representations.
var forms = []string{"", ", word_size: 32, representation: canonical", ", representation: canonical", ", word_size: 32"}

// presets returns each one of up to wholeBits bits in every form, and each longer one that
// the prover takes on with the least API. Every preset comes once before any comes again.
func presets() (list []string) {
	for turn := range forms {
		for i, p := range spec.Presets() {
			if bits := p.Modulus.BitLen(); bits <= wholeBits {
				list = append(list, "modulus: "+p.Name+forms[(i+turn)%len(forms)]+", "+wholeField)
			} else if bits <= fullBits && turn == 0 {
				list = append(list, "modulus: "+p.Name+", api: inverse")
			}
		}
	}
	return list
}

// seeded returns 50 odd moduli. Most are small, as those have the most special cases.
// Every other one is a prime, and the other keys go round.
func seeded() (list []string) {
	random := rand.New(rand.NewSource(15))
	for i := range 50 {
		bits := 2 + random.Intn(200)
		if i%8 == 7 {
			bits = fullBits * (i + 1) / 48
		}
		m := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
		m.SetBit(m, bits-1, 1).SetBit(m, 0, 1)
		for i%2 == 0 && !m.ProbablyPrime(0) {
			m.Add(m, big.NewInt(2))
		}
		keys := []string{"", ", representation: canonical", ", api: field", ", word_size: 32", ", api: field, word_size: 32, representation: canonical"}[i%5]
		if i%6 == 0 {
			keys += ", algorithm: fermat"
		}
		list = append(list, fmt.Sprintf("modulus: %#x%s", m, keys))
	}
	return list
}

// lengths returns a modulus of each length that keep allows, up to 260 bits, at both word
// sizes. Their shapes and the other keys go round.
func lengths(keep func(bits, wordSize int) bool) (list []string) {
	random := rand.New(rand.NewSource(20))
	for bits := 2; bits <= 260; bits++ {
		for i, wordSize := range []int{64, 32} {
			top := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
			rest := new(big.Int).Rand(random, top)
			switch small := new(big.Int).And(rest, big.NewInt(0xff)); (bits + i) % 3 {
			case 0: // just above a power of two
				rest = small
			case 1: // just below one
				rest.Sub(top, small).Sub(rest, big.NewInt(1))
			}
			m := rest.Add(rest, top).SetBit(rest, 0, 1)
			keys := []string{"", ", representation: canonical", ", api: field", ", api: inverse", ", api: field, representation: canonical"}[(bits+2*i)%5]
			if keep(bits, wordSize) {
				list = append(list, fmt.Sprintf("modulus: %#x, word_size: %d%s", m, wordSize, keys))
			}
		}
	}
	return list
}

// oneBitOver has moduli whose top limb is 1, so that the limbs of an element have few values.
var oneBitOver = []string{
	"modulus: 2^64 + 13, api: field", "modulus: 2^32 + 15, word_size: 32, api: field",
	"modulus: 2^64 + 1", "modulus: 2^65 - 49, algorithm: fermat", "modulus: 0x1b7e151628aed2a6b, representation: canonical",
	"modulus: 2^33 - 9, word_size: 32, algorithm: fermat", "modulus: 0x19e3779b9, word_size: 32, representation: canonical",
}

func TestModuli(t *testing.T) {
	proveAll(t, testlevel.Pick(
		slices.Concat(quick, oneBitOver[:2]),
		slices.Concat(oneBitOver[2:], usual, seeded()[:7]),
		slices.Concat(quick, oneBitOver, usual, seeded())))
}

// TestPresets asks of each what -prove -strict does.
func TestPresets(t *testing.T) {
	slice := []string{"modulus: mersenne31" + forms[1], "modulus: p256", "modulus: curve25519" + forms[2], "modulus: koalabear" + forms[3]}
	for i := range slice {
		slice[i] += ", " + wholeField
	}
	proveSome(t, testlevel.Pick(slice[:1], slice[1:], presets()), everything)
}

// TestSingleFunctions has lists, in which a function's callees go by other names.
func TestSingleFunctions(t *testing.T) {
	testlevel.Slow(t)
	list := []string{"modulus: 101, algorithm: fermat, api: [Div]", "modulus: 360, factors: [2^3, 3^2, 5], algorithm: euler, api: [Div]"}
	for _, single := range testlists.Singles(t, testlevel.Pick(9, 9, 1)) {
		if !single.Runtime {
			list = append(list, single.Spec)
		}
	}
	proveSome(t, list, everything)
}

func TestLengths(t *testing.T) {
	proveAll(t, lengths(func(bits, wordSize int) bool {
		return testlevel.Pick(bits < 4, bits <= 2*wordSize+1 && (bits+1)%wordSize <= 2, true)
	}))
}

// alike matches the functions whose proofs are slow, and hardly depend on the modulus.
var alike = regexp.MustCompile(`^(Exp$|BatchInverse|invert(Batch|Block|Long|Parallel|Shares|Units|VectorBlocks)$)`)

func everything(string) bool { return true }

// proveAll leaves those to [TestPresets], except in the full run.
func proveAll(t *testing.T, list []string) {
	proveSome(t, list, func(function string) bool { return testlevel.Full() || !alike.MatchString(function) })
}

// proveSome requires each package's Inverse to be proved, and just what its comment says is
// covered. For an odd prime that is all that promises constant time.
func proveSome(t *testing.T, list []string, wanted func(function string) bool) {
	for _, entries := range list {
		name := strings.TrimPrefix(entries, "modulus: ")
		t.Run(name[:min(len(name), 60)], func(t *testing.T) {
			t.Parallel()
			s := generate(t, entries)
			api := surface.Of(s.Package)
			promised, _ := api.Functions()
			oddPrime := s.Prime && s.Spec.Modulus.Bit(0) == 1
			left := slices.DeleteFunc(promised, func(id string) bool {
				return wanted(surface.Short(id)) && (oddPrime || slices.Contains(api.Provable(), id))
			})
			report := s.prove(t, prove.Options{Only: func(function string, _ folder.Build) bool { return wanted(function) }})
			if unproved := report.Unproved(); report.Failed() || slices.Contains(unproved, "Inverse") || !slices.Equal(unproved, surface.SortedShort(left)) {
				t.Errorf("%s:\n%v", entries, report)
			}
		})
	}
}

// TestNoKeyGivesAFalseAlarm reads the folder of every kind of package, and proves a little of it.
func TestNoKeyGivesAFalseAlarm(t *testing.T) {
	testlevel.Once(t)
	for _, entries := range []string{
		"modulus: 2^64 - 2^32 + 1, api: field, extras: [table, solve]",
		"modulus: 2^130 - 2^30 * 121 + 1, api: field, assembly: scalar, header: \"go:linkname\\n+build cgo\"",
		"modulus: 3^2 * 7 * (2^61 - 1), factors: [3^2, 7, 2^61 - 1], algorithm: euler, extras: [crt, solve]",
		"modulus: 101, algorithm: binary-eea, api: field, assembly: false",
		"modulus: 2^89 - 1, algorithm: euclid", "modulus: 2^89 - 1, algorithm: kaliski",
	} {
		report := generate(t, entries).prove(t, prove.Options{Only: func(function string, _ folder.Build) bool { return function == "IsZero" }})
		if len(report.Lines) != 1 || report.Lines[0].Verdict != prove.Proved {
			t.Errorf("%s:\n%v", entries, report)
		}
	}
}

func TestOutOfScopeIsNeverProved(t *testing.T) {
	testlevel.Once(t)
	for entries, functions := range map[string][]string{
		"modulus: 2^64 - 59":                {"InverseVarTime", "SetBigInt"},
		"modulus: 15":                       {"BatchInverse", "BatchInverseParallel"},
		"modulus: 101, algorithm: kaliski":  {"Inverse", "Div"},
		"modulus: 2":                        {"BatchInverse"},
		"modulus: 2^1279 - 1, api: inverse": {"Inverse"},
		"modulus: runtime, bits: 64":        {"Inverse", "NewModulus"},

		"modulus: 101, algorithm: kaliski, api: [Div, BatchInverse]": {"Div", "BatchInverse"},
		"modulus: 2, algorithm: fermat":                              {"Inverse"},
		"modulus: 2^513 - 2, word_size: 32, api: inverse":            {"Inverse"},
	} {
		report := generate(t, entries).prove(t, prove.Options{Only: func(function string, _ folder.Build) bool { return slices.Contains(functions, function) }})
		listed := func(function string) bool {
			return slices.ContainsFunc(report.Lines, func(l prove.Line) bool { return l.Function == function })
		}
		if report.Failed() || slices.ContainsFunc(report.Lines, func(l prove.Line) bool { return l.Verdict != prove.NotProved }) ||
			slices.ContainsFunc(functions, func(function string) bool { return !listed(function) }) {
			t.Errorf("%s:\n%v", entries, report)
		}
	}
}
