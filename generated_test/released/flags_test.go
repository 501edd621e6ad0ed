package released

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A use is a command line, and a pattern for what it prints.
type use struct {
	line, prints string
	since        release
}

// modeUses run in this order, beside a p.yaml.
var modeUses = []use{
	{"-spec p.yaml", `^p: package p, 7 bits, kaliski, variable-time\n$`, 1},
	{"-spec p.yaml -check", `^p: up to date\n$`, 1},
	{"--spec=p.yaml -out q", `^q: package p,`, 1},
	{"-spec p.yaml -out q -algorithm fermat", `^q: package p, 7 bits, fermat, constant-time\n$`, 1},
	{"-spec p.yaml -explain", `kaliski`, 1},
	{"-spec p.yaml -print-chain", `return`, 1},
	{"-spec p.yaml -print_chain", `return`, 1},
	{"-spec p.yaml -compare", `(?m)^kaliski +no +[0-9.]+ ns`, 1},
	{"-spec p.yaml -verify", `(?s)ok +go test.* 0 failed`, 1},
	{"-spec p.yaml -out q -algorithm fermat -prove", `Inverse.*proved`, 2},
	{"-modulus 360 -package ring", `^ring: package ring,`, 2},
	{"-modulus 360 -package ring -prove", `not proved`, 2},
	{"-list", `(?s)p256\.order.*safegcd`, 1},
	{"-version", `^invgen \S+`, 1},
	{"-h", `-spec FILE`, 1},
}

// A setting is a spec's key with one value, as a flag and a file write it.
type setting struct{ key, flag, yaml string }

// keyUses each hold a spec, and patterns for what its package must and must
// not contain.
var keyUses = []struct {
	since      release
	settings   []setting
	has, lacks []string
}{
	{
		1,
		[]setting{
			{"modulus", "2^3 * 45", "2^3 * 45"}, {"package", "ring", "ring"}, {"word_size", "32", "32"},
			{"algorithm", "euler", "euler"}, {"factors", "2^3,3^2,5", "[2^3, 3^2, 5]"}, {"constant_time", "true", "true"},
			{"extras", "table,solve,crt", "[table, solve, crt]"}, {"exponents", "Cube=3,Half=m/2", "{Cube: 3, Half: m/2}"},
			{"header", "Our licence", "Our licence"},
		},
		[]string{`package ring\n`, `\]uint32`, `func InverseTable\(`, `func Solve\(`, `\) Split\(`, `\) Cube\(`, `\) Half\(`, `// Our licence\n`},
		nil,
	},
	{
		1,
		[]setting{{"modulus", "p256", "p256"}, {"package", "p", "p"}, {"representation", "canonical", "canonical"}, {"assembly", "false", "false"}},
		nil,
		[]string{`(?m)^TEXT `},
	},
	{
		1,
		[]setting{{"modulus", "5", "5"}, {"package", "p", "p"}, {"algorithm", "fermat", "fermat"}, {"chain", "return 2*1 + 1", "return 2*1 + 1"}},
		nil,
		nil,
	},
	{
		2,
		[]setting{{"modulus", "runtime", "runtime"}, {"bits", "99", "99"}, {"package", "p", "p"}, {"api", "inverse", "inverse"}, {"assembly", "scalar", "scalar"}},
		[]string{`func NewModulus\(`, `Bits += 99\n`, `(?m)^TEXT `},
		[]string{`\) Mul\(`, `AVX512`},
	},
}

// refusals show the keys whose effect is to refuse, and the exit statuses.
var refusals = map[string]string{
	"-modulus 7 -package p -algorithm kaliski -constant-time": "exit status 1",
	"-modulus 7 -package p -algorithm fermat -chain=1+1":      "exit status 1",
	"-modulus 7 -package absent -check":                       "exit status 1",
	"-modulus 7 -check -explain":                              "exit status 2",
}

var helpedFlag = regexp.MustCompile(`(?m)^  (-[a-z-]+)`)

// testFlags runs both versions, so that the expectations are known to be the
// release's behaviour.
func testFlags(t *testing.T, r release, old, current version) {
	var tried []string
	for _, u := range modeUses {
		tried = append(tried, strings.Fields(u.line)...)
	}
	for _, u := range keyUses {
		for _, s := range u.settings {
			tried = append(tried, "-"+strings.ReplaceAll(s.key, "_", "-"))
		}
	}
	helped := helpedFlag.FindAllStringSubmatch(old.source.run(t, old.invgen, "-h"), -1)
	if len(helped) == 0 {
		t.Error("the release's help lists no flag")
	}
	for _, match := range helped {
		if !slices.Contains(tried, match[1]) {
			t.Errorf("the release has the flag %s; add a use of it to this test", match[1])
		}
	}
	for name, v := range map[string]version{"released": old, "current": current} {
		t.Run(name, func(t *testing.T) {
			testModes(t, r, v)
			testKeys(t, r, v)
		})
	}
}

func testModes(t *testing.T, r release, v version) {
	f := newFolder(t)
	// Only Go is on the PATH, so -verify passes over the slow emulator.
	f.env = []string{"PATH=" + filepath.Join(strings.TrimSpace(f.run(t, "go", "env", "GOROOT")), "bin")}
	f.write(t, "p.yaml", "modulus: 101\nalgorithm: kaliski\nassembly: false\n")
	for _, u := range modeUses {
		if u.since > r {
			continue
		}
		if out := f.run(t, v.invgen, strings.Fields(u.line)...); !regexp.MustCompile(u.prints).MatchString(out) {
			t.Errorf("invgen %s printed\n%s\nwhich does not match %s", u.line, out, u.prints)
		}
	}
	for line, want := range refusals {
		if _, stderr, err := f.try(t, v.invgen, strings.Fields(line)...); err == nil || err.Error() != want {
			t.Errorf("invgen %s: got %v, want %s\n%s", line, err, want, stderr)
		}
	}
}

// testKeys requires each key to have its effect, and the same one in a file and
// under both spellings of its flag.
func testKeys(t *testing.T, r release, v version) {
	for _, u := range keyUses {
		if u.since > r {
			continue
		}
		var text string
		var hyphens, underscores []string
		for _, s := range u.settings {
			text += s.key + ": " + s.yaml + "\n"
			hyphens = append(hyphens, "-"+strings.ReplaceAll(s.key, "_", "-")+"="+s.flag)
			underscores = append(underscores, "-"+s.key+"="+s.flag)
		}
		generate := func(args ...string) map[string]string {
			f := newFolder(t)
			f.write(t, "s.yaml", text)
			f.run(t, v.invgen, append(args, "-out", ".")...)
			return f.read(t, "invgen_*")
		}
		files := generate("-spec", "s.yaml")
		if !maps.Equal(files, generate(hyphens...)) || !maps.Equal(files, generate(underscores...)) {
			t.Errorf("the flags %q do not give what their keys do", hyphens)
		}
		all := strings.Join(slices.Collect(maps.Values(files)), "")
		for _, pattern := range slices.Concat(u.has, u.lacks) {
			if got := regexp.MustCompile(pattern).MatchString(all); got != slices.Contains(u.has, pattern) {
				t.Errorf("with %q, a match of %s in the package is %v", hyphens, pattern, got)
			}
		}
	}
}
