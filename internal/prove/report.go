package prove

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A Verdict is what became of a proof.
type Verdict int

// The verdicts, in the order of the report.
const (
	Proved Verdict = iota
	NotProved
	Failed
)

func (v Verdict) String() string { return [...]string{"proved", "not proved", "FAILED"}[v] }

// A Line is the verdict on one function, under some builds.
type Line struct {
	Function string // without "Element."
	Builds   []string
	Verdict  Verdict
	Reason   string // why it is not proved, or where and how it failed
	Prime    bool   // whether the proof takes m to be a prime

	id       string
	assembly bool
}

// A Report says what was proved of a package.
type Report struct {
	// Refusal says why the folder is unfit for any proof. There are then no lines.
	Refusal error

	// Lines has one for each function, or several where builds differ.
	Lines []Line

	spec       *spec.Spec
	api        surface.Names
	extensions []*claims.Extension
}

// dependent is the error of a function that calls one that failed.
type dependent struct {
	callee string
	err    error
}

func (d *dependent) Error() string {
	if inner, ok := errors.AsType[*dependent](d.err); ok {
		return inner.Error()
	}
	return "it calls " + d.callee + ", which failed"
}

func newLine(id string, o outcome, builds ...folder.Build) Line {
	l := Line{Function: surface.Short(id), Prime: o.Prime && o.err == nil, id: id, assembly: o.assembly}
	for _, b := range builds {
		l.Builds = append(l.Builds, b.Name)
	}
	if o.err != nil {
		l.Verdict, l.Reason = Failed, o.err.Error()
	}
	if isOutOfScope(o.err) {
		l.Verdict = NotProved
	}
	return l
}

func (l Line) sameVerdict(m Line) bool {
	return m.Verdict == l.Verdict && m.Reason == l.Reason && m.Prime == l.Prime
}

// add joins the lines that differ only in their builds.
func (r *Report) add(lines ...Line) {
	for _, l := range lines {
		if i := slices.IndexFunc(r.Lines, func(m Line) bool { return m.id == l.id && m.sameVerdict(l) }); i < 0 {
			r.Lines = append(r.Lines, l)
		} else {
			r.Lines[i].Builds = append(r.Lines[i].Builds, l.Builds...)
		}
	}
	slices.SortStableFunc(r.Lines, func(a, b Line) int {
		return cmp.Or(cmp.Compare(a.Verdict, b.Verdict), strings.Compare(a.Function, b.Function))
	})
}

func (r *Report) has(v Verdict) bool {
	return slices.ContainsFunc(r.Lines, func(l Line) bool { return l.Verdict == v })
}

// Failed reports whether the folder was refused, or any proof failed.
func (r *Report) Failed() bool { return r.Refusal != nil || r.has(Failed) }

// proved reports whether a function is proved in every build.
func (r *Report) proved(id string) bool {
	builds := 0
	for _, l := range r.Lines {
		if l.id == id && l.Verdict == Proved {
			builds += len(l.Builds)
		}
	}
	return builds == len(folder.Builds)
}

// promised returns the exported functions that promise constant time. One that the spec
// does not account for might, so it counts too.
func (r *Report) promised() []string {
	ids, _ := r.api.Functions()
	for _, l := range r.Lines {
		if isExported(l.id) && !r.api.Has(l.id) && !slices.Contains(ids, l.id) {
			ids = append(ids, l.id)
		}
	}
	return ids
}

// Unproved names what keeps the package from a whole proof: Inverse if it has one, and each
// function that promises constant time, unless it is proved in every build.
func (r *Report) Unproved() (names []string) {
	ids := r.promised()
	if r.api.Has(inverseID) {
		ids = append(ids, inverseID)
	}
	for _, id := range ids {
		if !r.proved(id) {
			names = append(names, surface.Short(id))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
