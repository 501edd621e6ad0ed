package surface

import (
	"cmp"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec"
)

// A row is a name, and the three things that decide whether a package has it.
type row struct {
	Name
	kinds kinds
	when  condition // the zero value for every package
}

// A condition is what a package needs if it is to have a name.
type condition struct {
	holds func(Package) bool
	needs string // completes "The function needs …", and gives a remedy
	asks  bool   // whether a spec that meets it has thereby asked for the name
}

func (r row) possible(p Package) bool { return r.when.holds == nil || r.when.holds(p) }

// rowsFor returns the rows of one kind of modulus, with their calls as it makes them.
func rowsFor(kind Kind) (rows []row) {
	modulus := map[Kind]string{Runtime: ", m"}[kind]
	for _, r := range table {
		if slices.Contains(r.kinds, kind) {
			r.Call.Statement = strings.ReplaceAll(r.Call.Statement, "[, m]", modulus)
			rows = append(rows, r)
		}
	}
	return rows
}

// listed stands for the set of a function that has none, so that only a list can ask for it.
const listed spec.API = ""

// sets lists the values of the api key. Each has the names of those before it.
var sets = []spec.API{spec.InverseAPI, spec.StandardAPI, spec.FieldAPI}

// includes reports whether one set has the names of another.
func includes(set, other spec.API) bool {
	return other != listed && slices.Index(sets, other) <= slices.Index(sets, set)
}

// askedBy reports whether a spec asks for the name. Every list asks for the types
// and constants, and for the one function that makes a Modulus.
func (r row) askedBy(s *spec.Spec) bool {
	set := s.API
	if s.Functions == nil {
		set = cmp.Or(set, spec.StandardAPI)
	} else if !r.IsFunction() || r.ID == "NewModulus" || r.when.asks || slices.Contains(s.Functions, Short(r.ID)) {
		return true
	}
	return includes(set, r.Set)
}

func from(set spec.API, rows ...row) []row {
	for i := range rows {
		rows[i].Set = set
	}
	return rows
}

type kinds []Kind

var fixed, runtime, both = kinds{Fixed}, kinds{Runtime}, kinds{Fixed, Runtime}

// declares returns the row of a constant or a type.
func (k kinds) declares(id, template string) row { return k.untraced(id, template, Timing{}) }

// untraced returns the row of a function that the constant-time check does not call.
func (k kinds) untraced(id, template string, t Timing) row { return k.function(id, template, t, 0, "") }

func (k kinds) function(id, template string, t Timing, secrets Secrets, statement string) row {
	return row{Name: Name{ID: id, Template: template, Timing: t, Call: Call{secrets, statement}}, kinds: k}
}

// only limits a name to the packages that meet a condition.
func (r row) only(when condition) row {
	r.when = when
	r.Needs, _, _ = strings.Cut(strings.Replace(when.needs, ";", ",", 1), ",")
	return r
}
