package spec

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/tower"
	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/document"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/number"
)

const extensionExample = "E4: [u^2 - 3, v^2 - u]"

func (r *reader) extensions(key string, n document.Node) error {
	entries, err := extensionEntries(key, n)
	if err != nil {
		return err
	}
	for _, e := range entries {
		name, err := e.Key.Word("an extension's name")
		if err != nil {
			return err
		}
		what := "the extension " + fault.Quote(name)
		items, err := e.Value.ListItems(what, tower.MaxDegree, "[u^2 - 3, v^2 - u]")
		if err != nil {
			return err
		}
		extension := Extension{Name: name}
		r.spec.places[key+"."+name] = e.Key.At
		for i, item := range items {
			text, err := item.Word("a polynomial of " + what)
			if err != nil {
				return err
			}
			r.spec.places[fmt.Sprint(key, ".", name, ".", i)] = item.At
			extension.Tower = append(extension.Tower, text)
		}
		r.spec.Extensions = append(r.spec.Extensions, extension)
	}
	return nil
}

// entryStart matches where an entry begins in a flag's value. Commas part the polynomials of
// one entry too, and a polynomial may be an equation, so only a type's name tells.
var entryStart = regexp.MustCompile(`(?:^|[,;])\s*([A-Z]\w*)\s*[=:]`)

func extensionEntries(key string, n document.Node) (entries []document.Entry, err error) {
	text := charset.Plain(n.Text)
	starts := entryStart.FindAllStringSubmatchIndex(text, -1)
	if n.Kind != document.Scalar || starts == nil || starts[0][0] > 0 {
		return n.MapEntries(key, limit.MaxYAMLNodes, extensionExample)
	}
	for i, at := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		entries = append(entries, document.Entry{Key: document.Text(text[at[2]:at[3]], n.At), Value: document.Text(text[at[1]:end], n.At)})
	}
	return entries, nil
}

// Assembly takes the name too, so it keeps to ASCII.
var typeName = regexp.MustCompile(`^[A-Z]\w*$`)

func (s *Spec) resolveExtensions() error {
	const key = "extensions"
	switch {
	case len(s.Extensions) == 0:
		s.Extensions = nil
		return nil
	case len(s.Extensions) > limit.MaxExtensions:
		return s.Errorf(key, "there are %d extensions; keep to %d", len(s.Extensions), limit.MaxExtensions)
	case s.Modulus.Bit(0) == 0:
		return s.Errorf(key, "extensions need an odd prime modulus, and this one is even; remove the key, or give such a prime")
	case !s.Modulus.ProbablyPrime(0):
		return s.Errorf(key, "extensions need an odd prime modulus, and this one is composite; remove the key, or give such a prime")
	}
	var resolved []Extension
	for _, e := range s.Extensions {
		key := key + "." + e.Name
		switch {
		case len(e.Name) > limit.MaxNameSize:
			return s.Errorf(key, "the extension name %s is too long; keep to %d bytes", fault.Quote(e.Name), limit.MaxNameSize)
		case !typeName.MatchString(e.Name):
			return s.Errorf(key, "the extension name %s is not an exported Go identifier in ASCII; use letters and digits after a capital, as in %s", fault.Quote(e.Name), extensionExample)
		case slices.ContainsFunc(resolved, func(o Extension) bool { return o.Name == e.Name }):
			return s.Errorf(key, "the extension name %s is repeated; rename or remove one", e.Name)
		case len(e.Tower) == 0:
			return s.Errorf(key, "the extension %s has no polynomial; give it one or more, as in %s", e.Name, extensionExample)
		}
		plain := make([]string, len(e.Tower))
		for i, text := range e.Tower {
			plain[i] = number.PlainExpression(subscripts.Replace(text))
		}
		ring, err := tower.Parse(s.Modulus, plain)
		if bad, ok := errors.AsType[*tower.StepError](err); ok {
			return s.Errorf(fmt.Sprint(key, ".", bad.Step), "in %s's polynomial %s: %v", e.Name, fault.Quote(e.Tower[bad.Step]), err)
		}
		for i, step := range ring.Steps() {
			plain[i] = step.String()
		}
		resolved = append(resolved, Extension{e.Name, plain})
	}
	slices.SortFunc(resolved, func(a, b Extension) int { return cmp.Compare(a.Name, b.Name) })
	s.Extensions = resolved
	return nil
}

// subscripts lets x₁ stand for the variable x1.
var subscripts = strings.NewReplacer("₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9")
