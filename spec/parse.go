package spec

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/document"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/ident"
	"github.com/invgen/invgen/spec/internal/limit"
)

// Parse reads a spec from data, applies the overrides and resolves the result.
// The filename places errors and gives the default package name. With no
// filename and no data, the overrides alone make the spec.
func Parse(filename string, data []byte, overrides ...Override) (*Spec, error) {
	return ParseInto("", filename, data, overrides...)
}

// Load is [Parse] for the file at path.
func Load(path string, overrides ...Override) (*Spec, error) {
	return LoadInto("", path, overrides...)
}

// LoadInto is [Load] for output that joins the existing Go package named pkg,
// which may be main. That name is the default, and any other is refused. If
// pkg is empty there is no such package; if path is, there is no file.
func LoadInto(pkg, path string, overrides ...Override) (*Spec, error) {
	if path == "" {
		return ParseInto(pkg, "", nil, overrides...)
	}
	data, err := readFile(path)
	if err != nil {
		if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("%s: cannot read the spec: %w; give the path of a YAML file", path, err)
	}
	return ParseInto(pkg, path, data, overrides...)
}

// readFile reads just enough to tell that a file is too large.
func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, limit.MaxFileSize+1))
	return data, cmp.Or(err, f.Close())
}

// ParseInto is [Parse] for output that joins the package pkg, as in [LoadInto].
func ParseInto(pkg, filename string, data []byte, overrides ...Override) (*Spec, error) {
	s := &Spec{places: map[string]fault.Place{}, existing: pkg, Package: pkg}
	values := map[string]document.Node{}
	if filename == "" && data == nil {
		s.places["modulus"], s.places["package"] = fault.Place{Flag: "-modulus"}, fault.Place{Flag: "-package"}
	} else {
		start := fault.Place{File: filename, Line: 1, Column: 1}
		s.places["modulus"] = start
		if err := collectFile(values, start, data); err != nil {
			return nil, exported(err)
		}
	}
	if err := collectOverrides(values, overrides); err != nil {
		return nil, exported(err)
	}
	if pkg == "" && filename != "" {
		s.Package = ident.PackageOfFile(filename)
	}

	r := reader{spec: s}
	for _, k := range keys {
		n, ok := values[k.name]
		if ok {
			s.places[k.name] = n.At
		}
		// An optional key whose value is commented out takes its default.
		if ok && (n.Kind != document.Empty || n.CommentedOut && k.name == "modulus") {
			if err := k.read(&r, k.name, n); err != nil {
				return nil, exported(err)
			}
		}
		if k.name == "modulus" { // the first key, which later ones use
			if err := s.resolveModulus(); err != nil {
				return nil, err
			}
		}
	}
	return s.Resolve()
}

// collectFile adds a file's values under the proper names of their keys.
func collectFile(values map[string]document.Node, start fault.Place, data []byte) error {
	root, err := document.Read(start, data, func(name string) bool {
		_, err := keyName(document.Node{Text: name})
		return err == nil
	})
	if err != nil {
		return err
	}
	if root.Kind == document.Scalar || root.Kind == document.List {
		return root.At.Errorf(`this is %s, not keys with values; write one "key: value" a line, with a space after the colon, as in modulus: 2^255 - 19`, root.Kind)
	}
	lines := map[string]int{}
	for _, e := range root.Entries {
		name, err := keyName(e.Key)
		if err != nil {
			return err
		}
		if first, repeated := lines[name]; repeated {
			return e.Key.At.Errorf("the key %s is repeated, after line %d; remove one", name, first)
		}
		lines[name], values[name] = e.Key.At.Line, e.Value
	}
	return nil
}

func collectOverrides(values map[string]document.Node, overrides []Override) error {
	for _, o := range overrides {
		at := fault.Place{Flag: "-" + strings.ReplaceAll(o.Key, "_", "-")}
		name, err := keyName(document.Text(o.Key, at))
		if err != nil {
			return err
		}
		if len(o.Value) > limit.MaxFileSize {
			return at.Errorf("the value is too large; keep to %d KiB", limit.MaxFileSize>>10)
		}
		values[name] = document.Text(o.Value, at)
	}
	return nil
}

// keyName returns the key that n spells, in any case and with any punctuation.
func keyName(n document.Node) (string, error) {
	given := suggest.Fold(charset.Plain(n.Text))
	names := make([]string, len(keys))
	for i, k := range keys {
		if suggest.Fold(k.name) == given {
			return k.name, nil
		}
		names[i] = k.name
	}
	return "", n.At.Errorf("%s", fault.Unknown("key", n.Text, names...))
}
