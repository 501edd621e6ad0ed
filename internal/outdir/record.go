package outdir

import (
	"errors"
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec"
)

// A package comment ends with its record: this heading, a sentence, and then the
// spec as a block of code. Later releases must still know these lines.
const (
	recordHeading = "// # Regenerating"
	recordIndent  = "//\t"
)

// remedyWithSpec is what to do when a folder's record cannot be used.
const remedyWithSpec = "give the spec that the package came from, as in -spec FILE -out "

// ReadSpec returns the spec that the generated package in dir records. Its errors
// are placed in the Go file that has the record.
func ReadSpec(dir string) (*spec.Spec, error) {
	heads, err := readHeads(dir)
	if err != nil {
		return nil, err
	}
	var found head
	var record []*ast.Comment
	for _, h := range heads {
		if h.err != nil {
			return nil, fmt.Errorf("%w; restore the file, or %s%s", h.err, remedyWithSpec, dir)
		}
		if h.Doc == nil {
			continue
		}
		for i, line := range h.Doc.List {
			if line.Text != recordHeading {
				continue
			}
			if record != nil {
				return nil, fmt.Errorf("%s: a second spec is recorded here, after the one at %s; remove the wrong one, or %s%s",
					h.place(line), found.place(record[0]), remedyWithSpec, dir)
			}
			found, record = h, h.Doc.List[i:]
		}
	}
	switch {
	case heads == nil:
		return nil, fmt.Errorf("%s holds no generated package: no invgen_*.go file there begins with invgen's first line; name the package's own folder", dir)
	case record == nil:
		return nil, fmt.Errorf("%s: no package comment records a spec, so the package was edited or comes from invgen's first release; %s%[1]s", dir, remedyWithSpec)
	}
	return found.parseRecord(record, dir)
}

// parseRecord takes the package's name and its header from the file itself.
func (h head) parseRecord(record []*ast.Comment, dir string) (*spec.Spec, error) {
	isCode := func(line *ast.Comment) bool { return strings.HasPrefix(line.Text, recordIndent) }
	start := slices.IndexFunc(record, isCode)
	if start < 0 {
		return nil, fmt.Errorf("%s: the spec under this heading is missing; %s%s", h.place(record[0]), remedyWithSpec, dir)
	}
	// Blanks keep each character at its line and column.
	text := []byte(strings.Repeat("\n", h.line(record[start])-1))
	for _, line := range record[start:] {
		if !isCode(line) && line.Text != "//" {
			return nil, fmt.Errorf("%s: this line stands in the recorded spec, but is not indented as part of it; remove it, or %s%s", h.place(line), remedyWithSpec, dir)
		}
		text = fmt.Appendf(text, "   %s\n", strings.TrimPrefix(line.Text[len("//"):], "\t"))
	}
	s, err := spec.ParseInto(h.Name.Name, h.source.Name(), text,
		spec.Override{Key: "package", Value: h.Name.Name}, spec.Override{Key: "header", Value: h.header()})
	if fault, ok := errors.AsType[*spec.Error](err); ok && fault.Flag != "" {
		return nil, fmt.Errorf("%s: %s", h.source.Name(), fault.Message)
	} else if err != nil {
		return nil, err
	}
	if stated := h.modulus(); stated != nil && (s.Runtime || stated.Cmp(s.Modulus) != 0) {
		return nil, s.Errorf("modulus", "the recorded spec has another modulus than the package comment opens with; restore the file, or %s%s", remedyWithSpec, dir)
	}
	return s, nil
}

// header returns the comment between the first line and the package comment.
func (h head) header() string {
	var lines []string
	if slices.Index(h.Comments, h.Doc) > 1 {
		for _, line := range h.Comments[1].List {
			lines = append(lines, strings.TrimPrefix(line.Text[len("//"):], " "))
		}
	}
	return strings.Join(lines, "\n")
}

// line takes no notice of //line directives.
func (h head) line(c *ast.Comment) int { return h.source.PositionFor(c.Pos(), false).Line }

func (h head) place(c *ast.Comment) string { return fmt.Sprintf("%s:%d", h.source.Name(), h.line(c)) }
