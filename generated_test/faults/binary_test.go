package faults

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/spec"
)

const packageName = "subject"

//go:embed testdata/*.txt
var support embed.FS

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A testBinary holds a package's tests, the audit, and faults to choose from.
type testBinary struct {
	module *scratch.Module
	sites  int // how many faults could have been planted
	faults []*fault
}

// onlyInField matches the files and the helpers that api: field adds. Other
// subjects have the rest.
var onlyInField = regexp.MustCompile(`_(field|encoding|text|legendre|sqrt)(\.go|_amd64\.s) | (addMod|subMod|pick|choose|swapIf|reduceChunk|(get|put)(Limbs|Word)LE|lookUp)$`)

// buildBinary generates a package and plants up to n faults in it.
func buildBinary(t *testing.T, s *spec.Spec, n int, random *rand.Rand) *testBinary {
	pkg, err := emit.Generate(t.Context(), s)
	check(t, err)
	code, assembly, files := sortFiles(t, pkg.Files)

	var all []*fault
	for _, file := range code.files {
		for _, site := range file.sites {
			all = append(all, &site.fault)
		}
	}
	for _, file := range assembly {
		for _, site := range file.sites {
			all = append(all, &site.fault)
		}
	}
	if s.API == spec.FieldAPI {
		all = slices.DeleteFunc(all, func(f *fault) bool { return !onlyInField.MatchString(f.file + " " + f.owner) })
	}
	if s.Extensions != nil {
		all = slices.DeleteFunc(all, func(f *fault) bool { return !onlyInExtension.MatchString(f.file + " " + f.owner) })
	}
	b := &testBinary{sites: len(all), faults: sample(all, n, random)}
	b.module = buildTests(t, s, append(files, plantAll(code, assembly)...), nil)
	return b
}

// plantAll returns the files with their numbered faults.
func plantAll(code *goPackage, assembly []*asmFile) (files []emit.File) {
	var copies []asmCopy
	for _, file := range assembly {
		copies = append(copies, file.plant()...)
	}
	for _, c := range copies {
		files = append(files, emit.File{Name: c.name, Data: []byte(c.text)})
	}
	for _, file := range code.files {
		files = append(files, emit.File{Name: file.name, Data: []byte(code.plant(file, copies))})
	}
	return files
}

// buildTests compiles a package's files, and the audit of its API, into the module's
// file "tests".
func buildTests(t *testing.T, s *spec.Spec, files []emit.File, env []string) *scratch.Module {
	names := []string{"planted.go"}
	if !s.Runtime {
		names = append(names, "audit_test.go")
	}
	if !s.Runtime && s.API != spec.InverseAPI {
		names = append(names, "audit_standard_test.go")
	}
	if s.API == spec.FieldAPI {
		names = append(names, "audit_field_test.go")
	}
	if len(s.Extensions) == 1 && s.Extensions[0].Name == auditedExtension {
		names = append(names, "audit_extension_test.go")
	}
	if s.Extras == (spec.Extras{Table: true, Solve: true, CRT: true}) {
		names = append(names, "audit_extras_test.go")
	}
	for _, name := range names {
		data, err := support.ReadFile("testdata/" + name + ".txt")
		check(t, err)
		files = append(files, emit.File{Name: name, Data: data})
	}

	module, err := scratch.New()
	check(t, err)
	t.Cleanup(func() { check(t, module.Close()) })
	check(t, module.Add(".", append(files, scratch.GoMod("1.21"))...))
	if out, err := module.Go(t.Context(), env, "test", "-c", "-vet=off", "-ldflags=-s -w", "-o", "tests"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return module
}

// sortFiles parses the files that can take faults, and returns the others as they are.
func sortFiles(t *testing.T, files []emit.File) (code *goPackage, assembly []*asmFile, others []emit.File) {
	var goFiles []emit.File
	for _, f := range files {
		built, err := builtHere(f)
		check(t, err)
		switch {
		case !built:
		case strings.HasSuffix(f.Name, ".go") && !strings.HasSuffix(f.Name, "_test.go"):
			goFiles = append(goFiles, f)
		case strings.HasSuffix(f.Name, ".s") && runtime.GOARCH == "amd64" && !strings.Contains(string(f.Data), "\tCPUID"):
			file, err := parseAssembly(f.Name, string(f.Data), rewrites)
			check(t, err)
			assembly = append(assembly, file)
		default:
			others = append(others, f)
		}
	}
	code, err := parseGo(goFiles)
	check(t, err)
	return code, assembly, others
}

// An outcome is how a run ended.
type outcome struct {
	failed, hung bool
	output       string
	cpu          time.Duration
}

// run runs the tests that match a pattern, under a fault or 0. A limit above 0
// bounds their CPU time.
func (b *testBinary) run(t *testing.T, pattern string, id int, limit time.Duration) outcome {
	const watchdogExit = 3
	ctx := t.Context()
	if limit > 0 {
		// A loop in assembly can hold up the collector, and with it the watchdog.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 30*limit)
		defer cancel()
	}
	cmd := exec.CommandContext(ctx, filepath.Join(b.module.Dir, "tests"), "-test.failfast", "-test.run="+pattern)
	cmd.Dir = b.module.Dir
	cmd.Env = append(cmd.Environ(), fmt.Sprint("PLANTED_FAULT=", id), "GOMAXPROCS=2", "GOGC=400", "GOTRACEBACK=none")
	if limit > 0 {
		cmd.Env = append(cmd.Env, fmt.Sprint("PLANTED_LIMIT=", limit))
	}
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		check(t, err)
	}
	return outcome{
		failed: err != nil,
		hung:   err != nil && (cmd.ProcessState.ExitCode() == watchdogExit || ctx.Err() != nil),
		output: string(out),
		cpu:    cmd.ProcessState.UserTime(),
	}
}

// runSound runs tests with no fault, which they must pass.
func (b *testBinary) runSound(t *testing.T, pattern string) outcome {
	o := b.run(t, pattern, 0, 0)
	if o.failed {
		t.Fatalf("%s fails with no fault:\n%s", pattern, o.output)
	}
	return o
}

// runnable returns the faults outside the back ends that this CPU lacks. The
// name of an assembly function ends in that of its back end.
func (b *testBinary) runnable(t *testing.T) (faults []*fault) {
	lacking := b.runSound(t, "^TestAuditSwitches$").output
	for _, f := range b.faults {
		runs := true
		for line := range strings.Lines(lacking) {
			name, ok := strings.CutPrefix(strings.TrimSpace(line), "lacks ")
			runs = runs && (!ok || f.routines == nil || !strings.HasSuffix(f.routines[0], name))
		}
		if runs {
			faults = append(faults, f)
		}
	}
	return faults
}
