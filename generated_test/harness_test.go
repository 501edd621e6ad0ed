package generated

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/generated_test/suite"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/spec"
)

// A subject is a package to generate and put through the suite.
type subject struct {
	spec spec.Spec
	plan suite.Plan

	// tamper, if set, changes the files before they are built.
	tamper func(*emit.File)
}

func (s subject) String() string {
	return fmt.Sprintf("%s, %d-bit words, %s, m = %#x", s.spec.Algorithm, s.spec.WordSize, s.spec.Representation, s.spec.Modulus)
}

func newModule(t *testing.T) *scratch.Module {
	t.Helper()
	m, err := scratch.New()
	must(t, err)
	t.Cleanup(func() { must(t, m.Close()) })
	return m
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func goCommand(t *testing.T, m *scratch.Module, env []string, args ...string) string {
	t.Helper()
	out, err := m.Go(t.Context(), env, args...)
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

func generate(t *testing.T, s *spec.Spec) *emit.Package {
	t.Helper()
	p, err := emit.Generate(t.Context(), s)
	if err != nil {
		t.Fatalf("%#x under %s: %v", s.Modulus, s.Algorithm, err)
	}
	return p
}

// packagesBySpec holds an *emit.Package for the text of each spec that addSpecs has
// seen. Several tests build the same ones, and some take a search for a chain.
var packagesBySpec sync.Map

// addSpecs generates a package for each spec, which is a YAML flow mapping
// without its braces, into a new module.
func addSpecs(t *testing.T, specs ...string) *scratch.Module {
	t.Helper()
	m := newModule(t)
	for _, text := range specs {
		known, ok := packagesBySpec.Load(text)
		if !ok {
			s, err := spec.Parse("test.yaml", []byte("{"+text+"}"))
			must(t, err)
			if !s.Runtime {
				pinChain(s)
			}
			known, _ = packagesBySpec.LoadOrStore(text, generate(t, s))
		}
		p := known.(*emit.Package)
		must(t, m.Add(p.Name, p.Files...))
	}
	return m
}

// wantPassed requires the output of go test to show that so many packages ran tests.
func wantPassed(t *testing.T, out string, packages int) {
	t.Helper()
	if got := strings.Count("\n"+out, "\nok "); got != packages || strings.Contains(out, "no tests to run") {
		t.Errorf("%d of %d packages passed:\n%s", got, packages, out)
	}
}

// switchHook stands in for the emitted tests' list of back ends.
const switchHook = `package p

type cpuSwitch struct {
	name string
	on   *bool
}

var cpuSwitches []cpuSwitch

type Switch = struct {
	Name string
	On   *bool
}

func Switches() (all []Switch) {
	for _, s := range cpuSwitches {
		all = append(all, Switch{s.name, s.on})
	}
	return all
}
`

// addSubject writes a package without its tests, but with their switches.
func addSubject(t *testing.T, m *scratch.Module, dir string, s *subject) {
	t.Helper()
	s.spec.Package = "p"
	pinChain(&s.spec)
	files := []emit.File{{Name: "hook.go", Data: []byte(switchHook)}}
	for _, f := range generate(t, &s.spec).Files {
		if strings.HasSuffix(f.Name, "64_test.go") {
			f.Name = "hook_" + strings.Replace(f.Name, "_test", "", 1)
		}
		if s.tamper != nil {
			s.tamper(&f)
		}
		if !strings.HasSuffix(f.Name, "_test.go") {
			files = append(files, f)
		}
	}
	must(t, m.Add(dir, files...))

	s.plan.Modulus, s.plan.WordSize = s.spec.Modulus, s.spec.WordSize
	s.plan.Montgomery = s.spec.Representation == spec.Montgomery
}

// A build is a way to compile and run the suite.
type build struct {
	tags     string
	arch     string // GOARCH, if not this machine's
	emulator string
}

var (
	native = build{}
	pureGo = build{tags: "purego"}
	arm64  = build{arch: "arm64", emulator: "qemu-aarch64"}
)

// A result is how one subject fared on one back end of one build.
type result struct {
	suite.Result
	subject int // its index
	build   build
}

// runSuite links the subjects into one program for each build, and runs them.
func runSuite(t *testing.T, subjects []subject, builds ...build) (results []result) {
	t.Helper()
	m := newModule(t)
	must(t, os.CopyFS(filepath.Join(m.Dir, "suite"), os.DirFS("suite")))

	var imports, list strings.Builder
	var plans []suite.Plan
	for i := range subjects {
		dir := fmt.Sprint("p", i)
		addSubject(t, m, dir, &subjects[i])
		plans = append(plans, subjects[i].plan)
		fmt.Fprintf(&imports, "import %s %q\n", dir, scratch.Path+"/"+dir)
		fmt.Fprintf(&list, "suite.Of(%s.BatchInverse, %[1]s.Switches()),\n", dir)
	}
	program := fmt.Sprintf("package main\nimport %q\n%sfunc main() { suite.Main(\n%s) }\n", scratch.Path+"/suite", &imports, &list)
	must(t, m.Add(".", scratch.GoMod("1.21"), emit.File{Name: "main.go", Data: []byte(program)}))
	input, err := json.Marshal(plans)
	must(t, err)

	for _, b := range builds {
		binary := filepath.Join(m.Dir, "suite.exe")
		goCommand(t, m, []string{"GOARCH=" + b.arch}, "build", "-tags="+b.tags, "-o", binary, ".")
		cmd := exec.CommandContext(t.Context(), binary)
		if b.emulator != "" {
			cmd = exec.CommandContext(t.Context(), b.emulator, binary)
		}
		cmd.Stdin = bytes.NewReader(input)
		out, err := cmd.CombinedOutput()
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		if err != nil || len(lines) != len(subjects) {
			t.Fatalf("build %+v did not report on each of %d packages: %v\n%s", b, len(subjects), err, out)
		}
		for i, line := range lines {
			var backends []suite.Result
			must(t, json.Unmarshal([]byte(line), &backends))
			for _, r := range backends {
				results = append(results, result{r, i, b})
			}
		}
	}
	return results
}

// pass requires every subject to pass the suite in every build.
func pass(t *testing.T, subjects []subject, builds ...build) {
	t.Helper()
	const perProgram = 200
	if len(subjects) == 0 {
		t.Fatal("there is nothing to check")
	}
	for part := range slices.Chunk(subjects, perProgram) {
		for _, r := range runSuite(t, part, builds...) {
			if r.Failure != "" {
				t.Errorf("%v, on %s in build %+v: %s", part[r.subject], r.Backend, r.build, r.Failure)
			}
		}
	}
	t.Logf("%d packages in %d builds", len(subjects), len(builds))
}
