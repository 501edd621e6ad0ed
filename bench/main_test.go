package main

import (
	"errors"
	"os/exec"
	"strings"
	"testing"
)

// TestDropIn generates the packages that the tests in dropin import, and runs those.
func TestDropIn(t *testing.T) {
	if err := generate(t.Context(), dropInSpecs); err != nil {
		t.Fatal(err)
	}
	passes(t, "./dropin", len(dropInSpecs)+1)
}

// TestLibraries patches the libraries, and compares their answers with the published ones'.
func TestLibraries(t *testing.T) {
	if err := errors.Join(generate(t.Context(), librarySpecs), patchLibraries(t.Context())); err != nil {
		t.Fatal(err)
	}
	passes(t, "./signatures", len(libraries))
}

// passes requires so many tests of a package to pass, with assembly and without.
func passes(t *testing.T, pkg string, tests int) {
	for _, tags := range []string{"generated", "generated,purego"} {
		out, err := exec.CommandContext(t.Context(), "go", "test", "-v", "-count=1", "-tags", tags, pkg).CombinedOutput()
		if err != nil || strings.Count(string(out), "--- PASS") != tests {
			t.Errorf("with tags %s: %v\n%s", tags, err, out)
		}
	}
}
