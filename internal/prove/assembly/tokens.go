package assembly

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"text/scanner"
	"unicode"
	"unicode/utf8"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// StepMacro names the macro whose uses are numbered. See [Instruction].
const StepMacro = "DIVSTEP"

// These bound the work on a file whose macros multiply or call themselves.
const (
	maxTokens = 50_000_000
	maxAtOnce = 2_000_000 // in the text, or in one line with its macros written out
	maxDepth  = 50
)

type token struct {
	text    string
	line    int
	touches bool // whether no space comes before it

	macro string // the outermost one that it comes from
	step  int
}

type macro struct {
	params []string // nil if it takes no brackets
	body   []token
}

// A preprocessor expands macros as Go's assembler does.
type preprocessor struct {
	file       string
	constants  map[string]*big.Int // what go_asm.h defines
	macros     map[string]macro
	output     []token // of the present line
	work, held int     // the tokens so far, and those since the line began
	steps      int
}

func (p *preprocessor) fail(at token, format string, args ...any) {
	panic(&kernel.Failure{Place: kernel.Place{File: p.file, Line: at.line}, Claim: fmt.Sprintf(format, args...)})
}

// catch is deferred, and turns a call of fail into an error.
func catch(err *error) {
	switch end := recover().(type) {
	case nil:
	case *kernel.Failure:
		*err = end
	default:
		panic(end)
	}
}

// scan returns the tokens of each line, cut where Go's assembler cuts them. A backslash
// joins the lines of a directive, and leaves a semicolon.
func (p *preprocessor) scan(text string) (lines [][]token) {
	var s scanner.Scanner
	s.Init(strings.NewReader(text))
	s.Mode = scanner.ScanIdents | scanner.ScanInts | scanner.ScanFloats | scanner.ScanChars | scanner.ScanStrings | scanner.ScanComments
	s.Whitespace = 1<<'\t' | 1<<'\r' | 1<<' '
	s.IsIdentRune = func(r rune, i int) bool {
		return unicode.IsLetter(r) || r == '_' || r == '·' || r == '∕' || i > 0 && unicode.IsDigit(r)
	}
	s.Error = func(s *scanner.Scanner, message string) { p.fail(token{line: s.Pos().Line}, "%s", message) }
	var line []token
	for end, kind := -1, s.Scan(); kind != scanner.EOF; kind = s.Scan() {
		t := token{text: s.TokenText(), line: s.Line, touches: s.Offset == end}
		switch last := len(line) - 1; {
		case kind == scanner.Comment && last >= 0 && line[0].text == "#" && strings.Contains(t.text, "\n"):
			p.fail(t, "the prover does not understand a comment of several lines in a directive")
		case kind == scanner.Comment:
			continue
		case t.text != "\n":
			line = append(line, t)
		case last > 0 && line[last].text == `\` && line[0].text == "#":
			line[last].text = ";"
		default:
			lines, line = append(lines, line), nil
		}
		p.count(t)
		end = s.Pos().Offset
	}
	return append(lines, line)
}

// tokenPattern matches a token of the subset. A decimal number has no leading zero, since
// the assembler takes that for octal in some places and not in others.
var tokenPattern = regexp.MustCompile(`^(·?[a-zA-Z]\w*|0|[1-9]\d*|0x[0-9a-fA-F]+|[(),:;.$+\-*|/<>])$`)

func (p *preprocessor) requireKnown(tokens []token) {
	for _, t := range tokens {
		if !tokenPattern.MatchString(t.text) {
			p.fail(t, "the prover does not understand %s", t.text)
		}
	}
}

func (p *preprocessor) count(t token) {
	if p.work, p.held = p.work+1, p.held+1; p.work > maxTokens || p.held > maxAtOnce {
		p.fail(t, "the file is too long, with its macros written out")
	}
}

// run hands on the tokens of each line without macros, and with a semicolon after them.
func (p *preprocessor) run(text string, take func(line []token)) {
	for _, line := range p.scan(text) {
		switch words := texts(line); {
		case len(line) == 0:
		case words[0] != "#":
			p.requireKnown(line)
			p.output, p.held = p.output[:0], 0
			p.expand(append(line, token{text: ";"}), 0)
			take(p.output)
		case slices.Equal(words[1:], []string{"include", `"textflag.h"`}):
			p.include(line[0], "", map[string]*big.Int{"RODATA": big.NewInt(readOnlyFlag), "NOSPLIT": big.NewInt(noSplitFlag), "NOPTR": big.NewInt(noPointerFlag)})
		case slices.Equal(words[1:], []string{"include", `"go_asm.h"`}):
			p.include(line[0], "const_", p.constants)
		case len(line) > 2 && words[1] == "define":
			p.requireKnown(line[2:])
			p.define(line[2], line[3:])
		default:
			p.fail(line[0], "the prover does not understand this directive")
		}
	}
}

// include defines those of a header's macros that the subset has. No operand can hold
// the name of another.
func (p *preprocessor) include(at token, prefix string, numbers map[string]*big.Int) {
	for _, name := range slices.Sorted(maps.Keys(numbers)) {
		p.define(token{text: prefix + name, line: at.line}, p.scan(numbers[name].String())[0])
	}
}

func (p *preprocessor) define(name token, rest []token) {
	if _, taken := p.macros[name.text]; taken || !isName(name) {
		p.fail(name, "%s is defined twice, or is no name", name.text)
	}
	m := macro{body: rest}
	if len(rest) > 0 && rest[0].text == "(" && rest[0].touches {
		var params [][]token
		params, m.body = p.arguments(name, rest)
		for _, param := range params {
			if len(param) != 1 || !isName(param[0]) || slices.Contains(m.params, param[0].text) {
				p.fail(name, "the parameters of %s are malformed", name.text)
			}
			m.params = append(m.params, param[0].text)
		}
	}
	p.macros[name.text] = m
}

// arguments reads a list in brackets, and returns it and what follows.
func (p *preprocessor) arguments(name token, tokens []token) (args [][]token, rest []token) {
	depth := 0
	for i, t := range tokens {
		if depth += nesting[t.text]; depth == 0 && i > 0 {
			args = splitAt(tokens[1:i], ",")
			if slices.ContainsFunc(args, func(arg []token) bool { return len(arg) == 0 }) {
				p.fail(name, "%s has an empty argument, for which Go's assembler keeps the parameter's name", name.text)
			}
			return args, tokens[i+1:]
		} else if depth <= 0 || t.text == ";" {
			break
		}
	}
	p.fail(name, "%s lacks its brackets", name.text)
	return nil, nil
}

func isName(t token) bool { return unicode.IsLetter(rune(t.text[0])) && t.text[0] < utf8.RuneSelf }

var nesting = map[string]int{"(": 1, ")": -1}

func (p *preprocessor) expand(tokens []token, depth int) {
	for len(tokens) > 0 {
		t := tokens[0]
		tokens = tokens[1:]
		p.count(t)
		m, isMacro := p.macros[t.text]
		if !isMacro {
			p.output = append(p.output, t)
			continue
		}
		var args [][]token
		if m.params != nil {
			args, tokens = p.arguments(t, tokens)
		}
		if len(args) != len(m.params) || depth > maxDepth {
			p.fail(t, "%s has the wrong number of arguments, or uses itself", t.text)
		}
		if t.macro == "" {
			t.macro = t.text
		}
		if t.text == StepMacro {
			p.steps++
			t.step = p.steps
		}
		var body []token
		for _, b := range m.body {
			with := []token{b}
			if i := slices.Index(m.params, b.text); i >= 0 {
				with = args[i]
			}
			for _, w := range with {
				p.count(t)
				w.macro, w.step = t.macro, t.step
				body = append(body, w)
			}
		}
		p.expand(body, depth+1)
	}
}

// splitAt splits tokens at each separator that is outside brackets.
func splitAt(tokens []token, separator string) (parts [][]token) {
	depth, start := 0, 0
	for i, t := range tokens {
		if depth += nesting[t.text]; depth == 0 && t.text == separator {
			parts, start = append(parts, tokens[start:i]), i+1
		}
	}
	return append(parts, tokens[start:])
}

func texts(tokens []token) []string {
	words := make([]string, len(tokens))
	for i, t := range tokens {
		words[i] = t.text
	}
	return words
}

// join returns the text of tokens, with a space only where two would run together.
func join(tokens []token) string {
	var text strings.Builder
	wordy := func(t token) bool {
		return len(t.text) > 1 || t.text == "_" || unicode.IsLetter(rune(t.text[0])) || unicode.IsDigit(rune(t.text[0]))
	}
	for i, t := range tokens {
		if i > 0 && wordy(t) && wordy(tokens[i-1]) {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}
