package doctest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

const root = "../.."

// A block is a fenced block of a page.
type block struct{ language, text string }

var (
	fence    = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link     = regexp.MustCompile(`\]\(([^):#]+)[#)]`)
	specName = regexp.MustCompile(`^# (\S+\.yaml)\n`)

	// suites matches the commands that are themselves test suites or
	// benchmarks. CI runs those, or their builds, directly.
	suites = regexp.MustCompile(`^(INVGEN_\w+=1 )?go (test|-C bench) `)
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// A reader follows one page, in a module of their own.
type reader struct {
	*testing.T
	page, dir, bin string
}

func (r reader) run(dir, command string) string {
	r.Helper()
	cmd := exec.CommandContext(r.Context(), "sh", "-c", command)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOBIN="+r.bin, "GOWORK=off", "PATH="+r.bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := cmd.CombinedOutput()
	if err != nil {
		r.Fatalf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

func (r reader) write(name, text string) string {
	path := filepath.Join(r.dir, name)
	must(r.T, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// follow does what a block says. It returns the output, if that is for the
// reader to compare with the next block.
func (r reader) follow(b block) (output string, compare bool) {
	switch {
	case b.language == "yaml":
		name := specName.FindStringSubmatch(b.text)
		if name == nil {
			r.Fatalf("this spec does not open with its file's name:\n%s", b.text)
		}
		r.write(name[1], b.text)
		r.run(r.dir, "invgen -spec "+name[1])
	case b.language == "sh":
		for line := range strings.Lines(b.text) {
			output += r.command(strings.TrimSpace(line))
		}
		return output, strings.Count(b.text, "\n") == 1
	case b.language == "go" && strings.HasPrefix(b.text, "package main"):
		dir := r.dir
		if strings.Contains(b.text, "github.com/invgen/invgen") {
			dir = root
		}
		return r.run(dir, "go run "+r.write("main.go", b.text)), true
	case b.language == "go":
		r.quoted(b.text)
	}
	return "", false
}

func (r reader) command(line string) string {
	switch {
	case suites.MatchString(line):
		return ""
	case strings.HasPrefix(line, "go run ./cmd/invgen") && !strings.Contains(line, "-prove"):
		return r.run(root, line+" -out "+filepath.Join(r.dir, "out"))
	case strings.HasPrefix(line, "go install ./") || strings.HasPrefix(line, "go run ./"):
		return r.run(root, line)
	}
	return r.run(r.dir, line)
}

// quoted requires a fragment to stand in a Go file that the page links to.
func (r reader) quoted(fragment string) {
	for _, target := range r.links() {
		if strings.HasSuffix(target, ".go") && strings.Contains(read(r.T, target), fragment) {
			return
		}
	}
	r.Errorf("no linked file has this fragment:\n%s", fragment)
}

func (r reader) links() (targets []string) {
	for _, m := range link.FindAllStringSubmatch(fence.ReplaceAllString(read(r.T, r.page), ""), -1) {
		targets = append(targets, filepath.Join(filepath.Dir(r.page), m[1]))
	}
	return targets
}

func pages(t *testing.T) []string {
	list, err := filepath.Glob(root + "/docs/*.md")
	must(t, err)
	return append(list, root+"/README.md")
}

func TestLinks(t *testing.T) {
	for _, page := range pages(t) {
		for _, target := range (reader{T: t, page: page}).links() {
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: a link is broken: %v", page, err)
			}
		}
	}
}

func TestPages(t *testing.T) {
	testlevel.Slow(t)
	if runtime.GOOS == "windows" {
		t.Skip("the pages' commands are for a POSIX shell")
	}
	bin := t.TempDir()
	reader{T: t, bin: bin}.run(root, "go install ./cmd/invgen")

	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			r := reader{t, page, t.TempDir(), bin}
			r.write("go.mod", "module example.com/app\n\ngo 1.21\n")
			var output string
			var compare bool
			for _, m := range fence.FindAllStringSubmatch(read(t, page), -1) {
				b := block{m[1], m[2]}
				if compare && b.language == "text" && output != b.text {
					t.Errorf("the page shows\n%sbut the output is\n%s", b.text, output)
				}
				output, compare = r.follow(b)
			}
		})
	}
}
