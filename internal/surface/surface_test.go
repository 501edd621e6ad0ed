package surface

import (
	"math/big"
	"strings"
	"testing"

	"github.com/invgen/invgen/spec"
)

func TestEveryPromiseCanBeTraced(t *testing.T) {
	for _, n := range table {
		name := n.ID[strings.IndexByte(n.ID, '.')+1:]
		if n.Timing.Constant && (n.Call.Secrets == 0 || !strings.Contains(n.Call.Statement, name+"(")) {
			t.Errorf("%s promises constant time, and its call is %+v", n.ID, n.Call)
		}
	}
}

func TestEachKindHasOneRowForAName(t *testing.T) {
	for kind, inverse := range map[Kind]string{Fixed: "z.Inverse(x)", Runtime: "z.Inverse(x, m)"} {
		calls := map[string]string{}
		for _, r := range rowsFor(kind) {
			if _, twice := calls[r.ID]; twice {
				t.Errorf("a %s modulus has two rows for %s", kind, r.ID)
			}
			calls[r.ID] = r.Call.Statement
		}
		if got := calls["Element.Inverse"]; got != inverse {
			t.Errorf("a %s modulus calls %s, want %s", kind, got, inverse)
		}
	}
}

func TestTimingFollowsThePackage(t *testing.T) {
	for _, c := range []struct {
		modulus             int64
		prime, constantTime bool
		want                string
	}{
		{7, true, true, "zeros do not show"},
		{8, false, true, "zeros do not show"},
		{9, false, true, "the time shows that"},
		{7, true, false, "not constant-time"},
	} {
		names := Of(Package{Spec: &spec.Spec{Modulus: big.NewInt(c.modulus)}, Prime: c.prime, ConstantTime: c.constantTime})
		if n, _ := names.Find("BatchInverse"); n.Timing.Constant != c.constantTime || !strings.Contains(n.Timing.Sentence, c.want) {
			t.Errorf("%+v gives %+v", c, n.Timing)
		}
	}
}

func TestFieldReservesItsMethods(t *testing.T) {
	if err := CheckExponents(&spec.Spec{API: spec.FieldAPI, Exponents: []spec.Exponent{{Name: "Sqrt"}}}); err == nil {
		t.Error("an exponent may be named Sqrt")
	}
}

func TestMethodsOfOtherSpecsAreReserved(t *testing.T) {
	for name, free := range map[string]bool{"AlmostInverse": false, "Split": false, "GobEncode": false, "Solve": true, "Sqrt": true, "At": true} {
		if err := CheckExponents(&spec.Spec{Exponents: []spec.Exponent{{Name: name}}}); (err == nil) != free {
			t.Errorf("an exponent named %s gives %v", name, err)
		}
	}
}
