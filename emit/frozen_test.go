package emit

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit/internal/link"
	"github.com/invgen/invgen/emit/internal/plan"
)

func planned(t *testing.T, text string) (*plan.Plan, []writer) {
	t.Helper()
	p, a, err := planOf(t.Context(), parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return p, writers(a)
}

func TestAWriterThatChangesThePlanFails(t *testing.T) {
	for name, fault := range map[string]struct {
		field string
		plant func(*plan.Plan)
	}{
		"a slice dropped":     {"Backends", func(p *plan.Plan) { p.Backends = nil }},
		"a slice reordered":   {"Backends", func(p *plan.Plan) { slices.Reverse(p.Backends) }},
		"a gate copied":       {"Backends", func(p *plan.Plan) { p.Backends[0].Gate = new(*p.Backends[0].Gate) }},
		"a count in a slice":  {"Divsteps", func(p *plan.Plan) { p.Divsteps.Runs[0]-- }},
		"a word of a big.Int": {"Constants", func(p *plan.Plan) { p.Constants.Inverse.Bits()[0] ^= 1 }},
		"a sign of a big.Int": {"Powers", func(p *plan.Plan) { p.Powers[0].Exponent.Neg(p.Powers[0].Exponent) }},
		"a flag of the ring":  {"Ring", func(p *plan.Plan) { p.Prime = false }},
		"a key of the spec":   {"Spec", func(p *plan.Plan) { p.Spec.Package = "q" }},
		"a promise":           {"API", func(p *plan.Plan) { p.API[0].Timing.Sentence = "Soon." }},
	} {
		p, list := planned(t, "{modulus: 2^127 - 1, exponents: {Cube: 3}}")
		planted := writer{"planted", func(p *plan.Plan) link.Offer { fault.plant(p); return link.Offer{} }}
		_, err := write(p, slices.Insert(list, 1, planted))
		if err == nil || !strings.Contains(err.Error(), "planted: the plan's field "+fault.field) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestTheOrderOfTheWritersDoesNotMatter(t *testing.T) {
	for _, text := range samples {
		p, list := planned(t, text)
		usual, err := write(p, list)
		if err != nil {
			t.Fatal(err)
		}
		slices.Reverse(list)
		reversed, err := write(p, list)
		if err != nil {
			t.Fatal(err)
		}
		for _, reach := range []plan.Reach{usual.Reach, reversed.Reach} { // its lists are sets
			slices.Sort(reach.IDs)
			slices.SortFunc(reach.Backends, func(a, b plan.Backend) int { return slices.Index(p.Backends, a) - slices.Index(p.Backends, b) })
		}
		if !reflect.DeepEqual(reversed, usual) {
			t.Errorf("%s: the order of the writers changes the files", text)
		}
	}
}
