package verify

import (
	"bytes"
	_ "embed"
	"fmt"
	"math/big"
	"strings"
	"text/template"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/internal/trace"
	"github.com/invgen/invgen/spec"
)

//go:embed harness.go.tmpl
var harnessText string

var harnessTemplate = template.Must(template.New("harness").Parse(harnessText))

// modeVariable tells the harness what to do: "list" its back ends, or "serve"
// every call on each of them in turn.
const modeVariable = "INVGEN_TRACE"

// A harness is a pair of test files that makes an emitted package traceable.
type harness struct {
	calls []call
	files []emit.File
}

// newHarness returns a harness for some functions of a resolved spec's package.
func newHarness(s *spec.Spec, api surface.Names, functions []string, longBatch int) (*harness, error) {
	if longBatch <= shortBatch {
		return nil, fmt.Errorf("a long batch must have more than %d elements", shortBatch)
	}
	var h harness
	var values pool
	classes := kindOf(s).classes(&values, s)
	for _, function := range functions {
		calls, err := classCalls(function, api, classes, longBatch)
		if err != nil {
			return nil, err
		}
		h.calls = append(h.calls, calls...)
	}
	var literals []string
	for _, x := range values.limbs {
		literals = append(literals, limbList(x, s))
	}
	var source bytes.Buffer
	err := harnessTemplate.Execute(&source, struct {
		Package, Mode             string
		Limbs, WordSize, Operands int
		Residues                  bool
		Extensions                []spec.Extension
		Kind                      kind
		Values                    []string
		Calls                     []call
	}{s.Package, modeVariable, limbCount(s), s.WordSize, longBatch, s.Extras.CRT, s.Extensions, kindOf(s), literals, h.calls})
	// These names sort after "invgen_", so the package's init functions run first.
	h.files = []emit.File{
		{Name: "trace_driver_test.go", Data: trace.Driver(s.Package)},
		{Name: "trace_harness_test.go", Data: source.Bytes()},
	}
	return &h, err
}

// limbList writes the limbs of x, low one first, with commas between them.
func limbList(x *big.Int, s *spec.Spec) string {
	size := s.WordSize / 8
	limbs := make([]string, limbCount(s))
	rest := x.FillBytes(make([]byte, size*len(limbs)))
	for i := range limbs {
		end := len(rest) - i*size
		limbs[i] = fmt.Sprintf("%#x", rest[end-size:end])
	}
	return strings.Join(limbs, ", ")
}

// cases names what the harness serves on one back end.
func (h *harness) cases(inverseLimit int) []trace.Case {
	cases := make([]trace.Case, len(h.calls))
	for i, c := range h.calls {
		cases[i].Name = c.Name
		// A gcd runs the same code for every length, so the short moduli are enough to reach its end.
		function, class, _ := strings.Cut(c.Name, ", ")
		if function == "Inverse" || (function == "GCD" || function == "LCM") && strings.HasPrefix(class, "short") {
			cases[i].Limit = inverseLimit
		}
		for _, s := range c.Secrets {
			cases[i].Secrets = append(cases[i].Secrets, s.Name)
		}
	}
	return cases
}
