package outdir

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func generated(body string) []byte { return []byte(firstLine + "\n\npackage fr\n" + body) }

var (
	oldFiles = Files{"invgen_a.go": generated("// same"), "invgen_b.go": generated("// old"), "invgen_c.s": generated("")}
	newFiles = Files{"invgen_a.go": generated("// same"), "invgen_b.go": generated("// new"), "invgen_d.go": generated("")}
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func folderWith(t *testing.T, files Files) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	return dir
}

// expect requires dir to hold these files and nothing else.
func expect(t *testing.T, dir string, want Files) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	got := Files{}
	for _, e := range entries {
		got[e.Name()], _ = os.ReadFile(filepath.Join(dir, e.Name())) // a folder reads as empty
	}
	if !maps.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestWriteChangesOnlyWhatDiffers(t *testing.T) {
	theirs := Files{
		"copy.go":        generated(""),
		"invgen_mine.go": []byte("package fr\n"),
		"invgen_late.go": append([]byte("\n"), generated("")...),
		"invgen_a.go.bk": generated(""),
	}
	before, after := maps.Clone(oldFiles), maps.Clone(newFiles)
	maps.Copy(before, theirs)
	maps.Copy(after, theirs)
	dir := folderWith(t, before)
	same, past := filepath.Join(dir, "invgen_a.go"), time.Unix(1e9, 0)
	must(t, os.Chtimes(same, past, past))

	changes, err := Diff(dir, newFiles)
	must(t, err)
	if want := []Change{{"invgen_b.go", Changed}, {"invgen_c.s", LeftOver}, {"invgen_d.go", Missing}}; !slices.Equal(changes, want) {
		t.Errorf("Diff = %v, want %v", changes, want)
	}
	expect(t, dir, before)

	must(t, Write(t.Context(), dir, newFiles))
	expect(t, dir, after)
	if info, err := os.Stat(same); err != nil || !info.ModTime().Equal(past) {
		t.Errorf("an unchanged file was touched: %v", err)
	}
}

func TestCRLF(t *testing.T) {
	converted := Files{}
	for name, data := range oldFiles {
		converted[name] = []byte(strings.ReplaceAll(string(data), "\n", "\r\n"))
	}
	dir := folderWith(t, converted)
	if changes, err := Diff(dir, oldFiles); err != nil || len(changes) > 0 {
		t.Errorf("Diff = %v, %v", changes, err)
	}
	must(t, Write(t.Context(), dir, newFiles))
	want := maps.Clone(newFiles)
	want["invgen_a.go"] = converted["invgen_a.go"]
	expect(t, dir, want)
}

func TestWriteSparesWhatIsInTheWay(t *testing.T) {
	target := filepath.Join(folderWith(t, oldFiles), "invgen_b.go")
	for name, create := range map[string]func(path string) error{
		"file":          func(path string) error { return os.WriteFile(path, []byte("package fr\n"), 0o666) },
		"folder":        func(path string) error { return os.Mkdir(path, 0o777) },
		"link":          func(path string) error { return os.Symlink(target, path) },
		"dangling link": func(path string) error { return os.Symlink(target+".gone", path) },
	} {
		t.Run(name, func(t *testing.T) {
			dir := folderWith(t, oldFiles)
			path := filepath.Join(dir, "invgen_d.go")
			if err := create(path); err != nil {
				t.Skip(err) // links need a privilege on Windows
			}
			want := maps.Clone(oldFiles)
			want["invgen_d.go"], _ = os.ReadFile(path)
			if err := Write(t.Context(), dir, newFiles); err == nil || !strings.Contains(err.Error(), "is in the way") {
				t.Errorf("Write = %v", err)
			}
			expect(t, dir, want)
		})
	}
	expect(t, filepath.Dir(target), oldFiles)
}

func TestWriteRefusesUnmarkedFiles(t *testing.T) {
	dir := t.TempDir()
	for _, files := range []Files{{"a.go": generated("")}, {"invgen_/../a.go": generated("")}, {"invgen_a.go": []byte("package fr")}} {
		if Write(t.Context(), dir, files) == nil {
			t.Errorf("wrote %q", files)
		}
	}
	expect(t, dir, nil)
}

// failing returns an os.Rename whose calls from first to last fail.
func failing(first, last int) func(from, to string) error {
	calls := 0
	return func(from, to string) error {
		if calls++; first <= calls && calls <= last {
			return fs.ErrPermission
		}
		return os.Rename(from, to)
	}
}

func TestFailureAtEachStepRollsBack(t *testing.T) {
	for step := 1; step <= 4; step++ {
		dir := folderWith(t, oldFiles)
		if err := write(t.Context(), dir, newFiles, failing(step, step)); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("step %d: %v", step, err)
		}
		expect(t, dir, oldFiles)
	}
	root := t.TempDir()
	if write(t.Context(), filepath.Join(root, "a", "b"), newFiles, failing(2, 2)) == nil {
		t.Error("a failure went unreported")
	}
	expect(t, root, nil)
}

func TestFailedRollBackKeepsTheOldFiles(t *testing.T) {
	dir := folderWith(t, oldFiles)
	err := write(t.Context(), dir, newFiles, failing(2, 99))
	kept, _ := filepath.Glob(filepath.Join(dir, ".invgen-*", "invgen_b.go.old"))
	if err == nil || len(kept) != 1 || !strings.Contains(err.Error(), filepath.Dir(kept[0])) {
		t.Errorf("got %v, with %v kept", err, kept)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	dir := folderWith(t, oldFiles)
	must(t, write(ctx, dir, newFiles, func(from, to string) error {
		cancel() // too late to stop
		return os.Rename(from, to)
	}))
	expect(t, dir, newFiles)
	if err := Write(ctx, dir, oldFiles); !errors.Is(err, context.Canceled) {
		t.Errorf("Write = %v", err)
	}
	expect(t, dir, newFiles)
}

func TestPackageName(t *testing.T) {
	for want, files := range map[string]Files{
		"": oldFiles,
		"curve": {
			"_draft.go": []byte("package draft"),
			"a.go":      []byte("//go:build ignore && linux\n\npackage main"),
			"b.go":      nil,
			"c_test.go": []byte("package curve_test"),
		},
		"main": {"main_plan9.go": []byte("//go:build !ignore\n\npackage main\nfunc broken( {")},
	} {
		if got, err := PackageName(folderWith(t, files)); err != nil || got != want {
			t.Errorf("PackageName = %q, %v; want %q", got, err, want)
		}
	}
}

func TestClashes(t *testing.T) {
	files := Files{"invgen_a.go": generated(`
import ("math/bits"; "math/rand/v2")
type Element [1]uint64
var modulus, _ = min(1, 2), 0
func init() {}
func (z *Element) Mul() {}`)}
	for text, want := range map[string]string{
		"package other":                           "x_test.go:1:9: the folder holds package other",
		"package fr\ntype Element int":            "x_test.go:2:6: Element clashes",
		"package fr\nconst a, modulus = 1, 2":     "modulus clashes",
		"package fr\nfunc (Element) Mul() {}":     "Element.Mul clashes",
		"package fr\nvar bits int":                "which imports bits",
		"package fr\nvar rand int":                "which imports rand",
		"package fr\nimport \"a/modulus\"":        "which declares modulus",
		"package fr\nfunc min() {}":               "built-in min",
		"package fr\nfunc (z *Element) Add() {}":  "",
		"package fr\nfunc Mul() { var bits int }": "",
		"package fr\nvar _ = 1\nfunc init() {}":   "",
		"package fr\nimport \"math/bits\"":        "",
		"package fr_test\ntype Element int":       "",
	} {
		_, err := Diff(folderWith(t, Files{"x_test.go": []byte(text)}), files)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestCgoAllowsNoAssembly(t *testing.T) {
	dir := folderWith(t, Files{"c.go": []byte("package fr\nimport \"C\"")})
	if _, err := Diff(dir, oldFiles); err == nil || !strings.Contains(err.Error(), "set assembly to false") {
		t.Errorf("with assembly: %v", err)
	}
	if _, err := Diff(dir, newFiles); err != nil {
		t.Errorf("without assembly: %v", err)
	}
}
