package document

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/paste"
)

var (
	// Tabs, and the spaces that come with text copied from a web page.
	oddIndent   = regexp.MustCompile(`^(\t[\t ]*| *\p{Zs}+)`)
	oddKeySpace = regexp.MustCompile(`^( *[\w-]+:|\s*-)\p{Zs}`)

	fence      = regexp.MustCompile("^```\\w*\\s*$")
	directive  = regexp.MustCompile(`^(%YAML[ \t]+1\.)\d+`)
	blockStart = regexp.MustCompile(`^( *)[^#]*:[ \t]+[|>][-+0-9]*[ \t]*(#.*)?$`)

	anyKey      = regexp.MustCompile(`^( *)["']?([\w-]+)["']? *:([ \t]|$)`)
	modulusKey  = regexp.MustCompile(`(?i)^ *["']?modulus["']? *:`)
	quotedStart = regexp.MustCompile(`^\s*["'&!]`) // or one with an anchor or a tag
	hexBytes    = regexp.MustCompile(`(?i)^[ \t]*([0-9a-f]{2}:)+[ \t]*$`)
)

// repairLayout mends what YAML, or its library, forbids but a spec can mean in
// only one way: indenting by tabs or no-break spaces, Markdown's fences, a
// directive for YAML 1.2, and what comes with a pasted modulus. Every character
// keeps its line and, outside a value with a PEM block, its column.
func repairLayout(start fault.Place, text string, isKey func(string) bool) (string, error) {
	lines := strings.Split(text, "\n")
	modulus := -1 // the line of that key
	block := -1   // within a block of text, the indentation of its key
	for i, line := range lines {
		if strings.Trim(line, " \t") == "" || fence.MatchString(line) {
			lines[i] = ""
			continue
		}
		if block >= 0 && indentation(line) > block {
			continue
		}
		line = oddIndent.ReplaceAllStringFunc(line, func(blank string) string {
			return strings.Repeat(" ", utf8.RuneCountInString(blank))
		})
		if block >= 0 && indentation(line) > block {
			lines[i] = line
			continue
		}
		lines[i] = directive.ReplaceAllString(oddKeySpace.ReplaceAllString(line, "$1 "), "${1}1")
		if modulus < 0 && modulusKey.MatchString(lines[i]) {
			modulus = i
		}
		block = -1
		if m := blockStart.FindStringSubmatch(lines[i]); m != nil {
			block = len(m[1])
		}
	}
	if modulus >= 0 {
		if err := repairModulus(lines[modulus:], isKey); err != nil {
			start.Line = modulus + 1
			return "", start.Errorf("in modulus: %v", err)
		}
	}
	// A page break elsewhere is only a blank.
	return strings.ReplaceAll(strings.Join(lines, "\n"), "\f", " "), nil
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// repairModulus mends the value of the modulus, whose key opens the first line.
func repairModulus(lines []string, isKey func(string) bool) error {
	key := modulusKey.FindString(lines[0])
	end, hasPEM := 1, slices.ContainsFunc(lines, opensPEM)
	for ; end < len(lines); end++ {
		m := anyKey.FindStringSubmatch(lines[end])
		if m != nil && len(m[1]) <= indentation(key) && !hexBytes.MatchString(lines[end]) && (!hasPEM || !paste.OpenSSLField.MatchString(lines[end])) {
			break
		}
	}
	lines[0] = lines[0][len(key):]
	text, err := paste.WithoutPageBreaks(strings.Join(lines[:end], "\n"))
	if err != nil {
		return err
	}
	value := strings.Split(text, "\n")
	if slices.ContainsFunc(value, opensPEM) {
		copy(lines, value)
		return repairPEM(key, lines[:end], isKey)
	}
	inBlock, begun := blockStart.MatchString(key+lines[0]), false
	for i, line := range value {
		if !begun && !inBlock {
			line = paste.WithoutLabel(line)
		}
		begun = begun || !isBlank(line)
		switch {
		case strings.TrimSpace(line) == "":
			line = ""
		case hexBytes.MatchString(line) && !inBlock: // OpenSSL ends each line with a colon
			line = strings.TrimRight(line, ": \t")
		}
		lines[i] = line
	}
	lines[0] = key + lines[0]
	return nil
}

// isBlank reports whether a line has nothing, or only a comment.
func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '#'
}

func opensPEM(line string) bool {
	line, _, _ = strings.Cut(line, "#")
	return strings.Contains(line, paste.PEMOpening)
}

// repairPEM makes a literal block of a value that has a PEM block, as the text
// around that is seldom YAML. The first line is what follows the key.
func repairPEM(key string, lines []string, isKey func(string) bool) error {
	indent := strings.Repeat(" ", indentation(key)+2)
	first := lines[0]
	quoted := quotedStart.MatchString(strings.Join(lines, "\n"))
	closed := strings.Contains(first, paste.PEMClosing)
	for i := 1; i < len(lines); i++ {
		line := lines[i]
		if isBlank(line) {
			lines[i] = ""
			continue
		}
		if closed && indentation(line) <= indentation(key) && !paste.OpenSSLField.MatchString(line) && !hexBytes.MatchString(line) {
			lines = lines[:i]
			break
		}
		if name, _, isEntry := strings.Cut(line, ":"); isEntry && isKey(name) {
			return fmt.Errorf("%s stands beside the PEM block, where it would count for nothing; put it with the other keys, or remove it", fault.Quote(strings.TrimSpace(line)))
		}
		closed = closed || strings.Contains(line, paste.PEMClosing)
		lines[i] = indent + strings.TrimSpace(line)
	}
	switch {
	case quoted || len(lines) == 1:
		lines[0] = key + first
	case isBlank(first) || blockStart.MatchString(key+first):
		lines[0] = key + " |"
	default:
		lines[0], lines[1] = key+" |", indent+strings.TrimSpace(first+lines[1])
	}
	return nil
}
