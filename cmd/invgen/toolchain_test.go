package main

import (
	"bufio"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

// quickVerify asks for the verification that takes the least time.
var quickVerify = strings.Fields("-modulus 101 -package p -algorithm kaliski -assembly=false -verify")

// useGoSettings acts as "go env -w" does, in a file of the test's own. It leaves
// only the go command on the PATH, so that the slow emulator is out of reach.
func useGoSettings(t *testing.T, settings ...string) {
	t.Helper()
	here := newShell(".")
	settings = append(settings, "GOTOOLCHAIN=path", "GOPROXY=off", "GOCACHE="+here.run(t, "go", "env", "GOCACHE"))
	t.Setenv("PATH", filepath.Join(here.run(t, "go", "env", "GOROOT"), "bin"))
	dir := t.TempDir()
	tree{"env": strings.Join(settings, "\n")}.writeTo(t, dir)
	t.Setenv("GOENV", filepath.Join(dir, "env"))
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		t.Setenv(name, "")
	}
}

func TestVerifyUnderCrossCompilingSettings(t *testing.T) {
	testlevel.Once(t)
	enter(t, nil)
	temp := t.TempDir()
	useGoSettings(t, "GOOS=plan9", "GOARCH=arm", "GOFLAGS=-no-such-flag", "GOTMPDIR="+temp)
	t.Setenv("TMPDIR", filepath.Join(temp, "absent"))
	expectText(t, strings.Join(strings.Fields(succeed(t, quickVerify...)), " "), "p: package p", "ok go vet", "ok go test", " 0 failed")
	expectTree(t, temp, tree{"./": ""})
}

func TestTheOutputFolderSelectsTheToolchain(t *testing.T) {
	enter(t, tree{"m/go.mod": "module m\n\ngo 1.99.0\n", "m/p.yaml": "modulus: 101"})
	useGoSettings(t)
	for _, args := range []string{"-spec m/p.yaml -compare", "-modulus 101 -out m/a/b -compare", "-spec m/p.yaml -verify"} {
		got := invoke(t.Context(), strings.Fields(args)...)
		if got.status != exitFailure {
			t.Errorf("%s: got %+v", args, got)
		}
		expectText(t, got.stderr, "which Go toolchain", `cannot find "go1.99.0"`)
	}
}

// testCleanUp stops -verify once it has a temporary module.
func testCleanUp(t *testing.T, invgen string) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such signals")
	}
	for _, c := range []struct {
		signal syscall.Signal
		stderr string
	}{
		{syscall.SIGPIPE, ""},
		{syscall.SIGTERM, "invgen: interrupted\n"},
		{syscall.SIGHUP, "invgen: interrupted\n"},
	} {
		if signal.Ignored(c.signal) {
			continue // invgen would inherit that
		}
		var stderr strings.Builder
		temp := t.TempDir()
		cmd := exec.CommandContext(t.Context(), invgen, quickVerify...)
		cmd.Dir, cmd.Stderr = t.TempDir(), &stderr
		cmd.Env = append(os.Environ(), "TMPDIR="+temp, "GOTMPDIR="+temp)
		stdout, err := cmd.StdoutPipe()
		must(t, err)
		must(t, cmd.Start())
		for lines := bufio.NewScanner(stdout); lines.Scan() && !strings.HasPrefix(lines.Text(), "go version"); {
		}
		if c.signal == syscall.SIGPIPE {
			must(t, stdout.Close())
		} else {
			must(t, cmd.Process.Signal(c.signal))
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure || stderr.String() != c.stderr {
			t.Errorf("%v: got %v and %q", c.signal, err, &stderr)
		}
		expectTree(t, temp, tree{"./": ""})
	}
}
