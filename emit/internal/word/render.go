package word

import (
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"
)

// A scope is a set of variable names.
type scope map[string]bool

// mentions lists every name that the block reads or writes.
func (b *Block) mentions() (names []string) {
	for _, s := range b.stmts {
		names = slices.Concat(names, s.reads, readsOf(s.targets), readsOf(s.values))
	}
	return names
}

// live returns the statements without the assignments to variables of this
// block that nothing reads. Those to outer variables are all kept.
func (b *Block) live(outer scope) []stmt {
	var kept []stmt
	needed := scope{}
	for _, s := range slices.Backward(b.stmts) {
		reads := slices.Concat(s.reads, readsOf(s.values))
		s.targets = slices.Clone(s.targets)
		useful := s.targets == nil
		for i, t := range s.targets {
			switch {
			case t.name == "":
				reads = append(reads, t.reads...)
				useful = true
			case outer[t.name] || needed[t.name]:
				delete(needed, t.name)
				useful = true
			default:
				s.targets[i] = Discard
			}
		}
		if useful {
			kept = append(kept, s)
			for _, name := range reads {
				needed[name] = true
			}
		}
	}
	slices.Reverse(kept)
	return kept
}

// joinCopies makes one statement of copies from variable to variable that follow
// each other, where none reads what an earlier one wrote.
func joinCopies(stmts []stmt) (joined []stmt) {
	copies := func(s stmt) bool {
		return s.targets != nil && !slices.ContainsFunc(slices.Concat(s.targets, s.values), func(x Expr) bool { return x.name == "" })
	}
	for _, s := range stmts {
		if n := len(joined); n > 0 && copies(s) && copies(joined[n-1]) {
			last, written := &joined[n-1], readsOf(joined[n-1].targets)
			clash := slices.ContainsFunc(readsOf(slices.Concat(s.targets, s.values)), func(name string) bool { return slices.Contains(written, name) })
			if !clash && len(last.targets)+len(s.targets) <= wordsPerLine {
				last.targets, last.values = slices.Concat(last.targets, s.targets), slices.Concat(last.values, s.values)
				continue
			}
		}
		joined = append(joined, s)
	}
	return joined
}

func (b *Block) render(outer scope) (codes []jen.Code) {
	known := maps.Clone(outer)
	for _, s := range joinCopies(withoutCopies(b.live(outer), outer)) {
		switch {
		case s.targets != nil:
			codes = append(codes, b.assignment(s, outer, known)...)
		case s.body != nil:
			codes = append(codes, jen.Add(s.code).Block(s.body.render(known)...))
		default:
			codes = append(codes, s.code)
		}
		for _, name := range s.declares {
			known[name] = true
		}
	}
	return codes
}

// assignment renders s, and adds the variables that it declares to known.
func (b *Block) assignment(s stmt, outer, known scope) []jen.Code {
	var fresh []jen.Code
	short := true // whether := would shadow nothing
	for _, t := range s.targets {
		switch {
		case t.name == "" || outer[t.name]:
			short = false
		case t.name != Discard.name && !known[t.name]:
			known[t.name] = true
			fresh = append(fresh, t.code)
		}
	}
	assign := func(op string, values ...Expr) jen.Code {
		return jen.List(codesOf(s.targets)...).Op(op).List(codesOf(values)...)
	}
	target, value := s.targets[0], s.values[0]
	switch {
	case fresh != nil && short:
		return []jen.Code{assign(":=", s.values...)}
	case fresh != nil:
		return []jen.Code{jen.Var().List(fresh...).Id(b.Word()), assign("=", s.values...)}
	case len(s.targets) == 1 && value.prec >= precSum && value.op != "" && same(target, value.operands[0]):
		return []jen.Code{assign(value.op+"=", value.operands[1])}
	}
	return []jen.Code{assign("=", s.values...)}
}

func same(x, y Expr) bool {
	if x.name != "" || y.name != "" {
		return x.name == y.name
	}
	return y.prec == precOperand && slices.Equal(x.reads, y.reads) && jen.Add(x.code).GoString() == jen.Add(y.code).GoString()
}
