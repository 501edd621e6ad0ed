package verify

import (
	"fmt"
	"strings"

	"github.com/invgen/invgen/internal/surface"
)

// A call is one use of a function that the harness makes on several secrets.
type call struct {
	Name    string
	Work    string // a statement of the harness
	Secrets []secret
}

// shortBatch is a length below that of any vector path.
const shortBatch = 5

// Symbol returns a name for the harness's function that makes the call. A leak
// in inlined code is reported under it.
func (c call) Symbol() string {
	return "traceCallOf" + strings.NewReplacer(" ", "_", ",", "", ".", "_").Replace(c.Name)
}

// callsOf returns the calls that check the function with this ID. A function
// that the harness cannot call is an error.
func callsOf(id string, api surface.Names, v *values, longBatch int) ([]call, error) {
	function, _ := api.Find(id)
	name, work := surface.Short(id), function.Call.Statement
	one := func(secrets []secret) ([]call, error) { return []call{{name, work, secrets}}, nil }
	batch := func(n int, dst, remark string) call {
		return call{
			Name:    fmt.Sprintf("%s of %d%s", name, n, remark),
			Work:    fmt.Sprintf("dst, src := %s[:%d], traceIn[:%[2]d]; %s", dst, n, work),
			Secrets: v.batches(n),
		}
	}
	switch function.Call.Secrets {
	case surface.OneElement:
		return one(v.singles())
	case surface.TwoElements:
		return one(v.pairs())
	case surface.Word:
		return one(v.words())
	case surface.Encoding:
		return one(v.encodings())
	case surface.AnyBytes:
		return one(together(v.singles(), v.longBytes()))
	case surface.Residues:
		return one(v.residues())
	case surface.Everything:
		return one(together(v.pairs(), v.words()))
	case surface.OnlyModulus:
		return one(nil)
	case surface.ExtensionElements, surface.ExtensionBatch:
		return extensionCalls(function, v, longBatch), nil
	case surface.ShortBatch:
		return []call{batch(shortBatch, "traceOut", "")}, nil
	case surface.Batch:
		return []call{batch(1, "traceOut", ""), batch(shortBatch, "traceIn", ", in place"), batch(longBatch, "traceOut", "")}, nil
	}
	return nil, fmt.Errorf("the check has no way to call %s", id)
}
