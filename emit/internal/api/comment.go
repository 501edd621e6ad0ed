package api

import (
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
)

// Comment returns the package comment.
func Comment(p *plan.Plan) source.Text {
	return source.Expand("doc.go", commentView{source.View{Plan: p}})
}

// commentView is what the template of the package comment sees.
type commentView struct{ source.View }

// ConstantTimeLines lists the functions that promise constant time.
func (v commentView) ConstantTimeLines() []string {
	promised, _ := v.API.Functions()
	return wrap(surface.SortedShort(promised))
}

// VariableTimeLines lists the other functions.
func (v commentView) VariableTimeLines() []string {
	_, others := v.API.Functions()
	return wrap(surface.SortedShort(others))
}

// ProvableLines lists the functions that -prove covers.
func (v commentView) ProvableLines() []string { return wrap(surface.SortedShort(v.API.Provable())) }

// Unprovable says why it covers none, if the modulus is the reason.
func (v commentView) Unprovable() string { return surface.Package{Spec: v.Spec}.Unprovable() }

// SpecLines returns a spec that gives this package.
func (v commentView) SpecLines() []string { return specLines(v.Plan) }

// wrap separates items with commas, on lines that suit an indented comment.
func wrap(items []string) (lines []string) {
	const width = 70
	for _, item := range items {
		last := len(lines) - 1
		switch {
		case last < 0:
			lines = []string{item}
		case len(lines[last])+len(item) < width:
			lines[last] += ", " + item
		default:
			lines = append(lines[:last], lines[last]+",", item)
		}
	}
	return lines
}

func indented(prefix string, lines []string) (result []string) {
	for _, line := range lines {
		result = append(result, strings.TrimRight(prefix+line, " "))
	}
	return result
}
