package surface

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec"
)

// extensionTable has the names of each extension field, whatever the api key says. # stands
// for the name of its type.
var extensionTable = []row{
	fixed.declares("#", "extension"),
	fixed.function("#.Inverse", "extension", likeInverse, ExtensionElements, "c.Inverse(a)"),
	fixed.function("#.Mul", "extension", constant, ExtensionElements, "c.Mul(a, b)"),
	fixed.function("#.Square", "extension", constant, ExtensionElements, "c.Square(a)"),
	fixed.function("#.IsZero", "extension", constant, ExtensionElements, "result.flag = a.IsZero()"),
	fixed.function("#.Equal", "extension", constant, ExtensionElements, "result.flag = a.Equal(b)"),
	fixed.function("BatchInverse#", "extension", likeBatch, ExtensionBatch, "BatchInverse#(dst, src)"),
}

func extensionNames(e spec.Extension) (names Names) {
	for _, r := range extensionTable {
		r.ID, r.Call.Statement = strings.ReplaceAll(r.ID, "#", e.Name), strings.ReplaceAll(r.Call.Statement, "#", e.Name)
		r.Extension = e.Name
		names = append(names, r.Name)
	}
	return names
}

// testName matches the exported names that the emitted tests may have.
var testName = regexp.MustCompile(`^((Test|Benchmark|Fuzz)Generated|ExampleElement_)`)

// CheckExtensions refuses an extension that would declare a name twice. The names of every
// set and extra count, so that changing one of those keys never breaks this one.
func CheckExtensions(s *spec.Spec) error {
	var taken Names
	for _, r := range table {
		taken = append(taken, r.Name)
	}
	for _, e := range s.Extensions {
		key, own := "extensions."+e.Name, extensionNames(e)
		if testName.MatchString(e.Name) {
			return s.Errorf(key, "%s clashes with the names of the emitted tests; choose another name", e.Name)
		}
		if i := slices.IndexFunc(own, func(n Name) bool { return taken.Has(n.ID) }); i >= 0 {
			clash := e.Name
			if own[i].ID != e.Name {
				clash = fmt.Sprintf("%s gives the name %s, which", e.Name, own[i].ID)
			}
			return s.Errorf(key, "%s clashes with another name of the package; choose another name", clash)
		}
		taken = append(taken, own...)
	}
	return nil
}
