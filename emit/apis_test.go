package emit

import (
	"bytes"
	"go/ast"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestSmallestAPIIsOneShortFile(t *testing.T) {
	for _, modulus := range []string{"p256", "secp256k1", "p256.order", "2^256 - 1", "2^256 - 2", "2^256 - 2^200", "2^256 - 2^130", "2^255"} {
		for _, layout := range []string{"word_size: 64", "word_size: 32", "representation: canonical"} {
			text := "{api: inverse, assembly: false, modulus: " + modulus + ", " + layout + "}"
			p := generate(t, text)
			if len(p.Files) != 2 || !strings.HasSuffix(p.Files[1].Name, "_test.go") {
				t.Fatalf("%s gives %d files", text, len(p.Files))
			}
			if lines := bytes.Count(p.Files[0].Data, []byte("\n")); lines > 600 {
				t.Errorf("%s gives %d lines", text, lines)
			}
		}
	}
}

func TestSmallestAPIExportsAndImportsLittle(t *testing.T) {
	for _, text := range spread {
		if !strings.Contains(text, "api: inverse") {
			continue
		}
		for _, file := range syntax(t, generate(t, text)) {
			for _, spec := range file.Imports {
				if !slices.Contains([]string{`"errors"`, `"math/bits"`, `"crypto/subtle"`}, spec.Path.Value) {
					t.Errorf("%s imports %s", text, spec.Path.Value)
				}
			}
			for _, decl := range file.Decls {
				if fn, ok := decl.(*ast.FuncDecl); ok && fn.Name.IsExported() && !slices.Contains([]string{"SetBytes", "Bytes", "IsZero", "Inverse", "Sqrt"}, fn.Name.Name) {
					t.Errorf("%s exports %s", text, fn.Name)
				}
			}
		}
	}
}

func TestScalarAssemblyHasNoVectors(t *testing.T) {
	vectors := regexp.MustCompile(`\b[XYZK]\d+\b|AVX|XCR0`)
	for _, modulus := range []string{"p256", "2^64 - 59", "2^1025 + 1"} {
		for assembly, want := range map[string]bool{"scalar": false, "true": true} {
			var all []byte
			for _, f := range generate(t, "{modulus: "+modulus+", assembly: "+assembly+"}").Files {
				all = append(all, f.Data...)
			}
			if vectors.Match(all) != want || !bytes.Contains(all, []byte("\nTEXT ")) {
				t.Errorf("modulo %s, assembly: %s has %q", modulus, assembly, vectors.Find(all))
			}
		}
	}
}
