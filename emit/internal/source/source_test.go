package source

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/plantest"
	"github.com/invgen/invgen/internal/surface"
)

func TestErrorsReachThePart(t *testing.T) {
	planted := errors.New("planted")
	if got := Join(Text{Go: "a"}, Text{Err: planted}, Text{Go: "b"}).In(Arith, Core); !errors.Is(got.Err, planted) {
		t.Errorf("the part has the error %v", got.Err)
	}
	if Decls(jen.Func().Op("{")).Err == nil {
		t.Error("a broken declaration gives no error")
	}
	p := plantest.Plan(t, "modulus: 7", plan.Needs{})
	if Template("modulus", p).Err == nil || HasTemplate("modulus", p) || !HasTemplate("element", p) {
		t.Error("a fixed modulus sees a run-time template, or misses its own")
	}
}

func TestNoTemplateReplacesAnother(t *testing.T) {
	for name, text := range map[string]string{"fixed/a.go.tmpl": "b", "tests/fixed/b.tmpl": `{{define "piece"}}b{{end}}`} {
		files := fstest.MapFS{"shared/a.go.tmpl": {Data: []byte(`a{{define "piece"}}a{{end}}`)}, name: {Data: []byte(text)}}
		if _, err := parse(files, surface.Fixed); err == nil {
			t.Errorf("%s replaces a shared template", name)
		}
		if _, err := parse(files, surface.Runtime); err != nil {
			t.Errorf("%s gets in the way of the other kind: %v", name, err)
		}
	}
}

func TestBoundsBecomeComments(t *testing.T) {
	text := Template("safegcd", plantest.Plan(t, "modulus: p256", plan.Needs{Divsteps: true}))
	if want := ":\n// ⌈(9437·256 + 1)/4096⌉ = 590 ≤ 10·(20 + 20 + 19)\n//\n"; text.Err != nil || !strings.Contains(text.Go, want) {
		t.Errorf("there is no %q in\n%s%v", want, text.Go, text.Err)
	}
}

func TestPortableLeavesTheNameToDispatch(t *testing.T) {
	for entries, want := range map[string]string{"modulus: p256": "mulGeneric", "modulus: p256, assembly: false": "mul"} {
		if got := Portable(plantest.Plan(t, entries, plan.Needs{}), plan.Mul); got.Name != want {
			t.Errorf("with %s the Go is named %s, want %s", entries, got.Name, want)
		}
	}
}

func TestSpellOut(t *testing.T) {
	want := []string{"m = 0x1" + strings.Repeat("0", 63), "      0", "  = 2^256"}
	if got := SpellOut("m", new(big.Int).Lsh(big.NewInt(1), 256)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
