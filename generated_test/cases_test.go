package generated

import (
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/generated_test/suite"
	"github.com/invgen/invgen/internal/testlevel"
)

// The project's own files of inputs: those that need the most steps, and those
// that need the most steps on an odd g.
const slowInputs = "testdata/slow-divsteps.txt"

// readCases returns a plan for each modulus in files of lines "modulus input
// inverse", in hexadecimal, with - where there is no inverse.
func readCases(t *testing.T, paths ...string) (plans []suite.Plan) {
	t.Helper()
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		for line := range strings.Lines(string(text)) {
			line, _, _ = strings.Cut(line, "#")
			var n []*big.Int
			for _, field := range strings.Fields(line) {
				if field == "-" {
					field = "0"
				}
				v, ok := new(big.Int).SetString(field, 16)
				if !ok {
					t.Fatalf("%s: %q is no number", path, field)
				}
				n = append(n, v)
			}
			if n == nil || n[0].BitLen() < 2 {
				continue
			}
			i := slices.IndexFunc(plans, func(p suite.Plan) bool { return p.Modulus.Cmp(n[0]) == 0 })
			if i < 0 {
				i, plans = len(plans), append(plans, suite.Plan{Modulus: n[0]})
			}
			plans[i].Cases = append(plans[i].Cases, suite.Case{Input: n[1].Mod(n[1], n[0]), Inverse: n[2]})
		}
	}
	return plans
}

// The test cases of other projects stay outside this repository.
func TestPublicCases(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("../../shared/vectors/public/*.txt")
	must(t, err)
	if paths == nil {
		t.Skip("there is no ../shared/vectors/public beside the repository")
	}
	var subjects []subject
	turns := rotation{}
	for i, plan := range readCases(t, paths...) {
		// Each modulus is a package to build. By default, take those with
		// several cases and a sample of the rest.
		if len(plan.Cases) > 2 || i%testlevel.Pick(12, 1, 1) == 0 {
			subjects = append(subjects, turns.take(testlevel.Pick(1, 1, 4), configurations(plan.Modulus, plan))...)
		}
	}
	pass(t, subjects, native)
}

// TestSlowDivsteps gives safegcd the inputs that need its last steps. The suite
// tries each as what the limbs hold, so both representations meet it.
func TestSlowDivsteps(t *testing.T) {
	t.Parallel()
	builds := testlevel.Pick([]build{native}, []build{native, pureGo}, []build{native, pureGo})
	if testlevel.CI() {
		builds = append(builds, arm64)
	}
	var subjects []subject
	turns := rotation{}
	for _, plan := range readCases(t, slowInputs) {
		if plan.Modulus.BitLen() <= 256 || testlevel.CI() || testlevel.Full() {
			subjects = append(subjects, turns.take(testlevel.Pick(1, 1, all), configurations(plan.Modulus, plan, "safegcd"))...)
		}
	}
	pass(t, subjects, builds...)
}
