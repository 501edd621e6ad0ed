package routines

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/spec"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A subject is an emitted package.
type subject struct {
	claims.Field
	files map[string]string
}

// generate returns the package for the entries of a YAML flow mapping.
func generate(t *testing.T, entries string) subject {
	t.Helper()
	s, err := spec.Parse("p.yaml", []byte("{"+entries+"}"))
	must(t, err)
	s, err = s.Resolve()
	must(t, err)
	p, err := emit.Generate(t.Context(), s)
	must(t, err)
	files := map[string]string{}
	for _, f := range p.Files {
		files[f.Name] = string(f.Data)
	}
	return subject{claims.Field{M: s.Modulus, W: s.WordSize, Montgomery: s.Representation == spec.Montgomery}, files}
}

// defining returns the text of the amd64 file that defines a routine, or "".
func (s subject) defining(routine string) string {
	for name, text := range s.files {
		if strings.HasSuffix(name, "_amd64.s") && strings.Contains(text, "TEXT ·"+routine+"(SB)") {
			return text
		}
	}
	return ""
}

// number returns the number that a pattern captures in the package's files.
func (s subject) number(t *testing.T, pattern string) int {
	t.Helper()
	for _, text := range s.files {
		if m := regexp.MustCompile(pattern).FindStringSubmatch(text); m != nil {
			n, err := strconv.Atoi(m[1])
			must(t, err)
			return n
		}
	}
	t.Fatalf("no file has %s", pattern)
	return 0
}

// routine reads one from a text.
func (s subject) routine(text, name string) (Routine, error) {
	file, err := assembly.Parse("f.s", text, assembly.AMD64, map[string]*big.Int{})
	if err != nil {
		return Routine{}, err
	}
	for _, fn := range file.Functions {
		if fn.Name == name {
			return New(s.Field, fn)
		}
	}
	panic("no routine " + name)
}
