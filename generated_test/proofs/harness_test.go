package proofs

import (
	"go/build"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/internal/testchain"
	"github.com/invgen/invgen/spec"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A subject is a package, and the files in its folder.
type subject struct {
	surface.Package
	files folder.Files
}

// generate returns the package for the entries of a YAML flow mapping.
func generate(t *testing.T, entries string) subject {
	t.Helper()
	s, err := spec.Parse("p.yaml", []byte("{"+entries+"}"))
	must(t, err)
	if s.Algorithm == "fermat" && s.Modulus.BitLen() > 64 {
		s.Chain = testchain.Windows(new(big.Int).Sub(s.Modulus, big.NewInt(2)))
	}
	s, err = s.Resolve()
	must(t, err)
	p, err := emit.Generate(t.Context(), s)
	must(t, err)
	files := folder.Files{}
	for _, f := range p.Files {
		files[f.Name] = string(f.Data)
	}
	return subject{surface.Describe(s, s.Algorithm, p.ConstantTime), files}
}

// prove fails the test if the prover panics.
func (s subject) prove(t *testing.T, o prove.Options) *prove.Report {
	t.Helper()
	report, err := prove.Package(t.Context(), s.Package, s.files, o)
	must(t, err)
	if strings.Contains(report.String(), prove.ErrInternal.Error()) {
		t.Error(report)
	}
	return report
}

func TestProverImportsNoWriter(t *testing.T) {
	const module = "github.com/invgen/invgen/"
	seen := []string{"internal/prove"}
	for i := 0; i < len(seen); i++ {
		p, err := build.ImportDir("../../"+seen[i], 0)
		must(t, err)
		for _, path := range p.Imports {
			if dir, ours := strings.CutPrefix(path, module); ours && !slices.Contains(seen, dir) {
				seen = append(seen, dir)
			}
		}
	}
	for _, dir := range seen {
		if !strings.HasPrefix(dir, "internal/prove") && !strings.HasPrefix(dir, "spec") && !slices.Contains([]string{"internal/suggest", "internal/surface", "internal/tower"}, dir) {
			t.Errorf("the prover imports %s", dir)
		}
	}
	if !slices.Contains(seen, "internal/prove/kernel") {
		t.Errorf("the imports were not followed: %v", seen)
	}
}
