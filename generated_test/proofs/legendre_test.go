package proofs

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
)

// primeOf returns a seeded prime of so many bits, with this residue modulo 8 if it finds one.
func primeOf(bits int, residue int64) *big.Int {
	random, top := rand.New(rand.NewSource(int64(bits))), new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	for tries := 0; ; tries++ {
		m := new(big.Int).Rand(random, top)
		if m.Add(m, top).SetBit(m, 0, 1); (m.Uint64()%8 == uint64(residue) || bits < 6 && tries > 50) && m.ProbablyPrime(0) {
			return m
		}
	}
}

// TestLegendre takes each length at both word sizes. The residue modulo 8 and the
// representation go round.
func TestLegendre(t *testing.T) {
	lengths := testlevel.Pick([]int{2}, []int{2, 3, 4, 5, 9, 32, 33, 64, 65, 130}, []int{384, 521, 768, fullBits})
	for bits := 2; bits <= 260 && testlevel.Full(); bits++ {
		lengths = append(lengths, bits)
	}
	for _, bits := range lengths {
		for i, wordSize := range []int{64, 32} {
			t.Run(fmt.Sprint(bits, " bits in words of ", wordSize), func(t *testing.T) {
				t.Parallel()
				entries := fmt.Sprintf("modulus: %#x, api: [Legendre], word_size: %d, representation: %s",
					primeOf(bits, int64(bits+i)%4*2+1), wordSize, []string{"montgomery", "canonical"}[bits/4%2])
				report := generate(t, entries).prove(t, prove.Options{Only: func(function string, _ folder.Build) bool { return function == "Legendre" }})
				if len(report.Lines) != 1 || report.Lines[0].Verdict != prove.Proved || !report.Lines[0].Prime {
					t.Errorf("%s:\n%v", entries, report)
				}
			})
		}
	}
}

const symbol, symbolSteps = "invgen_legendre.go", "invgen_legendre_amd64.s"

func inLegendre(name, pattern, replacement, function, reason string) edit {
	return edit{name, divsteps, symbol, pattern, replacement, function, "purego", reason}
}

const (
	aRun, aRound, anApply = "legendreState.run", "legendreState.round", "divstepMatrix.apply"
	trackedInGo           = "trackedStepsGeneric"
)

// Most of these give a wrong symbol for few inputs, or for none that is known.
var legendreEdits = []edit{
	{"OR for AND", divsteps, symbolSteps, `ANDQ +F1`, "ORQ F1", "trackedStepsAssembly", "amd64", "the XORs over the steps"},
	{"write to flips", divsteps, symbolSteps, `\tRET`, "\tMOVQ ZERO, 40(AX); RET", "trackedStepsAssembly", "amd64", "outside z"},
	inLegendre("flips changed in a run", `var before, both int64`, "var before, both int64; z.flips++", trackedInGo, "left alone"),
	inLegendre("ζ changed before a run of no steps", `func trackedStepsGeneric\(z \*legendreState\) \{`,
		"func (z *legendreState) trackedStepsAssembly() { z.before, z.both = 0, 0 }\n$0 z.zeta = 5; z.trackedStepsAssembly()", trackedInGo, "change between its steps"),
	inLegendre("low field without its extra bit", `g<<unused>>unused`, "g&(1<<legendreRun-1)", aRun, "not shown to start"),
	inLegendre("second rule left out", ` \^ z.before>>1`, "", aRun, "the sign rule"),
	inLegendre("u does not decide", `2\*t.v\+t.u>>63`, "t.v", aRound, "half turns"),
	inLegendre("top limb without its sign", `uint64\(int64\(lowG\)>>legendreRadix\)`, "lowG>>legendreRadix", anApply, "the matrix times"),
	inLegendre("one change too many", `least\^now>>63`, "least|now>>63", "signChanges", "count of changes"),
	inLegendre("too few limbs", `\(left\+1\)/64\+1`, "(left+1)/64", "Legendre", "fit in their words"),
	inLegendre("wrong first flip", `flips: 0`, "flips: 1", "Legendre", "the Legendre symbol"),
	inLegendre("no case for 0", ` &\^ int64\(z.zeroMask\(\)\)`, "", "Legendre", "symbol of 0"),
	inLegendre("early end", `left > 0;`, "left > 0 && g != 0;", "Legendre", "a branch depends on a secret"),
}

func TestMoreLegendreEdits(t *testing.T) { leveledEdits{ci: moreLegendreEdits}.run(t) }

var moreLegendreEdits = []edit{
	{"XORs in another order", divsteps, symbolSteps, `(\tMOVQ +F, F0; \\\n)\tXORQ +F0, BEFORE; \\\n`, "\tXORQ F, BEFORE; \\\n$1", "trackedStepsAssembly", "amd64", ""},
	{"short run in assembly", divsteps, symbolSteps, `TWO_STEPS; TWO_STEPS;`, "TWO_STEPS;", "legendreState.trackedSteps", "amd64", "the same number of steps"},
	inLegendre("short run", `i < legendreRun`, "i < legendreRun-1", aRun, "as many steps"),
	inLegendre("half turns modulo 2", `2\*\(turnedOn>>63\) \+ `, "", aRun, "half turns"),
	inLegendre("signs exchanged in one turn", `lowF, lowG = highF, highG`, "$0; if i == 1 { uv.signA, uv.signB = uv.signB, uv.signA }", anApply, "the matrix times"),
	inLegendre("Legendre a run short", `left > 0;`, "left > legendreRun;", "Legendre", "the theorem needs 206"),
	inLegendre("sign from the wrong limb", `f\[limbs-1\]`, "f[0]", "Legendre", "the Legendre symbol"),
	inLegendre("f and g overlap", `g\[:limbs\]`, "f[:limbs]", "Legendre", "overlap"),
	inLegendre("f and g exchanged", `f\[:limbs\], g\[:limbs\]`, "g[:limbs], f[:limbs]", "Legendre", "applied to f and g"),
	inLegendre("Legendre writes z", `var changes int64`, "var changes int64; z[0] = g[0]", "Legendre", "is written"),
}
