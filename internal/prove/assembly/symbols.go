package assembly

import (
	"slices"
	"strings"
)

// RequireApart fails if a file that the user wrote could name a symbol for which taken
// says so, or one of another package. The file need not lie within the subset: the
// assembler cannot join two tokens, so each symbol stands in the text or in a header.
func RequireApart(name, text string, taken func(symbol string) bool) (err error) {
	defer catch(&err)
	p := &preprocessor{file: name}
	for _, t := range slices.Concat(p.scan(text)...) {
		symbol, local := strings.CutPrefix(t.text, "·")
		switch {
		case t.text[0] == '"' && !slices.Contains([]string{`"textflag.h"`, `"go_asm.h"`, `"funcdata.h"`}, t.text):
			p.fail(t, "%s could name a file that the prover has not read; move this file to another package", t.text)
		case strings.Contains(symbol, "·") || local && taken(symbol):
			p.fail(t, "assembly that is not proved could change %s; move this file to another package", symbol)
		}
	}
	return nil
}
