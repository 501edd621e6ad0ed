package asm

import "slices"

// references is what some functions refer to, at any remove.
type references struct {
	definitions []definition
	goConstants []string
}

func (r *references) note(d definition) {
	if !slices.Contains(r.definitions, d) {
		r.definitions = append(r.definitions, d)
	}
}

// keep returns the paragraphs without the definitions that nothing refers to. A
// paragraph that loses all of its definitions loses its comment too.
func (r *references) keep(all []paragraph) (kept []paragraph) {
	for _, p := range all {
		used := slices.DeleteFunc(slices.Clone(p.definitions), func(d definition) bool { return !slices.Contains(r.definitions, d) })
		if len(used) > 0 || len(p.definitions) == 0 {
			kept = append(kept, paragraph{p.doc, used})
		}
	}
	return kept
}

// includes returns the header files that the definitions need.
func (r *references) includes() (names []string) {
	if len(r.goConstants) > 0 {
		names = append(names, "go_asm.h")
	}
	if slices.ContainsFunc(r.definitions, func(d definition) bool { _, ok := d.(*Table); return ok }) {
		names = append(names, "textflag.h") // for RODATA and NOPTR
	}
	return names
}
