package main

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestWritesBesideTheSpec(t *testing.T) {
	enter(t, tree{"specs/bls12-381.yaml": "modulus: BLS12-381\n"})
	dir := filepath.Join("specs", "bls12381")
	if got, want := succeed(t, "-spec", "specs/bls12-381.yaml"), dir+": package bls12381, 381 bits, safegcd, constant-time\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	succeed(t, "-spec", "specs/bls12-381.yaml", "-out", "a/b")
	expectTree(t, "a/b", readTree(t, dir))
	expectText(t, succeed(t, "-spec", "specs/bls12-381.yaml", "-algorithm", "kaliski"), "kaliski, variable-time")
}

func TestSpecAsArgument(t *testing.T) {
	enter(t, tree{"p.yaml": "modulus: 101"})
	succeed(t, "-spec", "p.yaml", "-word-size", "32", "-out", "want")
	for _, line := range []string{"p.yaml -word-size 32", "-word-size 32 p.yaml", "-constant-time p.yaml -word-size=32", "-word-size 32 -- p.yaml"} {
		succeed(t, strings.Fields(line)...)
		expectTree(t, "p", readTree(t, "want"))
		must(t, os.RemoveAll("p"))
	}
	expectText(t, refuse(t, exitFailure, "absent.yaml").stderr, "absent.yaml: cannot read")
}

func TestTheFolderNamesThePackageLast(t *testing.T) {
	enter(t, tree{"p.yaml": "modulus: 101"})
	for line, want := range map[string]string{
		"-modulus 7 -out foo":            "foo",
		"-modulus 7 -out a/BLS12-381/":   "bls12381",
		"-modulus 7 -out 25519":          "mod25519",
		"-modulus 7 -out main":           "modmain",
		"-modulus 7 -out bar -package q": "q",
		"p.yaml -out baz":                "p",
	} {
		expectText(t, succeed(t, strings.Fields(line)...), ": package "+want+",")
	}
	expectText(t, succeed(t, "-modulus", "7", "-out", "bar"), ": package q,")
	must(t, os.Mkdir("here", 0o777))
	t.Chdir("here")
	expectText(t, succeed(t, "-modulus", "7", "-out", "."), ": package here,")
}

func TestEverySpellingGivesTheSameBytes(t *testing.T) {
	enter(t, tree{"fe.yaml": "modulus: 2305843009213693951\nword_size: 32\nassembly: false\nheader: MIT\n"})
	succeed(t, "-spec", "fe.yaml")
	want := readTree(t, "fe")
	const rest = "\nword_size: 32\nassembly: false\nheader: MIT\n"
	for _, text := range []string{
		"modulus: (1<<61)-1" + rest,
		"modulus: 2⁶¹ − 1" + rest,
		"modulus: 2^{61} - 1" + rest,
		"modulus: 2,305,843,009,213,693,951" + rest,
		"modulus: 1FFFFFFF\n  FFFFFFFF" + rest,
		"modulus:\n  1f:ff:ff:ff:\n  ff:ff:ff:ff" + rest,
		"\ufeffHeader: |\r\n  MIT\r\nWord-Size: '32' # \xe9\r\nASSEMBLY: No\r\nModulus: \"2**61 - 1\"\r\nalgorithm: Auto\r\n",
		"\xff\xfe" + strings.Join(strings.Split("modulus: 0x1fffffffffffffff"+rest, ""), "\x00") + "\x00",
	} {
		enter(t, tree{"FE.yml": text})
		succeed(t, "-spec", "FE.yml")
		expectTree(t, "fe", want)
	}
	for _, wordSize := range []string{"-word-size", "--word_size"} {
		enter(t, nil)
		succeed(t, "-modulus", "2^61-1", "-package", "fe", wordSize, "32", "-assembly=false", "-header", "MIT")
		expectTree(t, "fe", want)
	}
}

func TestBadInput(t *testing.T) {
	for _, bad := range []struct{ text, place, cause string }{
		{"modulos: 7", "1:1", "did you mean modulus"},
		{"modulus: 7\nmodulus: 7", "2:1", "repeated"},
		{"modulus: 1", "1:10", "below 2"},
		{"modulus: 7.5", "1:10", "fraction"},
		{"modulus: 9^9^9^9", "1:10", "too large"},
		{"modulus: " + strings.Repeat("(", 9999), "1:10", "too deeply"},
		{"modulus: 0123", "1:10", "ambiguous"},
		{"modulus: p265", "1:10", "did you mean p256"},
		{"modulus: 7\npackage: 7up", "2:10", "identifier"},
		{"modulus: 7\nalgorithm: fermet", "2:12", "fermat"},
		{"modulus: 561\nalgorithm: fermat", "2:12", "prime"},
		{"modulus: 3215031751\nalgorithm: fermat", "2:12", "prime"},
		{"modulus: 6\nalgorithm: kaliski", "2:12", "odd"},
		{"modulus: 6\nalgorithm: euler", "2:12", "factors"},
		{"modulus: 7\nalgorithm: binary-eea\nconstant_time: true", "[23]:1[26]", "constant"},
		{"modulus: 7\nexponents:\n  Inverse: 3", "3:3", "Inverse"},
		{"modulus: 7\nalgorithm: fermat\nchain: return 1 + 1", "3:8", "chain"},
	} {
		enter(t, tree{"x.yaml": bad.text})
		got := refuse(t, exitFailure, "-spec", "x.yaml")
		if !regexp.MustCompile(`^x\.yaml:`+bad.place+`: .+; .+\n$`).MatchString(got.stderr) || got.stdout != "" {
			t.Errorf("got %+v, want one line with the place %s, a cause and a remedy", got, bad.place)
		}
		expectText(t, got.stderr, bad.cause)
	}
	expectText(t, refuse(t, exitFailure, "-spec", "absent.yaml").stderr, "absent.yaml: cannot read")
	expectText(t, refuse(t, exitFailure, "-modulus", "7").stderr, "invgen: -package: ")
	expectText(t, refuse(t, exitFailure, "-modulus", "7", "-package", "p", "-word_size", "8").stderr, "invgen: -word-size: ")
	expectText(t, refuse(t, exitFailure, "-modulus", "7", "-package", "p", "-out", "x.yaml").stderr, "not a folder")
}

func TestBadUsage(t *testing.T) {
	enter(t, nil)
	for args, want := range map[string]string{
		"":                             "there is no spec",
		"-check":                       "there is no spec",
		"-modulus 7 -package p q":      "quotes",
		"a.yaml b.yaml":                "names no file",
		"-list a.yaml":                 "takes none",
		".":                            "add -check",
		"-check . .":                   "once for each",
		"-check . -out p":              "its own spec",
		"-prove . -modulus 7":          "its own spec",
		"-spec a -verify .":            "its own spec",
		"-modulus 7 -strict":           "goes with -prove",
		"-check -strict .":             "goes with -prove",
		"-assembly off a.yaml":         "write -assembly=off",
		"-spec":                        "needs an argument",
		"-spec a -spec b":              "once for each",
		"-modulos 7":                   "did you mean -modulus?",
		"-modulus 2^255 - 19":          "quotes",
		"-modulus 7 -assembly false":   "write -assembly=false",
		"-modulus 7 -check -explain":   "give one of them",
		"-modulus 7 -verify -compare ": "give one of them",
	} {
		expectText(t, refuse(t, exitUsage, strings.Fields(args)...).stderr, "invgen: ", want, "invgen -h")
	}
}

func TestAbout(t *testing.T) {
	help := succeed(t, "-h")
	for _, name := range slices.Concat(valueKeys, booleanKeys) {
		expectText(t, help, "\n  -"+name)
	}
	for _, m := range modes {
		expectText(t, help, "\n  -"+m.flag)
	}
	expectText(t, succeed(t, "-list"), "secp256r1", "bn254.order", "safegcd", "variable-time", "SqrtRatio", "needs an odd prime modulus\n", "NewModulus")
	expectText(t, succeed(t, "-version"), "invgen ")
}

func TestModesThatWriteNothing(t *testing.T) {
	enter(t, nil)
	expectText(t, succeed(t, "-modulus", "p256", "-explain"), "safegcd", "590", "(runs of 20, 20 and 19 steps)")
	script := succeed(t, "-modulus", "1e9+7", "-algorithm", "fermat", "-print-chain")
	if again := succeed(t, "-modulus", "1e9+7", "-algorithm", "fermat", "-chain", script, "-print_chain"); again != script {
		t.Errorf("the chain\n%s\ncame back as\n%s", script, again)
	}
	table := succeed(t, "-modulus", "1e9+7", "-constant-time", "-compare")
	for _, name := range []string{"safegcd", "fermat", "math/big", `\w+ \(auto\)`} {
		if !regexp.MustCompile(`(?m)^` + name + `( \(auto\))? +(yes|no)( +[0-9.]+ ns +[0-9.]+x){2}$`).MatchString(table) {
			t.Errorf("there is no row for %s in\n%s", name, table)
		}
	}
	expectTree(t, ".", tree{"./": ""})
}

func TestOnlyCompareAndVerifyNeedAToolchain(t *testing.T) {
	enter(t, nil)
	t.Setenv("PATH", "")
	succeed(t, "-modulus", "101", "-package", "p")
	expectText(t, refuse(t, exitFailure, "-modulus", "101", "-compare").stderr, "install Go")

	// -verify writes the package before it looks for one.
	got := invoke(t.Context(), "-modulus", "101", "-package", "p", "-out", "q", "-verify")
	if got.status != exitFailure {
		t.Errorf("got %+v", got)
	}
	expectText(t, got.stderr, "install Go")
	expectTree(t, "q", readTree(t, "p"))
}

func TestCheck(t *testing.T) {
	enter(t, tree{"p.yaml": "modulus: 101"})
	expectText(t, refuse(t, exitFailure, "-spec", "p.yaml", "-check").stdout, ": missing")
	succeed(t, "-spec", "p.yaml")
	expectText(t, succeed(t, "-spec", "p.yaml", "-check"), "up to date")

	clean := readTree(t, "p")
	names := slices.Sorted(maps.Keys(clean))[1:]
	must(t, os.Remove(filepath.Join("p", names[0])))
	tree{names[1]: clean[names[1]] + "// edited\n", "invgen_zz.go": clean[names[0]]}.writeTo(t, "p")
	got := refuse(t, exitFailure, "-spec", "p.yaml", "-check")
	if want := "p/" + names[0] + ": missing\np/" + names[1] + ": changed\np/invgen_zz.go: left over\n"; filepath.ToSlash(got.stdout) != want {
		t.Errorf("got\n%s\nwant\n%s", got.stdout, want)
	}
	expectText(t, got.stderr, "without -check")
	succeed(t, "-spec", "p.yaml")
	expectTree(t, "p", clean)
}

func TestAChangedSpecLeavesNothingBehind(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "p256", "-package", "p", "-extras", "table,solve")
	for _, dir := range []string{"p", "fresh"} {
		succeed(t, "-modulus", "p256", "-package", "q", "-assembly=false", "-out", dir)
	}
	expectTree(t, "p", readTree(t, "fresh"))
}

func TestJoiningAPackage(t *testing.T) {
	enter(t, tree{"fr.yaml": "modulus: 101", "curve.go": "package curve\n", "fr/other.go": "package other\n"})
	expectText(t, refuse(t, exitFailure, "-spec", "fr.yaml").stderr, "other.go:1:9: the folder holds package other")
	expectText(t, refuse(t, exitFailure, "-spec", "fr.yaml", "-out", ".", "-package", "fr").stderr, "holds package curve")
	expectText(t, succeed(t, "-spec", "fr.yaml", "-out", "."), "package curve")

	tree{"curve.go": "package curve\n\ntype Element int\n"}.writeTo(t, ".")
	expectText(t, refuse(t, exitFailure, "-spec", "fr.yaml", "-out", ".").stderr, "curve.go:3:6: Element clashes")
}

func TestCancellationKeepsTheOldPackage(t *testing.T) {
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p")
	before := readTree(t, ".")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := invoke(ctx, "-modulus", "103", "-package", "p"); got != (outcome{exitFailure, "", "invgen: interrupted\n"}) {
		t.Errorf("got %+v", got)
	}
	expectTree(t, ".", before)
}
