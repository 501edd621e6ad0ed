package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

const modulePath = "github.com/invgen/invgen"

// A shell runs programs in a folder. Its go command cannot reach a network.
type shell struct {
	dir string
	env []string
}

func newShell(dir string) shell {
	return shell{dir, []string{
		"GOPROXY=off", "GONOPROXY=none", "GOSUMDB=off", "GOTOOLCHAIN=local", "GOWORK=off",
		"GOFLAGS=-buildvcs=false -modcacherw",
	}}
}

func (s shell) with(env ...string) shell { return shell{s.dir, slices.Concat(s.env, env)} }

func (s shell) run(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = s.dir, &stderr
	cmd.Env = append(cmd.Environ(), s.env...)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func fileURL(path string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/") }

func TestInstalled(t *testing.T) {
	root, err := filepath.Abs("../..")
	must(t, err)
	checkout, bin := newShell(root), t.TempDir()
	checkout.run(t, "go", "build", "-o", bin, "./cmd/invgen")

	t.Run("interrupted", func(t *testing.T) { testInterrupt(t, filepath.Join(bin, "invgen")) })
	t.Run("stopped while verifying", func(t *testing.T) { testCleanUp(t, filepath.Join(bin, "invgen")) })

	onPath := "PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")

	t.Run("fewer files", func(t *testing.T) {
		module := newShell(t.TempDir()).with(onPath)
		tree{"go.mod": libraryGoMod}.writeTo(t, module.dir)
		testShrinking(t, module)
	})

	t.Run("binary", func(t *testing.T) {
		library := newLibrary(t, "invgen")
		library.with(onPath).run(t, "go", "generate", "./...")
		testVendored(t, library)
	})

	t.Run("tool from git", func(t *testing.T) {
		testlevel.NeedCI(t, "git")
		library := newLibrary(t, "go tool invgen")
		withTool := addTool(t, checkout, library)
		withTool.run(t, "go", "generate", "./...")
		testShrinkingThrough(t, withTool, "go tool invgen")
		testShrinkingThrough(t, withTool, "go run "+modulePath+"/cmd/invgen")
		tree{"go.mod": libraryGoMod}.writeTo(t, library.dir) // without the tool again
		testVendored(t, library)
	})
}

func testInterrupt(t *testing.T, invgen string) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to one process")
	}
	enter(t, nil)
	succeed(t, "-modulus", "101", "-package", "p")
	before := readTree(t, ".")

	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), invgen, "-spec", "/dev/stdin", "-out", "p")
	cmd.Stderr = &stderr
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	// This is more than a pipe holds, so invgen is at work once it is written.
	_, err = io.WriteString(stdin, "modulus: 103\n"+strings.Repeat("#", 200<<10))
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure || stderr.String() != "invgen: interrupted\n" {
		t.Errorf("got %v and %q", err, &stderr)
	}
	expectTree(t, ".", before)
}

const libraryGoMod = "module example.com/library\n\ngo 1.21\n"

// newLibrary makes a module that generates one package beside its spec, and
// another into a package of its own.
func newLibrary(t *testing.T, invgen string) shell {
	library := newShell(t.TempDir())
	tree{
		"go.mod":         libraryGoMod,
		"p256.yaml":      "modulus: P-256\n",
		"library.go":     "package library\n\n//go:generate " + invgen + " -spec p256.yaml\n",
		"clock/ten.yaml": "modulus: 10\n",
		"clock/clock.go": "package clock\n\n//go:generate " + invgen + " -spec ten.yaml -out .\n\n" +
			"func Third() *Element { x := new(Element).SetUint64(3); return x.Inverse(x) }\n",
	}.writeTo(t, library.dir)
	return library
}

// addTool makes invgen a tool of the library. The shell that it returns gets
// invgen from a local git repository, and its dependencies from the files in
// this machine's module cache.
func addTool(t *testing.T, checkout, library shell) shell {
	const version = "v0.1.0"
	repository, settings := t.TempDir(), t.TempDir()
	tree{"gitconfig": "[user]\nname = Test\nemail = test@example.com\n" +
		"[url \"" + fileURL(repository) + "\"]\ninsteadOf = https://" + modulePath + "\n"}.writeTo(t, settings)
	gitEnv := []string{"GIT_CONFIG_GLOBAL=" + filepath.Join(settings, "gitconfig"), "GIT_CONFIG_NOSYSTEM=1", "GIT_ALLOW_PROTOCOL=file"}

	files := sources(t, checkout)
	files.writeTo(t, repository)
	for _, args := range []string{"init", "add .", "commit -m invgen", "tag " + version} {
		shell{repository, gitEnv}.run(t, "git", strings.Fields(args)...)
	}

	// This is what go get -tool writes. That command also wants the go.mod files
	// of modules that no build needs, which the module cache may lack.
	tree{"go.mod": files["go.mod"], "go.sum": files["go.sum"]}.writeTo(t, library.dir)
	library.run(t, "go", "mod", "edit", "-module=example.com/library", "-require="+modulePath+"@"+version, "-tool="+modulePath+"/cmd/invgen")

	downloads := filepath.Join(checkout.run(t, "go", "env", "GOMODCACHE"), "cache", "download")
	library = library.with(gitEnv...).with("GOPROXY="+fileURL(downloads), "GONOPROXY="+modulePath, "GOMODCACHE="+t.TempDir())
	library.run(t, "go", "mod", "download", modulePath+"@"+version)
	return library
}

// sources returns the files of this module that the command is built from.
func sources(t *testing.T, checkout shell) tree {
	const format = `{{if and .Module .Module.Main}}{{range .GoFiles}}{{$.Dir}}/{{.}}
{{end}}{{range .SFiles}}{{$.Dir}}/{{.}}
{{end}}{{range .EmbedFiles}}{{$.Dir}}/{{.}}
{{end}}{{end}}`
	paths := strings.Split(checkout.run(t, "go", "list", "-deps", "-f", format, "./cmd/invgen"), "\n")
	files := tree{}
	for _, path := range append(paths, filepath.Join(checkout.dir, "go.mod"), filepath.Join(checkout.dir, "go.sum")) {
		name, err := filepath.Rel(checkout.dir, path)
		must(t, err)
		data, err := os.ReadFile(path)
		must(t, err)
		files[name] = string(data)
	}
	return files
}

// testVendored runs a program that has only a vendored copy of the library.
func testVendored(t *testing.T, library shell) {
	app := newShell(t.TempDir()).with("GOMODCACHE=" + t.TempDir())
	tree{
		"go.mod": "module example.com/app\n\ngo 1.21\n\nrequire example.com/library v0.0.0\n",
		"main.go": `package main

import (
	"crypto/elliptic"
	"fmt"
	"math/big"

	"example.com/library/clock"
	"example.com/library/p256"
)

func main() {
	x := new(p256.Element).SetUint64(12345)
	want := new(big.Int).ModInverse(big.NewInt(12345), elliptic.P256().Params().P)
	fmt.Println(x.Inverse(x).BigInt().Cmp(want) == 0, clock.Third().BigInt())
}
`,
	}.writeTo(t, app.dir)
	app.run(t, "go", "mod", "edit", "-replace=example.com/library="+library.dir)
	app.run(t, "go", "mod", "vendor")
	must(t, os.RemoveAll(library.dir))

	if got := app.run(t, "go", "run", "."); got != "true 7" {
		t.Errorf("the program printed %q", got)
	}
	if deps := app.run(t, "go", "list", "-deps", "."); strings.Contains(deps, "invgen") {
		t.Errorf("the program depends on invgen:\n%s", deps)
	}
}
