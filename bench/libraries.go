package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const here = "github.com/invgen/invgen/bench/"

// librarySpecs are the fields under the packages in adapters.
var librarySpecs = []string{
	// The non-square is √−1, as in ristretto255.
	`package: fp25519, modulus: 2^255 - 19, representation: canonical,
	non_square: 0x2b8324804fc1df0b2b4d00993dfbd7a72f431806ad2fe478c4ee1b274a0ea0b0,
	api: [Add, Sub, Neg, Mul, Square, Inverse, Select, Swap, EqualChoice, Parity, SetOne, BytesLE, SetReducedLE, MulUint64, SqrtRatio]`,
	`package: fpsecp256k1, modulus: secp256k1, representation: canonical, non_square: m - 1,
	api: [Add, Neg, Mul, Square, Inverse, Equal, IsZero, Cmp, Parity, Set, SetUint64, SetBytes, SetReduced, Bytes, MulUint64, SqrtRatio]`,
}

// A library is a module whose field is replaced, in a copy.
type library struct {
	module  string
	copy    string   // its name begins with _, as ./... must pass over what needs the tag generated
	folders []string // those that are copied

	// The field is either a package, whose imports go to an adapter instead, or a file,
	// which gets other text.
	imports map[string]string
	files   map[string]string
}

var libraries = []library{{
	module: "filippo.io/edwards25519", copy: "generated/_edwards25519", folders: []string{"."},
	imports: map[string]string{"filippo.io/edwards25519/field": here + "adapters/field25519"},
}, {
	module: "github.com/decred/dcrd/dcrec/secp256k1/v4", copy: "generated/_secp256k1", folders: []string{".", "ecdsa"},
	files: map[string]string{"field.go": "package secp256k1\n\nimport \"" + here + "adapters/fieldval\"\n\ntype FieldVal = fieldval.FieldVal\n"},
}}

// patchLibraries copies each library, at the version in go.mod, with its field replaced.
func patchLibraries(ctx context.Context) error {
	for _, l := range libraries {
		// Listing a package, unlike listing its module, downloads it.
		list := exec.CommandContext(ctx, "go", "list", "-f", "{{.Dir}}", l.module)
		list.Stderr = os.Stderr
		dir, err := list.Output()
		if err == nil {
			err = l.patch(strings.TrimSpace(string(dir)))
		}
		if err != nil {
			return fmt.Errorf("copying %s: %w", l.module, err)
		}
	}
	return nil
}

func (l library) patch(source string) error {
	pairs := []string{`"` + l.module + `"`, `"` + here + l.copy + `"`}
	for theirs, ours := range l.imports {
		pairs = append(pairs, `"`+theirs+`"`, `"`+ours+`"`)
	}
	imports := strings.NewReplacer(pairs...)
	if err := os.RemoveAll(l.copy); err != nil {
		return err
	}
	for _, folder := range l.folders {
		entries, err := os.ReadDir(filepath.Join(source, folder))
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Join(l.copy, folder), 0o755); err != nil {
			return err
		}
		for _, entry := range entries {
			name := filepath.Join(folder, entry.Name())
			if name != "LICENSE" && filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				continue
			}
			text, replaced := l.files[name]
			if !replaced {
				data, err := os.ReadFile(filepath.Join(source, name))
				if err != nil {
					return err
				}
				text = imports.Replace(string(data))
			}
			if err := os.WriteFile(filepath.Join(l.copy, name), []byte(text), 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}
