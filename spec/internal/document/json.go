package document

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/invgen/invgen/spec/internal/fault"
)

// JSON is meant to be YAML too, but the YAML library refuses some of it, such as
// the escape \/ and pairs of surrogates. So valid JSON has a reader of its own.

func isJSON(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "{") && json.Valid([]byte(text))
}

// escapeLineEnds keeps JSON valid, whose strings may hold Unicode's line ends.
var escapeLineEnds = strings.NewReplacer("\u0085", `\n`, "\u2028", `\n`, "\u2029", `\n`)

type jsonReader struct {
	*json.Decoder
	text   string
	at     fault.Place // of offset
	offset int
	nodes  int
}

// place returns where the next token starts.
func (r *jsonReader) place() fault.Place {
	start := len(r.text) - len(strings.TrimLeft(r.text[r.InputOffset():], " \t\r\n,:"))
	passed := r.text[r.offset:start]
	if i := strings.LastIndexByte(passed, '\n'); i >= 0 {
		r.at.Line, r.at.Column, passed = r.at.Line+strings.Count(passed, "\n"), 1, passed[i+1:]
	}
	r.at.Column, r.offset = r.at.Column+utf8.RuneCountInString(passed), start
	return r.at
}

func (r *jsonReader) read(depth int) (Node, error) {
	n := Node{Kind: Empty, At: r.place()}
	if err := count(&r.nodes, n.At, depth); err != nil {
		return n, err
	}
	token, err := r.Token()
	switch token := token.(type) {
	case string, json.Number, bool:
		return Text(fmt.Sprint(token), n.At), nil
	case json.Delim:
		var children []Node
		for r.More() {
			child, err := r.read(depth + 1)
			if err != nil {
				return n, err
			}
			children = append(children, child)
		}
		_, err = r.Token()
		return collection(n.At, token == '{', children), err
	}
	return n, err
}
