// Package document reads YAML or JSON into values that know their place.
package document

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
)

// Read returns the one YAML or JSON document in a file that begins at start.
// isKey tells a spec's keys from text that was pasted beside the modulus.
func Read(start fault.Place, data []byte, isKey func(string) bool) (Node, error) {
	if len(data) > limit.MaxFileSize {
		return Node{}, start.Errorf("the file is too large for a spec; keep to %d KiB", limit.MaxFileSize>>10)
	}
	text := charset.Decode(data)
	if isJSON(text) {
		text = escapeLineEnds.Replace(text)
	}
	if text = charset.Tidy(text); isJSON(text) {
		r := jsonReader{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, at: start}
		r.UseNumber()
		return r.read(0)
	}
	return readYAML(start, text, isKey)
}

// A Node is a value from a file or a flag. Its methods read it as one type or
// another, and call it "what" in their errors.
type Node struct {
	Kind    Kind
	At      fault.Place
	Text    string  // of a scalar
	items   []Node  // of a list
	Entries []Entry // of a mapping

	CommentedOut bool // it is empty, and a comment stands in its place
}

type Entry struct{ Key, Value Node }

// A Kind is the shape of a node, in the words that messages use.
type Kind string

const (
	Empty   Kind = "empty"
	Scalar  Kind = "a single value"
	List    Kind = "a list"
	Mapping Kind = "a map"
)

func Text(text string, at fault.Place) Node {
	if strings.TrimSpace(text) == "" {
		return Node{Kind: Empty, At: at}
	}
	return Node{Kind: Scalar, At: at, Text: text}
}

// collection returns a list of the children, or a mapping of them in pairs.
func collection(at fault.Place, pairs bool, children []Node) Node {
	if !pairs {
		return Node{Kind: List, At: at, items: children}
	}
	n := Node{Kind: Mapping, At: at}
	for pair := range slices.Chunk(children, 2) {
		n.Entries = append(n.Entries, Entry{pair[0], pair[1]})
	}
	return n
}

// count adds a node to the total, and refuses it if it is too deep or one too many.
func count(total *int, at fault.Place, depth int) error {
	switch *total++; {
	case depth > limit.MaxYAMLNesting:
		return at.Errorf("the YAML is nested too deeply; keep to %d levels", limit.MaxYAMLNesting)
	case *total > limit.MaxYAMLNodes:
		return at.Errorf("there are too many keys and values; keep to %d", limit.MaxYAMLNodes)
	}
	return nil
}

func (n Node) RawText(what string) (string, error) {
	switch {
	case n.CommentedOut:
		return "", n.At.Errorf("%s is empty, because # began a comment; write the value without # and what wraps it", what)
	case n.Kind == Empty:
		return "", n.At.Errorf("%s is empty; give it a value or remove it", what)
	case n.Kind != Scalar:
		return "", n.At.Errorf("%s is %s, not a single value; give one value, in quotes if it has : [ or {", what, n.Kind)
	case strings.ContainsRune(n.Text, utf8.RuneError):
		return "", n.At.Errorf("%s %s", what, charset.NotUTF8)
	}
	return n.Text, nil
}

// Word returns a scalar in plain characters, without the quotes that YAML
// leaves on it when a word processor has curled them.
func (n Node) Word(what string) (string, error) {
	text, err := n.RawText(what)
	text = charset.Plain(text)
	if last := len(text) - 1; last > 0 && text[0] == text[last] && (text[0] == '"' || text[0] == '\'') {
		text = strings.TrimSpace(text[1:last])
	}
	return text, err
}

func (n Node) Boolean(what string) (bool, error) {
	word, err := n.Word(what)
	if err != nil {
		return false, err
	}
	switch strings.ToLower(word) {
	case "true", "yes", "y", "on", "1":
		return true, nil
	case "false", "no", "n", "off", "0":
		return false, nil
	}
	return false, n.At.Errorf("%s is %s; use true or false", what, fault.Quote(word))
}

// ListItems returns the items of a list, or of a scalar split at its commas.
func (n Node) ListItems(what string, most int, example string) ([]Node, error) {
	items := n.items
	switch n.Kind {
	case Mapping:
		return nil, n.At.Errorf("%s is a map, not a list; write it as in %s", what, example)
	case Scalar:
		for _, text := range strings.SplitN(strings.Trim(charset.Plain(n.Text), "[]"), ",", most+1) {
			if item := Text(text, n.At); item.Kind != Empty {
				items = append(items, item)
			}
		}
	}
	if len(items) > most {
		return nil, n.At.Errorf("%s has too many items; keep to %d", what, most)
	}
	return items, nil
}

// MapEntries returns the entries of a map, of a list of maps, or of a scalar
// such as "A=1, B=2".
func (n Node) MapEntries(what string, most int, example string) ([]Entry, error) {
	items := []Node{n}
	if n.Kind != Mapping {
		var err error
		if items, err = n.ListItems(what, most, example); err != nil {
			return nil, err
		}
	}
	var entries []Entry
	for _, item := range items {
		entries = append(entries, item.Entries...)
		if item.Kind == Mapping {
			continue
		}
		i := strings.IndexAny(item.Text, "=:")
		if i < 0 {
			return nil, item.At.Errorf("%s needs a name for each value; write it as in %s", what, example)
		}
		entries = append(entries, Entry{Text(item.Text[:i], item.At), Text(item.Text[i+1:], item.At)})
	}
	if len(entries) > most {
		return nil, n.At.Errorf("%s has too many entries; keep to %d", what, most)
	}
	return entries, nil
}
