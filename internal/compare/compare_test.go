package compare

import (
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/spec"
)

func prepare(t *testing.T, text string) *Plan {
	t.Helper()
	s, err := spec.Parse("x.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	p, err := Prepare(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPrepareTakesWhatFits(t *testing.T) {
	for text, want := range map[string][]string{
		"modulus: 15":                       {"binary-eea", "euclid", "kaliski", "safegcd"},
		"modulus: 101\nconstant_time: true": {"euler", "fermat", "safegcd"},
		"modulus: 256\nfactors: [2^8]":      {"euclid", "euler", "hensel"},
	} {
		var got []string
		for _, pkg := range prepare(t, text).packages {
			got = append(got, pkg.Algorithm)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%q compares %v, want %v", text, got, want)
		}
	}
}

func TestTable(t *testing.T) {
	p := Plan{false, "safegcd", []*emit.Package{{Algorithm: "safegcd", ConstantTime: true}, {Algorithm: "euclid"}}}
	got := p.table(timings{"go1.26 linux/amd64", "A modulus", 7, 100, 5, 200, []packageTimings{{100, 50}, {400, 400}}})
	const want = `A modulus of 7 bits, 100 inputs, the median of 5 rounds, go1.26 linux/amd64.
Each time is followed by its speed relative to math/big.

algorithm          constant-time                Inverse         InverseVarTime
safegcd (auto)     yes                100.0 ns    2.00x       50.0 ns    4.00x
euclid             no                 400.0 ns    0.50x      400.0 ns    0.50x
math/big           no                 200.0 ns    1.00x      200.0 ns    1.00x
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRunRefusesWrongAnswers(t *testing.T) {
	p := prepare(t, "modulus: 101\nconstant_time: true")
	p.packages[1].Files = prepare(t, "modulus: 103\nconstant_time: true").packages[1].Files
	if table, err := p.Run(t.Context(), scratch.Toolchain{}); err == nil || !strings.Contains(err.Error(), "is wrong for") {
		t.Errorf("got %q, %v", table, err)
	}
}

func TestRuntimeModulusHasTwoTables(t *testing.T) {
	table, err := prepare(t, "modulus: runtime\nbits: 70\napi: inverse").Run(t.Context(), scratch.Toolchain{})
	if err != nil || strings.Count(table, "safegcd (auto)") != 2 ||
		!strings.Contains(table, "odd modulus of 70 bits") || !strings.Contains(table, "even modulus of 70 bits") {
		t.Errorf("got %q, %v", table, err)
	}
}

func TestRunWhereProgramsCannot(t *testing.T) {
	_, err := new(Plan).Run(t.Context(), scratch.Toolchain{CannotRun: "a remedy"})
	if want := "speed not checked: a remedy"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %q", err, want)
	}
}
