package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

func TestAFolderIsUpToDateByItsRecord(t *testing.T) {
	testlevel.Once(t)
	for _, text := range []string{
		"modulus: p256",
		"{modulus: 2^127 - 1, api: field, representation: canonical, assembly: scalar}",
		"{modulus: 2^130 - 5, api: inverse, word_size: 32, assembly: false, header: MIT}",
		"{modulus: runtime, bits: 65, api: inverse}",
		"{modulus: runtime, bits: 200, word_size: 32, assembly: false, header: MIT}",
		"{modulus: 3^700 + 2, algorithm: euclid, api: inverse, package: 'null'}",
		"{modulus: 2^70 * 3^41, factors: [2^70, 3^41], extras: [table, solve, crt]}",
		"{modulus: 78_000_001, exponents: {Modulus2: 0, 'Null': 1, No: 2255 - 19, Größe: 2^270 + 2}}",
		"{modulus: 2, algorithm: fermat, constant_time: true}",
		"modulus: 101\nalgorithm: fermat\nchain: |\n  a = 1 + 1\n  idle = a + a\n  b = a + 1\n  return b + (b << 5)",
		"modulus: 7\nheader: |2\n     Indented\n\n\n  \ttab // +build go:build x\n  # Regenerating\n\n  \tmodulus: 11\n  /* é */",
	} {
		enter(t, tree{"p.yaml": text})
		succeed(t, "p.yaml", "-out", "elsewhere")
		must(t, os.Remove("p.yaml"))
		if got := succeed(t, "elsewhere", "-check"); got != "elsewhere: up to date\n" {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func TestAFolderWithTheUsersFiles(t *testing.T) {
	for _, name := range []string{"main", "größe"} {
		enter(t, tree{"own.go": "// # Regenerating\n//\n//\tmodulus: 11\npackage " + name + "\n"})
		succeed(t, "-modulus", "101", "-out", ".")
		expectText(t, succeed(t, "-check", "."), "up to date")
	}
}

func TestAFolderAsToolsLeaveIt(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p", "-header", "MIT\n\nor else")
	must(t, os.Mkdir("links", 0o777))
	for name, text := range readTree(t, "p") {
		if name == "./" {
			continue
		}
		must(t, os.Symlink(filepath.Join("..", "p", name), filepath.Join("links", name)))
		tree{name: strings.ReplaceAll(text, "\n", "\r\n")}.writeTo(t, "crlf")
		if !strings.HasSuffix(name, "_test.go") {
			tree{name: text}.writeTo(t, "vendored")
		}
	}
	for _, dir := range []string{"links", "crlf", "vendored"} {
		expectText(t, succeed(t, "-check", dir), dir+": up to date")
	}
	flags := []string{"-modulus", "101", "-header", "MIT\n\nor else", "-out"}
	expectText(t, succeed(t, append(flags, "links", "-check")...), "up to date")
	succeed(t, append(flags, "links")...)
	expectText(t, refuse(t, exitFailure, append(flags, "vendored", "-check")...).stdout, "_test.go: missing")
	expectText(t, refuse(t, exitFailure, "-modulus", "103", "-out", "links", "-check").stdout, "invgen_doc.go: changed")
	expectText(t, refuse(t, exitFailure, "-modulus", "103", "-out", "links").stderr, "symbolic link")

	must(t, os.RemoveAll("links"))
	must(t, os.Remove("p/invgen_element_test.go"))
	expectText(t, refuse(t, exitFailure, "-check", "p").stdout, "invgen_element_test.go: missing")
}

func TestProveAndVerifyAFolder(t *testing.T) {
	enter(t, nil)
	if !testlevel.CI() {
		useGoSettings(t) // The plain run needs only Go, so it leaves arm64 untraced.
	}
	succeed(t, "-modulus", "101", "-package", "p", "-api", "inverse", "-algorithm", "fermat", "-assembly=false")
	before := readTree(t, ".")
	expectText(t, succeed(t, "-prove", "p"), "Inverse", "proved")
	expectText(t, succeed(t, "-verify", "p"), "p: up to date", "go test", " 0 failed")
	expectTree(t, ".", before)

	const name = "p/invgen_inverse.go"
	tree{name: before[name] + "// edited\n"}.writeTo(t, ".")
	got := refuse(t, exitFailure, "-verify", "p")
	expectText(t, got.stderr, "p: not verified")
	if filepath.ToSlash(got.stdout) != name+": changed\n" {
		t.Errorf("got %q", got.stdout)
	}
}

func TestBadRecords(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p", "-header", "MIT")
	const name, modulus = "invgen_doc.go", "//\tmodulus: 101\n"
	doc := readTree(t, "p")[name]
	edited := func(old, new string) tree { return tree{name: strings.Replace(doc, old, new, 1)} }
	line := 1 + strings.Count(doc[:strings.Index(doc, modulus)], "\n")
	for cause, files := range map[string]tree{
		"holds no generated package": edited("DO NOT EDIT", "Edit"),
		"no package comment records": edited("# Regenerating", "# Bounds"),
		"second spec":                {name: doc, "invgen_copy.go": doc},
		"after the one at":           edited(modulus, modulus+"//\n// # Regenerating\n//\n"+modulus),
		"is missing":                 {name: doc[:strings.Index(doc, modulus)] + "package p\n"},
		"not indented":               edited(modulus, modulus+"// or else\n"),
		"is repeated":                edited(modulus, modulus+modulus),
		"another modulus":            edited(modulus, "//\tmodulus: 103\n"),
		"expected 'package'":         {name: doc[:len(doc)/2]},
		"control character":          edited("MIT", "M\x01T"),

		fmt.Sprintf("%s:%d:13: in modulus", name, line): edited(modulus, "//\tmodulus: 9^9^9^9\n"),
	} {
		enter(t, files)
		for _, mode := range []string{"-check", "-prove", "-verify"} {
			expectText(t, refuse(t, exitFailure, mode, ".").stderr, cause)
		}
	}
}
