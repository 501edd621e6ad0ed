package released

import (
	"path/filepath"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

// A release is a number that counts from 1. The tables of this package say since
// which release a flag or an API exists; where they do not, it always has.
type release int

// releases lists the released commits. Add a line for each new one.
var releases = map[release]string{
	1: "d48cb0f",
	2: "c737f25",
}

func TestReleases(t *testing.T) {
	testlevel.NeedCI(t, "git, and the released commits")
	root, err := filepath.Abs("../..")
	must(t, err)
	current := build(t, root)
	for r, commit := range releases {
		t.Run(commit, func(t *testing.T) {
			t.Parallel()
			old := build(t, extract(t, root, commit))
			t.Run("library", func(t *testing.T) { testLibrary(t, old, current) })
			t.Run("moduli", func(t *testing.T) { testModuli(t, old, current) })
			t.Run("flags", func(t *testing.T) { testFlags(t, r, old, current) })
			t.Run("upgrade", func(t *testing.T) { testUpgrade(t, r, old, current) })
		})
	}
}

func testLibrary(t *testing.T, old, current version) {
	packages := []string{"./spec", "./emit", "./addchains"}
	before, after := loadAPI(t, old.source, packages...), loadAPI(t, current.source, packages...)
	for _, loss := range before.lostIn(after) {
		t.Error(loss)
	}
}
