package proofs

import (
	"fmt"
	"math/rand"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/tower/towertest"
	"github.com/invgen/invgen/spec"
)

// drawnTower returns a spec with one seeded extension, whose polynomials have these degrees.
func drawnTower(t *testing.T, random *rand.Rand, modulus, keys string, dense bool, degrees ...int) string {
	t.Helper()
	s, err := spec.Parse("p.yaml", []byte("modulus: "+modulus))
	must(t, err)
	_, polynomials := towertest.Random(t, random, s.Modulus, dense, degrees...)
	return fmt.Sprintf("modulus: %s%s, api: [Add], extensions: {E: [%s]}", modulus, keys, strings.Join(polynomials, ", "))
}

// Between them these have sums in words and in elements, lanes of both widths with both
// reductions, and a list that renames Inverse.
var usualTowers = []string{
	"modulus: koalabear, word_size: 32, extensions: {E4: [u^2 - 3, v^2 - u], E5: x^5 + x^2 - 1}",
	"modulus: goldilocks, api: inverse, extensions: {E3: x^3 - x - 1}",
	"modulus: 2^31 - 1, representation: canonical, api: [Add], extensions: {E4: [i^2 + 1, u^2 - 2 - i]}",
	"modulus: 2^32 - 5, word_size: 32, api: [Add], extensions: {E2: x^2 + 1}",
	"modulus: bn254, algorithm: fermat, api: inverse, extensions: {E12: [u^2 + 1, v^3 - (9 + u), w^2 = v]}",
}

var moreTowers = []string{
	"modulus: koalabear, word_size: 32, extensions: {E2: u^2 - 3, E6: [u^2 - 3, w^3 - u - 1]}",
	"modulus: babybear, api: field, extensions: {E5: x^5 - 2, E8: x^8 - 11}",
	"modulus: 2^255 - 19, word_size: 32, representation: canonical, extensions: {E4: x^4 - 2}",
	"modulus: 3, extensions: {E3: x^3 - x - 1, E6: [x^3 - x - 1, y^2 + 1]}",
	"modulus: bls12-381, extensions: {E24: [u^2 + 1, v^3 - 1 - u, w^2 = v, z^2 - w]}",
	"modulus: 2^89 - 1, assembly: false, api: [Add], extensions: {Inverse2: x^2 + 1, AVX2: x^2 + 1}",
	"modulus: 65521, assembly: scalar, algorithm: safegcd, api: [Add], extensions: {E: x^2 - 17}",
}

// TestTowers asks of each what -prove -strict does.
func TestTowers(t *testing.T) {
	testlevel.Slow(t)
	proveSome(t, testlevel.Pick(nil, usualTowers, slices.Concat(usualTowers, moreTowers)), everything)
}

// formulas matches the functions of the extension E whose proofs depend on its polynomials.
var formulas = regexp.MustCompile(`^E\.|OfEAVX`)

// TestDrawnTowers has primes at each edge of the arithmetic. The shapes and the forms go round.
func TestDrawnTowers(t *testing.T) {
	moduli := strings.Fields("7 3 5 65521 2^31-1 2^31+11 2^32-5 2^32+15 2^61-1 2^63+29 2^64-59 2^64+13 2^127-1 2^130-5 p256 babybear goldilocks")
	shapes := [][]int{{2}, {3}, {2, 2}, {4}, {3, 2}, {5}, {2, 3}, {6}, {7}, {2, 2, 2}, {8}, {3, 3}, {4, 3}}
	random, list := rand.New(rand.NewSource(25)), []string{}
	for i := range testlevel.Pick(1, 7, len(forms)*len(moduli)) {
		list = append(list, drawnTower(t, random, moduli[i%len(moduli)], forms[i%len(forms)], i%3 == 2, shapes[i%len(shapes)]...))
	}
	if testlevel.Full() { // the longest programs
		list = append(list, drawnTower(t, random, "babybear", forms[3], true, 3, 8), drawnTower(t, random, "goldilocks", "", true, 3, 7))
	}
	proveSome(t, list, formulas.MatchString)
}

func TestTheReportNamesEachExtension(t *testing.T) {
	t.Parallel()
	s := generate(t, "modulus: 7, api: [Add], extensions: {F: X**2 = -1, G: [i^2 + 8, j^3 - 2]}")
	report := s.prove(t, prove.Options{Only: func(function string, _ folder.Build) bool { return function == "Add" }, Build: "purego"})
	const want = "form.\nF has degree 2, with X^2 + 1 = 0.\nG has degree 6, with i^2 + 1 = 0, j^3 - 2 = 0.\n\n"
	if !strings.Contains(report.String(), want) {
		t.Errorf("want %q in:\n%v", want, report)
	}
}

// Under a variable-time algorithm, only what inverts is left out.
func TestExtensionsOfAnUnprovedInverse(t *testing.T) {
	testlevel.Slow(t)
	t.Parallel()
	report := generate(t, "modulus: 7, algorithm: kaliski, api: [Add], extensions: {E: x^2 + 1}").prove(t, prove.Options{Build: "purego"})
	for function, want := range map[string]prove.Verdict{"E.Mul": prove.Proved, "E.Inverse": prove.NotProved, "BatchInverseE": prove.NotProved} {
		if report.Failed() || !slices.ContainsFunc(report.Lines, func(l prove.Line) bool { return l.Function == function && l.Verdict == want }) {
			t.Errorf("want %s to be %v:\n%v", function, want, report)
		}
	}
}
