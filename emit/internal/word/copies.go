package word

import "slices"

// Arithmetic on a constant word of 0 or 1 often comes down to a copy of a variable. The
// functions here remove such a copy where another statement can do without it.

// withoutCopies returns live statements with fewer of the copies that Keep made.
func withoutCopies(stmts []stmt, outer scope) []stmt {
	for i := len(stmts) - 1; i >= 0; i-- {
		s := stmts[i]
		if !s.copies {
			continue
		}
		to, from := s.targets[0], s.values[0]
		if to.name == from.name || !outer[to.name] && readInstead(stmts[i+1:], to, from) || !outer[from.name] && writeInstead(stmts[:i], stmts[i+1:], to, from) {
			stmts = slices.Delete(stmts, i, i+1)
		}
	}
	return stmts
}

func (s stmt) writes(v Expr) bool {
	return slices.ContainsFunc(s.targets, func(t Expr) bool { return t.name == v.name })
}

// uses reports whether s needs the value of v, or may change it in a nested block.
func (s stmt) uses(v Expr) bool {
	inTarget := slices.ContainsFunc(s.targets, func(t Expr) bool { return t.name == "" && slices.Contains(t.reads, v.name) })
	return inTarget || slices.Contains(s.reads, v.name) || slices.Contains(readsOf(s.values), v.name)
}

// readers returns the indices of the statements that use the value which v has before them.
func readers(stmts []stmt, v Expr) (indices []int) {
	for i, s := range stmts {
		if s.uses(v) {
			indices = append(indices, i)
		}
		if s.writes(v) {
			break
		}
	}
	return indices
}

// readInstead makes the statements after a copy read its source, if that lasts until the
// last of them. It reports whether it did.
func readInstead(after []stmt, to, from Expr) bool {
	changed := map[int]stmt{}
	for _, i := range readers(after, to) {
		s := after[i]
		s.values = replacedIn(s.values, to, from)
		overwritten := slices.ContainsFunc(after[:i], func(s stmt) bool { return s.writes(from) || s.targets == nil && s.uses(from) })
		if overwritten || s.uses(to) {
			return false
		}
		changed[i] = s
	}
	for i, s := range changed {
		after[i] = s
	}
	return true
}

// writeInstead makes the statement that sets a copy's source set its target, if nothing
// else needs either. It reports whether it did.
func writeInstead(before, after []stmt, to, from Expr) bool {
	if readers(after, from) != nil {
		return false
	}
	for i, s := range slices.Backward(before) {
		switch {
		case s.writes(to):
			return false
		case s.writes(from):
			before[i].targets = replacedIn(s.targets, from, to)
			return true
		case s.uses(to) || s.uses(from) || s.declares != nil:
			return false
		}
	}
	return false
}

// replacedIn puts one variable in the place of another, in operators and calls.
func replacedIn(xs []Expr, old, by Expr) []Expr {
	xs = slices.Clone(xs)
	for i, x := range xs {
		switch {
		case x.name == old.name:
			xs[i] = by
		case x.rebuild != nil:
			xs[i] = x.rebuild(replacedIn(x.operands, old, by))
		}
	}
	return xs
}
