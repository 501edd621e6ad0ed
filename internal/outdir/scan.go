package outdir

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// contents is what matters in a folder.
type contents struct {
	dir          string
	generated    []string // the names of invgen's own files
	placeholders []string // those of them that are placeholders
	links        []string // those of them that are symbolic links
	sources      []string // the paths of other Go files
}

// scan finds a folder that does not exist empty.
func scan(dir string) (contents, error) {
	c := contents{dir: dir}
	if info, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return c, nil
	} else if err == nil && !info.IsDir() {
		return c, fmt.Errorf("%s is a file, not a folder; move it, or choose another folder with -out", dir)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return c, fmt.Errorf("cannot read the output folder: %w; choose another with -out", err)
	}
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		var start []byte
		if hasGeneratedName(name) {
			if start, err = readStart(path, 2*len(placeholderStart)); err != nil {
				return c, err
			}
		}
		switch {
		case hasGeneratedLine(start):
			c.generated = append(c.generated, name)
			if bytes.HasPrefix(start, []byte(placeholderStart)) {
				c.placeholders = append(c.placeholders, name)
			}
			if !entry.Type().IsRegular() {
				c.links = append(c.links, name)
			}
		case filepath.Ext(name) == ".go" && name[0] != '.' && name[0] != '_':
			c.sources = append(c.sources, path)
		}
	}
	return c, nil
}

// maxSourceSize is as much of a Go file as is parsed, so that no file can take
// all the memory.
const maxSourceSize = 32 << 20

// readStart reads at most size bytes of a file, and gives them LF line ends.
func readStart(path string, size int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(f, int64(size)))
	return bytes.ReplaceAll(start, []byte("\r\n"), []byte("\n")), cmp.Or(err, f.Close())
}

func hasGeneratedName(name string) bool {
	ext := filepath.Ext(name)
	return strings.HasPrefix(name, namePrefix) && (ext == ".go" || ext == ".s") && name == filepath.Base(name)
}

func hasGeneratedLine(data []byte) bool { return bytes.HasPrefix(data, []byte(firstLine+"\n")) }
