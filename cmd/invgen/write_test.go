package main

import (
	"os"
	"strings"
	"testing"
)

func TestTakesTheNameThatIsThere(t *testing.T) {
	enter(t, tree{"other.yaml": "modulus: 101", "program/main.go": "package main\n"})
	succeed(t, "-modulus", "101", "-package", "fr", "-out", "p")
	expectText(t, succeed(t, "-modulus", "101", "-out", "p", "-check"), "up to date")
	expectText(t, succeed(t, "-modulus", "101", "-out", "p", "-word-size", "32"), "package fr,")

	// A flag or a spec still renames the package.
	expectText(t, succeed(t, "-modulus", "101", "-out", "p", "-package", "fp"), "package fp,")
	expectText(t, succeed(t, "-spec", "other.yaml", "-out", "p"), "package other,")

	succeed(t, "-modulus", "101", "-out", "program")
	must(t, os.Remove("program/main.go"))
	expectText(t, succeed(t, "-modulus", "101", "-out", "program"), "package main,")

}

func TestSaysThatTheModulusChanged(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p")
	const p521 = "0x1fffffffffff...ffffffffffff (521 bits)"
	for _, step := range []struct{ modulus, change string }{
		{"103", "101, and is now 103"},
		{"p521", "103, and is now " + p521},
		{"2^521 - 1", ""},
		{"2^64", p521 + ", and is now 18446744073709551616"},
	} {
		var want string
		if step.change != "" {
			want = "p: replaced a package for another modulus: it was " + step.change + "\n"
		}
		if got := invoke(t.Context(), "-modulus", step.modulus, "-package", "p"); got.status != 0 || got.stderr != want {
			t.Errorf("%s: got %+v, want %q", step.modulus, got, want)
		}
	}
}

func TestReplacesAFixedModulusWithARuntimeOne(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p")
	got := invoke(t.Context(), "-modulus", "runtime", "-bits", "70", "-package", "p")
	expectText(t, got.stderr, "it was 101, and is now given at run time")
	expectText(t, succeed(t, "-modulus", "runtime", "-bits", "70", "-package", "p", "-check"), "up to date")
	expectText(t, refuse(t, exitFailure, "-modulus", "runtime", "-bits", "71", "-package", "p", "-check").stderr, "out of date")
}

func TestSaysWhatCostsSpeed(t *testing.T) {
	const canonical, narrow = "representation: canonical", "word_size: 32 leaves Inverse without assembly"
	for flags, want := range map[string]string{
		"-modulus 2^255-19":                                canonical,
		"-modulus secp256k1":                               canonical,
		"-modulus 2^255-19 -representation canonical":      "",
		"-modulus 2^255-19 -api inverse":                   "",
		"-modulus p521":                                    "",
		"-modulus 2^128-159":                               "",
		"-modulus p256 -word-size 32":                      narrow,
		"-modulus runtime -bits 99 -word-size 32":          narrow,
		"-modulus 2^89-1 -word-size 32 -algorithm fermat":  narrow,
		"-modulus 2^89-1 -word-size 32 -algorithm kaliski": "",
		"-modulus p256 -word-size 32 -assembly=false":      "",
		"-modulus babybear -word-size 32":                  "",
	} {
		enter(t, nil)
		args := strings.Fields(flags + " -package p")
		got := invoke(t.Context(), args...)
		if got.status != 0 || strings.Count(got.stderr, "\n") != min(len(want), 1) {
			t.Errorf("%s: got %+v, want %q", flags, got, want)
		}
		expectText(t, got.stderr, want)
		expectText(t, succeed(t, append(args, "-explain")...), want)
	}
}
