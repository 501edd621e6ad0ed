package link

import (
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/amd64"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/plantest"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
)

// linkText links Go and its tests as a package whose API is the function F, and
// returns all the text.
func linkText(t *testing.T, code, tests string) (string, error) {
	t.Helper()
	p := *plantest.Plan(t, "modulus: 7, assembly: false", plan.Needs{})
	p.API = surface.Names{{ID: "F", Timing: surface.Timing{Sentence: "It takes its time."}}}
	linked, err := Link(&p, Offer{Go: []source.Part{source.Text{Go: code}.In("a", source.Core), source.Text{Go: tests}.In("a_test", source.Core)}})
	if err != nil {
		return "", err
	}
	var all strings.Builder
	for _, f := range linked.Files {
		all.Write(f.Data)
	}
	return all.String(), nil
}

func TestOnlyRealReferencesKeep(t *testing.T) {
	text, err := linkText(t, `
type first struct{ field int }
type second int

func (first) method() int  { return bits.Len(used) }
func (second) method() int { return len(errors.New("").Error()) }

const (
	used = 1
	// unused has a comment.
	unused = 2
)

var field, local = 1, 2

// F does something.
func F() int {
	local, big := 1, first{}
	return big.method() + big.field + local
}
`, `
func TestKept(t *testing.T) { helper() }
func helper() { F() }
func TestDropped(t *testing.T) { second(0).method(); otherHelper() }
func otherHelper() {}
`)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"func (first) method", "used = 1", `import "math/bits"`, "TestKept", "func helper", "// F does something.\n// It takes its time.\nfunc F"} {
		if !strings.Contains(text, want) {
			t.Errorf("there is no %q in\n%s", want, text)
		}
	}
	for _, gone := range []string{"second", "errors", "unused", "var field", "math/big", "TestDropped", "otherHelper"} {
		if strings.Contains(text, gone) {
			t.Errorf("%q is kept in\n%s", gone, text)
		}
	}
}

func TestAPIMustMatchItsTable(t *testing.T) {
	for code, want := range map[string]string{
		"func G() {}":                   "nothing declares F",
		"func F() { G() }\nfunc G() {}": "the API needs G",
		"func F() { helper() }":         "the API needs helper",
	} {
		if _, err := linkText(t, code, "func helper() {}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", code, err, want)
		}
	}
}

func TestAssemblyMustMatchThePlan(t *testing.T) {
	with, without := plantest.Plan(t, "modulus: p256", plan.Needs{Divsteps: true}), plantest.Plan(t, "modulus: p256, assembly: false", plan.Needs{})
	if _, err := newBackends(with, amd64.Write(with)); err == nil || !strings.Contains(err.Error(), "arm64 assembly, and nothing wrote it") {
		t.Errorf("missing assembly gives %v", err)
	}
	if _, err := newBackends(without, amd64.Write(with)); err == nil || !strings.Contains(err.Error(), "not in the plan") {
		t.Errorf("assembly without a caller gives %v", err)
	}
}
