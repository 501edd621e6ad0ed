package outdir

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Previous describes the package that an earlier run left in a folder.
type Previous struct {
	Name    string   // "" if there is no such package
	Modulus *big.Int // nil if no file states it
}

// statedModulus matches the lines in which every release's package comment
// gives the modulus.
var statedModulus = regexp.MustCompile(`(?m)^\tm = 0x([0-9a-f]+(?:\n[\t ]+[0-9a-f]+)*)$`)

// ReadPrevious reads invgen's own files in dir. It passes over any that are
// damaged, since writing the package again is the way to mend them.
func ReadPrevious(dir string) (Previous, error) {
	var p Previous
	heads, err := readHeads(dir)
	for _, h := range heads {
		if h.err != nil {
			continue
		}
		p.Name = cmp.Or(p.Name, h.Name.Name)
		if p.Modulus = h.modulus(); p.Modulus != nil {
			break
		}
	}
	return p, err
}

// A head is one of invgen's Go files, as far as its package clause.
type head struct {
	*ast.File
	source *token.File
	err    error // why the file cannot be read that far
}

// readHeads leaves out tests and placeholders.
func readHeads(dir string) (heads []head, err error) {
	present, err := scan(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range present.generated {
		if filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || slices.Contains(present.placeholders, name) {
			continue
		}
		path, positions := filepath.Join(dir, name), token.NewFileSet()
		data, err := readStart(path, maxSourceSize)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(positions, path, data, parser.PackageClauseOnly|parser.ParseComments)
		heads = append(heads, head{file, positions.File(file.FileStart), err})
	}
	return heads, nil
}

// modulus returns the one that the package comment opens with, or nil.
func (h head) modulus() *big.Int {
	match := statedModulus.FindStringSubmatch(h.Doc.Text())
	if match == nil {
		return nil
	}
	m, _ := new(big.Int).SetString(strings.Join(strings.Fields(match[1]), ""), 16)
	return m
}
