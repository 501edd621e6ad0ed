package faults

import (
	"cmp"
	"fmt"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/invgen/invgen/emit"
)

const (
	emittedTests = "^(Test|Fuzz)Generated|^Example"
	auditTests   = "^TestAudit"
)

// A tally counts faults by their fate.
type tally struct{ planted, failed, hung, harmless, missed int }

func (c tally) String() string {
	return fmt.Sprintf("%d planted: %d caught (%d of them as a hang), %d survive the audit too, %d change a result unnoticed",
		c.planted, c.failed+c.hung, c.hung, c.harmless, c.missed)
}

func needWatchdog(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the watchdog needs getrusage")
	}
}

func TestPlantedFaults(t *testing.T) {
	needWatchdog(t)
	t.Parallel()
	seed, err := strconv.ParseUint(cmp.Or(os.Getenv("INVGEN_SEED"), "1"), 10, 64)
	check(t, err)
	for i, s := range subjects {
		if n := s.faults[chosenEffort()]; n > 0 {
			t.Run(s.name, func(t *testing.T) {
				t.Parallel()
				testSubject(t, s, n, rand.New(rand.NewPCG(seed, uint64(i))))
			})
		}
	}
}

// patience returns the CPU time after which a run counts as hung, given that
// of a sound one.
func patience(sound outcome) time.Duration { return 3*sound.cpu + 100*time.Millisecond }

func testSubject(t *testing.T, s subject, n int, random *rand.Rand) {
	parsed := s.spec(t)
	b := buildBinary(t, parsed, n, random)
	check(t, b.module.Add(".", answers(parsed, random)...))
	if parsed.Extensions != nil {
		check(t, b.module.Add(".", extensionRows(t, parsed, random)))
	}
	tests, audit := b.runSound(t, emittedTests), b.runSound(t, auditTests)

	var count tally
	for _, f := range b.runnable(t) {
		count.planted++
		if o := b.run(t, emittedTests, f.id, patience(tests)); o.hung {
			count.hung++
			t.Logf("hangs: %v", f)
		} else if o.failed {
			count.failed++
		} else if o := b.run(t, auditTests, f.id, 4*patience(audit)); o.failed {
			count.missed++
			t.Errorf("the emitted tests miss %v\n%s", f, o.output)
		} else {
			count.harmless++
			t.Logf("survives: %v", f)
		}
	}
	t.Logf("of %d sites, %v; a sound run takes %v, and its audit %v", b.sites, count, tests.cpu, audit.cpu)
	if count.failed <= count.planted/4 {
		t.Error("few faults fail a test; are they planted at all?")
	}
}

// A sample may miss a site whose fault is not Go, which would then stop only the full run.
func TestEverySiteCanBePlanted(t *testing.T) {
	t.Parallel()
	pkg, err := emit.Generate(t.Context(), subject{yaml: "modulus: 2^89 - 1\napi: field"}.spec(t))
	check(t, err)
	code, _, _ := sortFiles(t, pkg.Files)
	for _, file := range code.files {
		for i, site := range file.sites {
			site.id = i + 1
		}
		_, err := parser.ParseFile(token.NewFileSet(), file.name, code.plant(file, nil), 0)
		check(t, err)
	}
}
