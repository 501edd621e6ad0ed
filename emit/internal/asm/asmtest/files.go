// Package asmtest helps to test the packages that write assembly.
package asmtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/plantest"
)

// Plan plans safegcd for a spec, which is a YAML flow mapping without its braces.
func Plan(t *testing.T, entries string) *plan.Plan {
	t.Helper()
	return plantest.Plan(t, entries, plan.Needs{Divsteps: true})
}

// Alone returns the text of a file that has only this function.
func Alone(t *testing.T, f asm.File, fn *asm.Function) string {
	t.Helper()
	text, err := f.Print([]*asm.Function{fn})
	must(t, err)
	return text
}

// Body returns what follows the head of the only function in a text.
func Body(text string) string {
	_, body, _ := strings.Cut(text, "\nTEXT ")
	return body
}

// Steps returns how many divsteps are written out in that body.
func Steps(text string) int {
	body := Body(text)
	return strings.Count(body, "DIVSTEP") + 4*strings.Count(body, "DIVSTEPS_5")
}

// CheckFiles requires files to hold exactly the plan's back ends for an
// architecture, and each of their functions to make a good file alone.
func CheckFiles(t *testing.T, p *plan.Plan, arch cpu.Arch, files []asm.File) {
	t.Helper()
	var written []plan.Backend
	for _, f := range files {
		for _, fn := range f.Funcs {
			text := Alone(t, f, fn)
			assemble(t, arch, text, fn.Constants())
			checkText(t, fn, text)
			for _, other := range f.Funcs {
				if other.Backend != fn.Backend && strings.Contains(text, string(other.Backend.Routine)+other.Backend.Gate.Name) {
					t.Errorf("a file with only %s speaks of %s", fn.Name, other.Name)
				}
			}
			written = append(written, fn.Backend)
		}
	}
	planned := slices.DeleteFunc(slices.Clone(p.Backends), func(b plan.Backend) bool { return b.Gate.Arch != arch })
	for _, b := range slices.Concat(planned, written) {
		if inPlan, inFiles := slices.Contains(planned, b), slices.Contains(written, b); inPlan != inFiles {
			t.Errorf("%s for %v is planned: %v, but written: %v", b.Routine, b.Gate, inPlan, inFiles)
		}
	}
}

var (
	comments = regexp.MustCompile(`//.*|/\*.*\*/`)
	defines  = regexp.MustCompile(`#define (\w+)`)
	words    = regexp.MustCompile(`\w+`)
)

// checkText looks for what a person would not write.
func checkText(t *testing.T, fn *asm.Function, text string) {
	t.Helper()
	code, count := comments.ReplaceAllString(text, ""), map[string]int{}
	for _, word := range words.FindAllString(code, -1) {
		count[word]++
	}
	for _, m := range defines.FindAllStringSubmatch(code, -1) {
		if count[m[1]] < 2 {
			t.Errorf("%s does not use the name %s", fn.Name, m[1])
		}
	}
	lines := strings.Split(text, "\n")
	for i := 2; i < len(lines); i++ {
		if lines[i] == lines[i-1] && lines[i] == lines[i-2] {
			t.Errorf("%s has the line %q three times running", fn.Name, lines[i])
		}
	}
}

// assemble gives a text to Go's assembler, with 1 for each of these Go constants.
func assemble(t *testing.T, arch cpu.Arch, text string, constants []string) {
	t.Helper()
	var header strings.Builder
	for _, name := range constants {
		fmt.Fprintf(&header, "#define const_%s 1\n", name)
	}
	dir := t.TempDir()
	for name, data := range map[string]string{"a.s": text, "go_asm.h": header.String(), "textflag.h": "#define RODATA 8\n#define NOPTR 16\n"} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(data), 0o644))
	}
	cmd := exec.CommandContext(t.Context(), "go", "tool", "asm", "-p", "p", "a.s")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOOS=linux", "GOARCH="+string(arch))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("Go's assembler: %v\n%s", err, out)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// States requires a text to state each of these bounds.
func States(t *testing.T, text string, bounds plan.Bounds) {
	t.Helper()
	if len(bounds) == 0 {
		t.Error("there are no bounds to look for")
	}
	for _, b := range bounds {
		if !strings.Contains(text, b.Formula()) {
			t.Errorf("the text does not state this bound: %v", b)
		}
	}
}
