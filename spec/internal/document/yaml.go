package document

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"gopkg.in/yaml.v3"
)

// This is the only file that knows the YAML library. It takes every scalar as
// raw text, because the library rounds long decimals and reads 0123 as octal.

// readYAML returns the one document in text.
func readYAML(start fault.Place, text string, isKey func(string) bool) (Node, error) {
	text, err := repairLayout(start, text, isKey)
	if err != nil {
		return Node{}, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	c := converter{file: start.File, lines: strings.Split(text, "\n")}
	root := Node{Kind: Empty}
	for range limit.MaxYAMLNodes {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return Node{}, syntaxError(start.File, text, err)
		}
		for _, content := range document.Content {
			n, err := c.convert(content, 0)
			switch {
			case err != nil:
				return Node{}, err
			case n.Kind == Empty:
			case root.Kind != Empty:
				return Node{}, n.At.Errorf("a second YAML document starts here; keep one spec in each file")
			default:
				root = n
			}
		}
	}
	return Node{}, start.Errorf("there are too many YAML documents; keep one spec in each file")
}

// A converter copies the library's tree, expanding aliases within the limits.
type converter struct {
	file           string
	lines          []string
	nodes, aliases int
}

var plainTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map"}

func (c *converter) convert(y *yaml.Node, depth int) (Node, error) {
	n := Node{At: fault.Place{File: c.file, Line: y.Line, Column: y.Column}}
	if y.Kind == yaml.AliasNode {
		c.aliases++
		y = y.Alias
	}
	if err := count(&c.nodes, n.At, depth); err != nil {
		return n, err
	}
	switch {
	case c.aliases > limit.MaxAliases:
		return n, n.At.Errorf("there are too many YAML aliases; keep to %d", limit.MaxAliases)
	case y.Style&yaml.TaggedStyle != 0 && !slices.Contains(plainTags, y.ShortTag()):
		return n, n.At.Errorf("the YAML tag %s has no meaning in a spec; remove it, or quote the value", fault.Quote(y.Tag))
	}
	var children []Node
	for _, content := range y.Content {
		child, err := c.convert(content, depth+1)
		if err != nil {
			return n, err
		}
		children = append(children, child)
	}
	switch {
	case y.Kind == yaml.SequenceNode || y.Kind == yaml.MappingNode:
		n = collection(n.At, y.Kind == yaml.MappingNode, children)
	case y.ShortTag() == "!!null":
		n.Kind, n.CommentedOut = Empty, c.commentFollows(n.At)
	default:
		n = Text(y.Value, n.At)
	}
	return n, nil
}

var commentAsValue = regexp.MustCompile(`^[^#\n]*[:-][ \t]+#|^[^#\n]*\n+ +#`)

// commentFollows reports whether a comment stands where a missing value should:
// after its key, or indented below it.
func (c *converter) commentFollows(at fault.Place) bool {
	from := min(max(at.Line, 1), len(c.lines)) - 1
	return commentAsValue.MatchString(strings.Join(c.lines[from:min(from+2, len(c.lines))], "\n"))
}

var (
	libraryMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	unknownAnchor  = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)

	// The library counts lines from 0 in its parser's messages, and from 1 in
	// its scanner's.
	parserMessage = regexp.MustCompile(`^did not find expected (key|node content|',' or|'-' indicator|<document start>)`)
)

// syntaxError places and explains the library's error. The library gives no
// column, so the place is the start of the line's text.
func syntaxError(filename, text string, err error) error {
	match := libraryMessage.FindStringSubmatch(err.Error())
	cause := match[2]
	line, _ := strconv.Atoi(match[1]) // absent for the first line
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	if parserMessage.MatchString(cause) {
		line++
	}
	if m := unknownAnchor.FindStringSubmatch(cause); m != nil {
		line = 1 + slices.IndexFunc(lines, func(l string) bool { return strings.Contains(l, "*"+m[1]) })
		cause = "unknown anchor " + fault.Quote(m[1])
	}
	line = min(max(line, 1), len(lines))
	at := fault.Place{File: filename, Line: line, Column: indentation(lines[line-1]) + 1}

	remedy := `write one "key: value" a line, indent the lines that continue a value, and quote a value that has : # [ or {`
	switch {
	case strings.Contains(cause, "exceeded max depth"):
		cause, remedy = "nested too deeply", fmt.Sprintf("keep to %d levels", limit.MaxYAMLNesting)
	case strings.Contains(lines[line-1], "\ufffd\\"): // a double-byte character can end in a backslash
		return at.Errorf("this line %s", charset.NotUTF8)
	case strings.Contains(cause, "end of stream"):
		remedy = "close the quotation"
	case strings.Contains(cause, "escape"):
		remedy = "put a value that has backslashes in single quotes"
	case strings.Contains(cause, "',' or"):
		remedy = "close the bracket, and quote an item that has brackets or braces of its own"
	}
	return at.Errorf("invalid YAML: %s; %s", cause, remedy)
}
