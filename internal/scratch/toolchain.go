package scratch

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// ErrNoToolchain reports that there is no go command to run.
var ErrNoToolchain = errors.New("the go command is not on PATH; install Go 1.19 or later")

// A Toolchain is a go command, set up to build programs for this machine. The
// zero value is the one on the PATH.
type Toolchain struct {
	// CannotRun, unless it is empty, says why the programs that the toolchain
	// builds cannot be started, and what to do about it.
	CannotRun string
	// Lowered, unless it is empty, says that the user's settings ask for a newer
	// CPU than this one, and what is used instead.
	Lowered string

	goEnv
	level string // a setting such as GOAMD64=v1 that overrides the user's
}

// goEnv holds answers of "go env".
type goEnv struct{ GOROOT, GOTMPDIR, GOHOSTOS, GOHOSTARCH string }

// Select returns the toolchain that the go command uses for a package in dir,
// which need not exist yet. Like any go command there, it may download the
// toolchain that the module asks for.
func Select(ctx context.Context, dir string) (Toolchain, error) {
	var t Toolchain
	dir, err := nearestFolder(dir)
	if err != nil {
		return t, err
	}
	tool, err := t.command()
	if err != nil {
		return t, err
	}
	cmd := exec.CommandContext(ctx, tool, "env", "-json", "GOROOT", "GOTMPDIR", "GOHOSTOS", "GOHOSTARCH")
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = dir, &stderr, waitDelay
	cmd.Env = append(cmd.Environ(), t.hostSettings()...)
	out, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(out, &t.goEnv)
	}
	if err != nil {
		return t, WithOutput(fmt.Errorf("cannot tell which Go toolchain %s uses: go env: %w", dir, err), stderr.Bytes())
	}
	return t.fitToMachine(ctx)
}

// nearestFolder returns dir if it exists, or else the nearest parent that does.
func nearestFolder(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			break
		}
	}
	return dir, err
}

func (t Toolchain) selected() bool { return t.GOROOT != "" }

// command returns the path of the go command. The one on the PATH will not do
// for a selected toolchain: it, or a version manager's stand-in for it, would
// choose anew in the temporary module.
func (t Toolchain) command() (string, error) {
	if t.selected() {
		// Some systems' packages keep the command outside its GOROOT.
		if tool, err := exec.LookPath(filepath.Join(t.GOROOT, "bin", "go")); err == nil {
			return tool, nil
		}
	}
	tool, err := exec.LookPath("go")
	if err != nil {
		return "", ErrNoToolchain
	}
	return tool, nil
}

// hostSettings returns the environment that builds with t for this machine.
// None of the values is empty, as that would give way to "go env -w".
func (t Toolchain) hostSettings() []string {
	env := []string{
		"GOOS=" + cmp.Or(t.GOHOSTOS, runtime.GOOS),
		"GOARCH=" + cmp.Or(t.GOHOSTARCH, runtime.GOARCH),
	}
	if t.selected() {
		env = append(env, "GOFLAGS=-buildvcs=false", "GOROOT="+t.GOROOT, "GOTOOLCHAIN=local")
	} else {
		// Go's build cache tells packages apart by their folders, unless paths are
		// trimmed. That pays in tests, which build the same packages again and again.
		// The command builds few, and would have to compile the standard library anew.
		// Nor does a test need what is there for debuggers.
		env = append(env, "GOFLAGS=-buildvcs=false -trimpath -gcflags=all=-dwarf=false -ldflags=-w")
	}
	if t.level != "" {
		env = append(env, t.level)
	}
	return env
}

// tempDir returns the folder in which to create modules.
func (t Toolchain) tempDir() (string, error) {
	return filepath.Abs(cmp.Or(t.GOTMPDIR, os.Getenv("GOTMPDIR"), os.TempDir()))
}
