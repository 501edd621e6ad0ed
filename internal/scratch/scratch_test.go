package scratch

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
)

func newModule(t *testing.T, body string) *Module {
	t.Helper()
	m, err := New()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := m.Close(); err != nil {
			t.Error(err)
		}
		if _, err := os.Stat(m.Dir); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("after Close, Stat gives %v", err)
		}
	})
	source := "package main\n\nfunc main() {" + body + "}\n"
	if err := m.Add("a/b", emit.File{Name: "main.go", Data: []byte(source)}); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestGoIgnoresTheUsersSettings(t *testing.T) {
	t.Setenv("GOFLAGS", "-no-such-flag")
	t.Setenv("GOWORK", "no-such-file")
	t.Setenv("GOOS", "plan9")
	out, err := newModule(t, "println(6 * 7)").Go(t.Context(), nil, "run", "./a/b")
	if err != nil || string(out) != "42\n" {
		t.Errorf("got %q, %v; want 42", out, err)
	}
}

func TestGoTakesTheCallersSettings(t *testing.T) {
	out, err := newModule(t, "").Go(t.Context(), []string{"GOARCH=s390x"}, "env", "GOARCH")
	if err != nil || strings.TrimSpace(string(out)) != "s390x" {
		t.Errorf("got %q, %v; want s390x", out, err)
	}
}

func TestModulesShareTheBuildCache(t *testing.T) {
	archive := func() string {
		out, err := newModule(t, "").Go(t.Context(), nil, "list", "-export", "-f={{.Export}}", "./a/b")
		if err != nil {
			t.Fatal(WithOutput(err, out))
		}
		return string(out)
	}
	if first, second := archive(), archive(); first != second {
		t.Errorf("one package was compiled twice, into %s and %s", first, second)
	}
}

func TestLanguageIsGo121(t *testing.T) {
	out, err := newModule(t, "for range 3 {}").Go(t.Context(), nil, "build", "./...")
	if err == nil || !strings.Contains(string(out), "go1.22") {
		t.Errorf("got %q, %v; want a complaint that the loop needs go1.22", out, err)
	}
}

func TestNoToolchain(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := newModule(t, "").Go(t.Context(), nil, "version"); !errors.Is(err, ErrNoToolchain) {
		t.Errorf("got %v, want %v", err, ErrNoToolchain)
	}
}

func TestAddStaysInside(t *testing.T) {
	if err := newModule(t, "").Add("a", emit.File{Name: "../../outside.go"}); err == nil {
		t.Error("Add accepted a file outside the module")
	}
}
