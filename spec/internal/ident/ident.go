// Package ident checks and makes the Go names that a spec gives.
package ident

import (
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/invgen/invgen/spec/internal/limit"
)

// unusable gives the reason why each of these identifiers cannot name a
// package in a folder of the same name.
var unusable = map[string]string{
	"_":             "is blank",
	"main":          "makes a program, which cannot be imported",
	"init":          "cannot be imported under that name",
	"documentation": "is ignored by the go command",
}

// specialFolders mean something to the go command, so a package does not get
// such a name unasked.
var specialFolders = []string{"internal", "testdata", "vendor"}

// PackageFault says why name cannot be a package's, or returns "". Less is
// asked of a package that exists already.
func PackageFault(name string, exists bool) string {
	switch {
	case token.IsKeyword(name):
		return "is a Go keyword"
	case !token.IsIdentifier(name):
		return "is not a Go identifier"
	case exists:
	case unusable[name] != "":
		return unusable[name]
	case strings.HasSuffix(name, "_test"):
		return "ends in _test, which marks a package of tests"
	case strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }):
		return "has letters that an import path cannot have"
	}
	return ""
}

// PackageOfFile derives the default package name from a spec's file name.
func PackageOfFile(filename string) string {
	base := filepath.Base(filename)
	for slices.Contains([]string{".yaml", ".yml", ".json", ".txt", ".spec", ".invgen"}, strings.ToLower(filepath.Ext(base))) {
		base = strings.TrimSuffix(base, filepath.Ext(base))
	}
	return Package(base)
}

var asciiWord = regexp.MustCompile(`[A-Za-z0-9]+`)

// Package makes a conventional package name out of any text.
func Package(text string) string {
	const prefix = "mod"
	name := strings.Join(asciiWord.FindAllString(strings.ToLower(text), -1), "")
	name = name[:min(len(name), limit.MaxNameSize-len(prefix))]
	switch {
	case name == "":
		return "field"
	case unicode.IsDigit(rune(name[0])), token.IsKeyword(name), types.Universe.Lookup(name) != nil,
		unusable[name] != "", slices.Contains(specialFolders, name):
		return prefix + name
	}
	return name
}

// IsExported reports whether name is an exported identifier.
func IsExported(name string) bool { return token.IsIdentifier(name) && token.IsExported(name) }

// Method makes an exported identifier out of any text.
func Method(text string) string {
	name := ""
	for _, word := range asciiWord.FindAllString(text, -1) {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	if !IsExported(name) {
		return "Pow" + name
	}
	return name
}
