package plan

import (
	"reflect"
	"testing"
)

// The tests of package emit plant faults in a real plan, which has no map.
func TestDigestSeesIntoMaps(t *testing.T) {
	m := map[string][]int{"a": {1}, "b": {2}, "c": {3}}
	hidden := reflect.ValueOf(struct{ m map[string][]int }{m})
	for _, change := range []func(){
		func() { m["a"][0]++ },
		func() { m["b"], m["c"] = m["c"], m["b"] },
		func() { delete(m, "a") },
	} {
		before := digest(hidden)
		if again := digest(hidden); again != before {
			t.Errorf("%v has two digests", m)
		}
		if change(); digest(hidden) == before {
			t.Errorf("the change to %v goes unnoticed", m)
		}
	}
}
