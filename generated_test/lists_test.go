package generated

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/testlists"
	"github.com/invgen/invgen/spec"
)

// A package of one function passes go vet and its own tests. Those must fail once that
// function does nothing.
func TestSingleFunctions(t *testing.T) {
	t.Parallel()
	sound, idle, count := newModule(t), newModule(t), 0
	for i, single := range testlists.Singles(t, testlevel.Pick(9, 9, 1)) {
		if i%testlevel.Pick(13, 1, 1) != 0 {
			continue
		}
		s, err := spec.Parse("p.yaml", fmt.Appendf(nil, "{package: p%d%s, %s}", i, strings.ToLower(single.Function), single.Spec))
		must(t, err)
		p := generate(t, s)
		must(t, sound.Add(p.Name, p.Files...))
		must(t, idle.Add(p.Name, withIdle(t, p.Files, single.Function)...))
		count++
	}
	goCommand(t, sound, nil, "vet", "./...")
	wantPassed(t, goCommand(t, sound, nil, "test", "-vet=off", "-short", "./..."), count)

	out, _ := idle.Go(t.Context(), nil, "test", "-vet=off", "-short", "./...")
	if failed := bytes.Count(out, []byte("\nFAIL\t")); failed != count || bytes.Contains(out, []byte("build failed")) {
		t.Errorf("the tests of %d packages in %d notice a function that does nothing:\n%s", failed, count, out)
	}
}

// withIdle makes a function return zero values at once, or its receiver in place of a nil *Element.
func withIdle(t *testing.T, files []emit.File, function string) (changed []emit.File) {
	t.Helper()
	head := regexp.MustCompile(`(?m)^func (?:\(z \*?Element\) )?` + function + `\([^)]*\) (?:\(?([^{)]*)\)? )?\{`)
	zeros := strings.NewReplacer("*Element", "z", "*Modulus", "nil", "*big.Int", "new(big.Int)", "[]byte", "nil", "error", "nil",
		"string", `""`, "bool", "false", "int", "0")
	found := false
	for _, f := range files {
		f.Data = head.ReplaceAllFunc(f.Data, func(text []byte) []byte {
			found = true
			return fmt.Appendf(nil, "%s if true { return %s };", text, zeros.Replace(string(head.FindSubmatch(text)[1])))
		})
		changed = append(changed, f)
	}
	if !found {
		t.Fatalf("nothing declares %s", function)
	}
	return changed
}
