// Package folder accounts for every file in a package's folder, whatever its name or tags.
// A file is one of these:
//
//   - generated, and so part of each [Build] that its tags allow;
//   - the user's own Go or assembly, which no proof reads, and which must be shown unable
//     to change the generated code;
//   - never compiled into a program, as a test or a README is not;
//   - refused.
package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Files holds the text of files, by their names.
type Files map[string]string

// The most that is read of one file. The first is several times the largest generated
// file that a proof could need.
const (
	maxGeneratedBytes = 4 << 20
	maxOwnBytes       = 32 << 20
)

// Read lists a folder. It gives the text of Go and assembly, and the other files' names alone.
func Read(dir string) (Files, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	files, found := Files{}, false
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			continue
		}
		if files[name] = ""; languageOf(name) == goSource || languageOf(name) == assemblySource {
			if files[name], err = readSource(path); err != nil {
				return nil, err
			}
		}
		found = found || isGenerated(name, files[name])
	}
	if !found {
		return nil, fmt.Errorf("%s holds no generated package; run invgen without -prove first, or name the package's folder", dir)
	}
	return files, nil
}

func readSource(path string) (string, error) {
	limit := int64(maxOwnBytes)
	if strings.HasPrefix(filepath.Base(path), generatedPrefix) {
		limit = maxGeneratedBytes
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() || info.Size() > limit {
		return "", fmt.Errorf("%s is not a plain file of at most %d MB", path, limit>>20)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}
