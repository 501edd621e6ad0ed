package surface

import (
	"slices"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec"
)

// CheckFunctions refuses a function in the spec's list that does not exist, or
// that the package cannot have.
func CheckFunctions(p Package) error {
	s := p.Spec
	for _, name := range s.Functions {
		key := "api." + name
		isNamed := func(r row) bool { return r.IsFunction() && Short(r.ID) == name }
		rows := rowsFor(KindOf(s))
		switch i := slices.IndexFunc(rows, isNamed); {
		case i >= 0 && rows[i].possible(p):
		case i >= 0:
			return s.Errorf(key, "%s needs %s", name, rows[i].when.needs)
		case !slices.ContainsFunc(table, isNamed):
			return s.Errorf(key, "unknown function %.64q in api; %s", name, suggest.Hint(name, listable(), "invgen -list names the functions"))
		case s.Runtime:
			return s.Errorf(key, "%s needs a fixed modulus; remove it, or give one", name)
		default:
			return s.Errorf(key, "%s needs modulus: runtime, and this modulus is fixed; remove it", name)
		}
	}
	return nil
}

// listable returns all that a list may name.
func listable() []string {
	names := []string{string(spec.StandardAPI), string(spec.FieldAPI)}
	for _, r := range table {
		if r.IsFunction() && !slices.Contains(names, Short(r.ID)) {
			names = append(names, Short(r.ID))
		}
	}
	return names
}

// standardMethods are the names for which go vet demands a certain signature.
var standardMethods = []string{
	"Format", "GobDecode", "GobEncode", "MarshalJSON", "MarshalXML", "ReadByte", "ReadRune",
	"UnmarshalJSON", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte",
}

// CheckExponents refuses an exponent whose name is taken. The methods of every
// algorithm and extra count, so that changing one of those keys never breaks
// another. Those of the field, and those that only a list has, count only where they
// are asked for.
func CheckExponents(s *spec.Spec) error {
	for _, e := range s.Exponents {
		key := "exponents." + e.Name
		for _, r := range rowsFor(KindOf(s)) {
			switch {
			case r.ID != "Element."+e.Name:
			case includes(spec.StandardAPI, r.Set):
				return s.Errorf(key, "%s clashes with a method of Element; choose another name", e.Name)
			case slices.Contains(s.Functions, e.Name):
				return s.Errorf(key, "%s clashes with a method that the list in api names; choose another name, or remove one of them", e.Name)
			case r.askedBy(s):
				return s.Errorf(key, "%s clashes with a method that api: field adds; choose another name, or remove the exponent", e.Name)
			}
		}
		if slices.Contains(standardMethods, e.Name) {
			return s.Errorf(key, "%s clashes with a standard interface's method; choose another name", e.Name)
		}
	}
	return nil
}
