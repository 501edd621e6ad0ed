package spec

import (
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec/internal/document"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/ident"
	"github.com/invgen/invgen/spec/internal/limit"
)

// sets lists the values of API, from the smallest.
var sets = []API{InverseAPI, StandardAPI, FieldAPI}

// api reads one set, or a list of sets and functions. A set's name may have
// capitals, so Inverse is the function only in a list.
func (r *reader) api(key string, n document.Node) error {
	items, err := n.ListItems(key, limit.MaxYAMLNodes, "[Add, Mul, Inverse]")
	if err != nil {
		return err
	}
	if len(items) == 0 {
		return n.At.Errorf("api is an empty list; name a set or a function, as in [Add, Mul, Inverse]")
	}
	isList := n.Kind == document.List || strings.ContainsAny(n.Text, "[,")
	for _, item := range items {
		word, err := item.Word("an item of api")
		if err != nil {
			return err
		}
		switch set := API(strings.ToLower(word)); {
		case slices.Contains(sets, set) && (!isList || word != "Inverse"):
			r.spec.API = sets[max(slices.Index(sets, set), slices.Index(sets, r.spec.API))]
		case isList || ident.IsExported(word):
			r.spec.places[key+"."+word] = item.At
			r.spec.Functions = append(r.spec.Functions, word)
		default:
			r.spec.API = set // which resolveAPI refuses
		}
	}
	return nil
}

func (s *Spec) resolveAPI() error {
	s.Functions = slices.Compact(slices.Sorted(slices.Values(s.Functions)))
	switch {
	case s.API == "" && s.Functions == nil:
		s.API = StandardAPI
	case s.API != "" && !slices.Contains(sets, s.API):
		return s.Errorf("api", "%s", unknownSet(s.API))
	case s.API == InverseAPI && s.Functions == nil && s.Extras != Extras{}:
		return s.Errorf("extras", "extras build on more than api: inverse has; use api: standard, or remove them")
	}
	return nil
}

func unknownSet(given API) string {
	names := []string{string(InverseAPI), string(StandardAPI), string(FieldAPI)}
	return "unknown api " + fault.Quote(string(given)) + "; " + suggest.Hint(string(given), names, "use inverse, standard or field, or a list such as [Add, Mul, Inverse]")
}
