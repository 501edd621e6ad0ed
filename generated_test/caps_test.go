package generated

import (
	"bytes"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/generated_test/suite"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

// A constant is the name of an emitted integer constant.
type constant string

const (
	divstepRadix constant = "divstepRadix"

	// The caps: the most turns that a loop of safegcd makes.
	divstepRounds constant = "divstepRounds"
	avx512Runs    constant = "avx512Runs"
)

func (c constant) declaration() *regexp.Regexp {
	return regexp.MustCompile(`\b` + string(c) + ` += (\d+)`)
}

// in returns the constant's value in a package, or 0 if it has none.
func (c constant) in(t *testing.T, p *emit.Package) int {
	for _, f := range p.Files {
		if m := c.declaration().FindSubmatch(f.Data); m != nil {
			n, err := strconv.Atoi(string(m[1]))
			must(t, err)
			return n
		}
	}
	return 0
}

// lower makes the constant so much less in a file that declares it.
func (c constant) lower(f *emit.File, by int) {
	f.Data = c.declaration().ReplaceAll(f.Data, fmt.Appendf(nil, "$0 - %d", by))
}

// turnsNeeded returns after how many turns of a loop f is ±1 for good, which is
// when the result is right. A turn has so many steps.
func turnsNeeded(m, x *big.Int, steps int) (needed int) {
	twiceDelta, f, g := 1, new(big.Int).Set(m), new(big.Int).Set(x)
	for turn := 1; g.Sign() != 0; turn++ {
		if f.BitLen() != 1 {
			needed = turn
		}
		for range steps {
			if g.Bit(0) == 1 {
				if twiceDelta > 0 {
					twiceDelta, f, g = -twiceDelta, g, f.Neg(f)
				}
				g.Add(g, f)
			}
			twiceDelta += 2
			g.Rsh(g, 1)
		}
	}
	return needed
}

// A capCase is an input, and the package to invert it with.
type capCase struct {
	wordSize int
	plan     suite.Plan // its first input is the one
	reaches  []constant // the caps that the input needs the whole of
}

// subjects returns the package with its caps at what the input needs, and at one less.
func (c capCase) subjects(t *testing.T) (pair []subject) {
	const runSteps = 20
	m, x := c.plan.Modulus, c.plan.Cases[0].Input
	s := spec.Spec{Modulus: m, Package: "p", Algorithm: "safegcd", WordSize: c.wordSize, Representation: spec.Canonical}
	p := generate(t, &s)
	steps := map[constant]int{divstepRounds: divstepRadix.in(t, p)}
	if c.wordSize == 64 && m.BitLen() > 64 {
		steps[avx512Runs] = runSteps
	}
	spare := map[constant]int{}
	for name := range steps {
		emitted, needed := name.in(t, p), turnsNeeded(m, x, steps[name])
		if spare[name] = emitted - needed; needed > emitted || needed < emitted && slices.Contains(c.reaches, name) {
			t.Errorf("%v: %s is %d, but the input needs %d", subject{spec: s}, name, emitted, needed)
		}
	}
	for shortfall := range 2 {
		pair = append(pair, subject{spec: s, plan: c.plan, tamper: func(f *emit.File) {
			for name, turns := range spare {
				name.lower(f, turns+shortfall)
			}
		}})
	}
	return pair
}

func capCases(t *testing.T) []capCase {
	plans := readCases(t, slowInputs)
	slow := func(bits int) suite.Plan {
		return plans[slices.IndexFunc(plans, func(p suite.Plan) bool { return p.Modulus.BitLen() == bits })]
	}
	// At this size the products loop.
	m, x := number(t, "2^1279 - 1"), number(t, "3^800")
	large := suite.Plan{Modulus: m, Cases: []suite.Case{{Input: x, Inverse: new(big.Int).ModInverse(x, m)}}}
	rounds := []constant{divstepRounds}
	return []capCase{
		{64, slow(64), rounds},
		{64, slow(256), []constant{divstepRounds, avx512Runs}},
		{32, slow(256), rounds},
		{64, slow(384), rounds},
		{32, slow(521), rounds},
		{64, large, nil},
	}
}

// TestCaps shows that each emitted count is what ends its loop: an input that needs
// n turns is inverted with the count at n, and not with it at n − 1. So it also shows
// that the suite can fail, on each back end.
func TestCaps(t *testing.T) {
	t.Parallel()
	cases := capCases(t)
	var subjects []subject
	for _, c := range cases {
		subjects = append(subjects, c.subjects(t)...)
	}
	builds := []build{native}
	if testlevel.CI() {
		builds = append(builds, pureGo, arm64)
	}
	ran := map[string]bool{}
	for _, r := range runSuite(t, subjects, builds...) {
		c, short := cases[r.subject/2], r.subject%2 == 1
		// The suite stops at its first failure, and begins with this.
		missed := strings.HasPrefix(r.Failure, fmt.Sprintf("Inverse of %#x ", c.plan.Cases[0].Input))
		if missed != short || c.reaches != nil && !short && r.Failure != "" {
			t.Errorf("%v, on %s in build %+v, with %d turns too few: the failure is %q", subjects[r.subject], r.Backend, r.build, r.subject%2, r.Failure)
		}
		ran[r.build.arch+r.Backend] = true
	}
	if !ran[suite.Portable] || testlevel.CI() && !ran["arm64Assembly"] {
		t.Errorf("only these back ends ran: %v", ran)
	}

	t.Run("runtime", func(t *testing.T) {
		// The capacity has rounds to spare. With fewer steps for each bit, the inputs must not get those.
		m, files := newModule(t), runtimeFiles(t, 600, 64)
		for i, f := range files {
			files[i].Data = bytes.ReplaceAll(f.Data, []byte("9437"), []byte("8400"))
		}
		addCases(t, m, "p", 600, files, slowInputs)
		out, _ := m.Go(t.Context(), nil, "test", "-vet=off", "-v", "-run=TestListedInverses", "./...")
		if !bytes.Contains(out, []byte("--- FAIL: TestListedInverses/Go")) || bytes.Contains(out, []byte("--- PASS")) {
			t.Errorf("a back end passes without its last rounds:\n%s", out)
		}
	})
}
