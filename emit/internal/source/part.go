// Package source holds what the writers of Go return: declarations as text, and
// the place in the package where they belong.
package source

import (
	"cmp"
	"strings"

	"github.com/dave/jennifer/jen"
)

// A Topic is the middle of a file's name, as in invgen_batch.go.
type Topic string

// The topics that several writers share.
const (
	Inverse Topic = "inverse"
	Arith   Topic = "arith"
)

// Test returns the topic of the file that tests this one.
func (t Topic) Test() Topic { return t + "_test" }

// IsTest reports whether the topic is that of a test file.
func (t Topic) IsTest() bool { return strings.HasSuffix(string(t), "_test") }

// A Rank orders the parts of one file.
type Rank int

// The ranks, from the top of a file down.
const (
	Exported Rank = iota
	Core
	Support
)

// A Part is a run of declarations that a writer offers. Those that the API does
// not reach are left out of the package.
type Part struct {
	Topic Topic
	Rank  Rank
	Text

	// Constraint is the file's build constraint, or empty.
	Constraint string

	// Verbatim says that the text has names from the spec, which must stay as they are
	// even if the table of the API has them too.
	Verbatim bool
}

// A Text is Go declarations, or the error that writing them gave.
type Text struct {
	Go  string
	Err error
}

// In places the text in a file.
func (t Text) In(topic Topic, rank Rank) Part { return Part{Topic: topic, Rank: rank, Text: t} }

// Decls renders declarations.
func Decls(decls ...jen.Code) Text {
	texts := make([]Text, len(decls))
	for i, decl := range decls {
		var text strings.Builder
		err := jen.Add(decl).Render(&text)
		texts[i] = Text{text.String(), err}
	}
	return Join(texts...)
}

// Join puts texts one after the other.
func Join(texts ...Text) (joined Text) {
	var all strings.Builder
	for _, t := range texts {
		all.WriteString(t.Go + "\n\n")
		joined.Err = cmp.Or(joined.Err, t.Err)
	}
	joined.Go = all.String()
	return joined
}
