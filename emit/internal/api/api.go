// Package api writes the exported surface of a package, and its tests. Package
// surface says which names that is, and which template declares each.
package api

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
)

// Write returns the declarations of the plan's API. A template goes to the file
// of its own name, and so does the one that tests it.
func Write(p *plan.Plan) []source.Part {
	parts := append(fieldSupport(p), exponents(p))
	topics := []source.Topic{"values_test", extrasTest, "example_test"}
	for _, name := range offered(p) {
		if topic := source.Topic(name.Template); topic != "" && !slices.Contains(topics, topic) {
			topics = append(topics, topic, topic.Test())
		}
	}
	for _, topic := range topics {
		if !topic.IsTest() || source.HasTemplate(string(topic), p) {
			part := source.Template(string(topic), p).In(topic, source.Exported)
			part.Verbatim = topic == extrasTest
			parts = append(parts, part)
		}
	}
	return parts
}

// extrasTest is the topic of the tests of the extras and the exponents.
const extrasTest source.Topic = "extras_test"

// offered returns the API and, for a list or an extension, the functions that it may call.
func offered(p *plan.Plan) surface.Names {
	if p.Spec.Functions == nil && p.Extensions != nil {
		batch, _ := surface.All(surface.Fixed).Find("BatchInverse")
		return append(slices.Clip(p.API), batch)
	} else if p.Spec.Functions == nil {
		return p.API
	}
	helpers := slices.DeleteFunc(surface.Helpers(surface.KindOf(p.Spec)), func(n surface.Name) bool { return n.Inverts() && !p.API.Inverts() })
	return slices.Concat(p.API, helpers)
}
